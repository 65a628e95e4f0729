import { posix } from 'node:path';
import { Unknown } from '../nix/values.ts';
import { type Maintainers, maintainersOf, versionOf } from './package-facts.ts';
import { entryFilesOf, PackageFolders } from './package-folders.ts';
import { ALL_PACKAGES, orUnknown, PackageSet } from './package-set.ts';
import { askEach, type Tree } from './tree.ts';
import type { Layout, PackageFacts } from './types.ts';

function nobodyKnown({ reason }: Unknown): Maintainers {
  return { maintainers: [], named: [], teams: [], complete: false, reason };
}

/** Who maintains the packages of one tree, read from Nix source without running it. */
export class Ownership {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #folders: PackageFolders;
  readonly #set: PackageSet;

  constructor(tree: Tree, layout: Layout) {
    this.#tree = tree;
    this.#layout = layout;
    this.#folders = new PackageFolders(tree, layout);
    this.#set = new PackageSet(tree, layout, this.#folders);
  }

  /** The names of all package folders, sorted. */
  async names(): Promise<string[]> {
    return [...(await this.#folders.all()).keys()].sort();
  }

  /** Keyed by name; a name that is no package is left out. */
  async packages(names: readonly string[]): Promise<Map<string, PackageFacts>> {
    const folders = await askEach(this.#tree, names, (name) => this.#folders.find(name));
    const found = await this.packagesIn(folders.filter((folder) => folder !== undefined));
    return new Map([...found.values()].map((facts) => [facts.name, facts]));
  }

  /** Keyed by folder; a folder without a package is left out. */
  async packagesIn(folders: readonly string[]): Promise<Map<string, PackageFacts>> {
    await this.#prefetch(folders);
    const found = await askEach(this.#tree, folders, (folder) => this.#factsOf(folder));
    return new Map(found.filter((facts) => facts !== undefined).map((facts) => [facts.folder, facts]));
  }

  /** One batch holds all that a simple package needs, where evaluation would ask for one file after another. */
  async #prefetch(folders: readonly string[]): Promise<void> {
    if (!this.#tree.fetch || folders.length === 0) return;
    const { maintainerList, teamList, syncedTeams } = this.#layout;
    const paths = [maintainerList, teamList, syncedTeams, ALL_PACKAGES, ...folders.flatMap(entryFilesOf)];
    await askEach(this.#tree, paths, (path) => orUnknown(() => this.#tree.read(path)));
  }

  #factsOf(folder: string): PackageFacts | undefined {
    const { evaluator } = this.#set;
    const { budget } = evaluator;
    const pkg = budget.run(() => this.#set.packageIn(folder));
    if (pkg === undefined) return undefined;
    const maintainers = budget.run(() => maintainersOf(pkg));
    const version = budget.run(() => versionOf(pkg));
    evaluator.forgetFolder(folder);
    return {
      name: posix.basename(folder),
      folder,
      ...(maintainers instanceof Unknown ? nobodyKnown(maintainers) : maintainers),
      version: version instanceof Unknown ? null : version,
    };
  }
}
