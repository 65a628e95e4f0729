import picomatch from 'picomatch';
import { memo } from '../support/memo.ts';
import {
  entryFilesOf,
  folderOfMatch,
  isPackageFolder,
  nameOf,
  type Pattern,
  patternsOf,
  placesAround,
} from './layout.ts';
import { askEach, type EntryKind, kindAt, type Tree } from './tree.ts';
import type { Layout } from './types.ts';

const SHARDED = /(^|\/)by-name\/\*\/\*$/;

/** A place in the tree, and how many of a pattern's segments lead to it. */
interface Step {
  path: string;
  matched: number;
}

function join(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/**
 * The folder of the deepest package around each path. A package counts if the tree has it or if one of the paths
 * defines it, so that a change gives the package around it neither one that it adds nor one that it removes.
 */
export async function foldersOfPaths(
  tree: Tree,
  layout: Layout,
  paths: readonly string[],
): Promise<Map<string, string | undefined>> {
  const given = new Set(paths);
  const folders = await askEach(tree, paths, (path) => {
    const [outermost, ...inner] = placesAround(layout, path);
    let [deepest, isInTree] = [outermost, true];
    for (const place of inner) {
      const entries = entryFilesOf(layout, place);
      if (entries.some((file) => given.has(file))) deepest = place;
      else {
        isInTree &&= tree.list(place) !== undefined;
        if (isInTree && entries.some((file) => kindAt(tree, file))) deepest = place;
      }
    }
    return deepest;
  });
  return new Map(paths.map((path, index) => [path, folders[index]]));
}

/** The distinct folders of `Reader.foldersOf`. */
export function foldersIn(folderOf: ReadonlyMap<string, string | undefined>): string[] {
  return [...new Set(folderOf.values())].filter((folder) => folder !== undefined);
}

/** Where a layout's packages are in one tree. */
export class PackageFolders {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #matchers: Map<string, RegExp | undefined> = new Map();
  #all: Map<string, string> | undefined;

  constructor(tree: Tree, layout: Layout) {
    this.#tree = tree;
    this.#layout = layout;
  }

  /** Name to folder, listing one level of the tree per batch. Of two packages of one name, the first counts. */
  async all(): Promise<ReadonlyMap<string, string>> {
    if (this.#all) return this.#all;
    const all = new Map<string, string>();
    for (const pattern of patternsOf(this.#layout)) {
      let open: Step[] = [{ path: '', matched: 0 }];
      while (open.length > 0) {
        const reached = await askEach(this.#tree, open, (step) => this.#next(pattern, step));
        open = [];
        for (const steps of reached) {
          for (const step of steps) {
            if (step.matched < pattern.segments.length) open.push(step);
            else if (!this.#layout.exclude || pattern.matches(step.path))
              this.#add(all, folderOfMatch(pattern, step.path));
          }
        }
      }
    }
    this.#all = all;
    return all;
  }

  /** May throw `NotFetched`. A sharded layout costs one listing, since the name says which shard to look in. */
  find(name: string): string | undefined {
    if (this.#all) return this.#all.get(name);
    for (const pattern of patternsOf(this.#layout)) {
      const folder = this.#placesFor(pattern, name).find((place) => this.#isPackage(place, name));
      if (folder !== undefined) return folder;
    }
    return undefined;
  }

  #add(all: Map<string, string>, folder: string): void {
    const name = nameOf(this.#layout, folder);
    if (!all.has(name)) all.set(name, folder);
  }

  #placesFor(pattern: Pattern, name: string): string[] {
    const { kind, isDeep, base, segments } = pattern;
    if (kind === 'files' || isDeep) return [`${join(base, name)}.nix`, join(base, name)];
    const above = segments.slice(0, kind === 'entries' ? -2 : -1);
    if (SHARDED.test(segments.join('/')))
      return [[...above.slice(0, -1), name.slice(0, 2).toLowerCase(), name].join('/')];
    let parents = [''];
    for (const segment of above) parents = parents.flatMap((parent) => this.#children(parent, segment, 'directory'));
    return parents.map((parent) => join(parent, name));
  }

  #isPackage(place: string, name: string): boolean {
    if (!isPackageFolder(this.#layout, place) || nameOf(this.#layout, place) !== name) return false;
    this.#tree.expect?.([{ kind: 'file', path: `${place}/package.nix` }]);
    const kind = kindAt(this.#tree, place);
    return kind === 'directory' || (kind === 'file' && place.endsWith('.nix'));
  }

  #next({ segments, kind }: Pattern, { path, matched }: Step): Step[] {
    const segment = segments[matched] as string;
    if (segment === '**') {
      const deeper = this.#children(path, '*', 'directory').map((child) => ({ path: child, matched }));
      return [{ path, matched: matched + 1 }, ...deeper];
    }
    const isLast = matched === segments.length - 1;
    const children = this.#children(path, segment, isLast && kind !== 'folders' ? 'file' : 'directory');
    return children.map((child) => ({ path: child, matched: matched + 1 }));
  }

  #children(folder: string, segment: string, wanted: EntryKind): string[] {
    const fits = memo(this.#matchers, segment, () =>
      picomatch.scan(segment).isGlob ? picomatch.makeRe(segment) : undefined,
    );
    if (!fits && wanted === 'directory') return [join(folder, segment)];
    const children: string[] = [];
    this.#tree.list(folder)?.forEach((kind, name) => {
      if (kind === wanted && (name === segment || fits?.test(name))) children.push(join(folder, name));
    });
    return children;
  }
}
