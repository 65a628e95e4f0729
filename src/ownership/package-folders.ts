import { posix } from 'node:path';
import picomatch from 'picomatch';
import { askEach, type Tree } from './tree.ts';
import type { Layout } from './types.ts';

const SHARDED = /(^|\/)by-name\/\*\/\*$/;

/** Where a layout's packages are in one tree. */
export class PackageFolders {
  readonly #tree: Tree;
  readonly #globs: string[];
  #all: Map<string, string> | undefined;

  constructor(tree: Tree, layout: Layout) {
    this.#tree = tree;
    this.#globs = layout.packages;
  }

  /** Name to folder, listing one level of the tree per batch. */
  async all(): Promise<ReadonlyMap<string, string>> {
    if (this.#all) return this.#all;
    const all = new Map<string, string>();
    for (const glob of this.#globs) {
      let folders = [''];
      for (const segment of glob.split('/'))
        folders = (await askEach(this.#tree, folders, (folder) => this.#children(folder, segment))).flat();
      for (const folder of folders) if (!all.has(posix.basename(folder))) all.set(posix.basename(folder), folder);
    }
    this.#all = all;
    return all;
  }

  /** May throw `NotFetched`. A sharded layout costs one listing, since the name says which shard to look in. */
  find(name: string): string | undefined {
    if (this.#all) return this.#all.get(name);
    for (const glob of this.#globs) {
      const segments = glob.split('/');
      const parents = SHARDED.test(glob)
        ? [[...segments.slice(0, -2), name.slice(0, 2).toLowerCase()].join('/')]
        : segments.slice(0, -1).reduce((found, segment) => found.flatMap((at) => this.#children(at, segment)), ['']);
      const parent = parents.find((folder) => this.#tree.list(folder)?.get(name) === 'directory');
      if (parent !== undefined && picomatch.isMatch(name, segments.at(-1) as string)) return posix.join(parent, name);
    }
    return undefined;
  }

  #children(folder: string, segment: string): string[] {
    if (!picomatch.scan(segment).isGlob) return [posix.join(folder, segment)];
    const fits = picomatch(segment);
    return [...(this.#tree.list(folder) ?? [])]
      .filter(([name, kind]) => kind === 'directory' && fits(name))
      .map(([name]) => posix.join(folder, name));
  }
}
