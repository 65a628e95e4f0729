import { posix } from 'node:path';
import { bounded } from '../nix/budget.ts';
import { select } from '../nix/operations.ts';
import { Attrs, attrsOf, mismatch, Unknown, type Value } from '../nix/values.ts';
import { allFolders, entryFile, folderNamed } from './package-folders.ts';
import { PackageSet } from './package-set.ts';
import { peopleOf } from './people.ts';
import { askEach, type Tree } from './tree.ts';
import type { Layout, PackageFacts } from './types.ts';

function versionOf(value: Value): string | null {
  const version = select(value, 'version');
  return typeof version === 'string' ? version : null;
}

function metaOf(value: Value): Value {
  const meta = value instanceof Attrs ? select(value, 'meta', attrsOf({})) : value;
  return meta instanceof Attrs ? meta : mismatch(meta, 'a package with a set as its meta');
}

/** Who maintains which package, read from the Nix source of one tree. */
export class Ownership {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #packages: PackageSet;
  /** What `names` found, which includes packages filed under the wrong shard. */
  readonly #folders: Map<string, string> = new Map();

  constructor(tree: Tree, layout: Layout) {
    this.#tree = tree;
    this.#layout = layout;
    this.#packages = new PackageSet(tree, layout);
  }

  async names(): Promise<string[]> {
    const folders = await allFolders(this.#tree, this.#layout);
    const entries = await askEach(this.#tree, folders, (folder) => entryFile(this.#tree, folder));
    for (const [index, folder] of folders.entries()) {
      const name = posix.basename(folder);
      if (entries[index] && !this.#folders.has(name)) this.#folders.set(name, folder);
    }
    return [...this.#folders.keys()].sort();
  }

  /** A name that is no package is left out. */
  packages(names: readonly string[]): Promise<Map<string, PackageFacts>> {
    return this.#collect(names, (name) => this.#folders.get(name) ?? folderNamed(this.#tree, this.#layout, name));
  }

  /** Keyed by folder. A folder that holds no package is left out. */
  packagesIn(folders: readonly string[]): Promise<Map<string, PackageFacts>> {
    return this.#collect(folders, (folder) => folder);
  }

  async #collect(
    keys: readonly string[],
    folderOf: (key: string) => string | undefined,
  ): Promise<Map<string, PackageFacts>> {
    const entries = await askEach(this.#tree, keys, (key) => {
      const folder = folderOf(key);
      const facts = folder === undefined ? undefined : this.#facts(folder);
      return facts ? [[key, facts] as const] : [];
    });
    return new Map(entries.flat());
  }

  /** Each question has its own budget, so that a costly version does not hide the maintainers. */
  #facts(folder: string): PackageFacts | undefined {
    const value = bounded(
      () => this.#packages.packageIn(folder),
      (reason) => new Unknown(reason),
    );
    if (value === undefined) return undefined;
    const people = bounded(
      () => peopleOf(metaOf(value)),
      (reason) => ({ maintainers: [], named: [], teams: [], complete: false, reason }),
    );
    const version = bounded(
      () => versionOf(value),
      () => null,
    );
    return { name: posix.basename(folder), folder, ...people, version };
  }
}
