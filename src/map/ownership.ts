import type { ReadingAllowance } from './allowance.ts';
import { findCompanions } from './companions.ts';
import { isPackageFolder } from './layout.ts';
import { foldersIn } from './package-folders.ts';
import type { PatchesOf, Progress, Reader, Scope } from './reader.ts';
import { type OwnershipOptions, openReader } from './readers/index.ts';
import type { Tree } from './tree.ts';
import type { Change, DetailOptions, Layout, Origin, PackageDetails, PackageFacts, Roster } from './types.ts';

export type { OwnershipOptions, PatchesOf, Progress, Scope };

/** Who maintains the packages of one tree, in whatever format its layout names. `Reader` says what each answer is. */
export class Ownership {
  readonly reader: Reader | Promise<Reader>;
  readonly #layout: Layout;

  constructor(tree: Tree, layout: Layout, options: OwnershipOptions = {}) {
    this.reader = openReader(tree, layout, options);
    this.#layout = layout;
  }

  /** The names of all packages, sorted. */
  async names(): Promise<string[]> {
    return [...(await (await this.reader).all()).keys()].sort();
  }

  /** Keyed by name; a name that is no package is left out. */
  async packages(names: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    const folders = await (await this.reader).find(names);
    const found = await this.packagesIn(
      folders.filter((folder) => folder !== undefined),
      progress,
    );
    const byName = new Map<string, PackageFacts>();
    for (const facts of found.values()) byName.set(facts.name, facts);
    return byName;
  }

  /** Every package in the scope, sorted by name. */
  async everyPackage(scope: Scope = 'layout', progress?: Progress): Promise<PackageFacts[]> {
    const all = await (await this.reader).all();
    const folders = [...all.keys()].sort().map((name) => all.get(name) as string);
    const own = [...(await this.packagesIn(folders, progress)).values()];
    if (scope === 'layout') return own;
    return [...own, ...(await this.attributes(progress))].sort((one, other) => (one.name < other.name ? -1 : 1));
  }

  /** The packages that the layout does not list. The `folder` of each is its file, or empty if that is not known. */
  async attributes(progress?: Progress): Promise<PackageFacts[]> {
    return (await this.reader).attributes?.(progress) ?? [];
  }

  async packagesIn(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    return (await this.reader).packagesIn(folders, progress);
  }

  async details(folders: readonly string[], options: DetailOptions = {}): Promise<Map<string, PackageDetails>> {
    return (await this.reader).details(folders, options);
  }

  /** Each package as its change would leave it, or undefined if it would be gone. Never a ground for rights. */
  async afterChange(
    changes: readonly Change[],
    options: DetailOptions = {},
    allowance?: ReadingAllowance,
  ): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    return (await this.reader).afterChange(changes, options, allowance);
  }

  async foldersOf(paths: readonly string[]): Promise<Map<string, string | undefined>> {
    return (await this.reader).foldersOf(paths);
  }

  /** Of paths that lie in no package, the companions: each with its package, or with undefined where it is nobody's. */
  companionsAmong(paths: readonly string[]): Promise<Map<string, PackageFacts | undefined>> {
    return findCompanions(this.#layout, paths, (names) => this.packages(names));
  }

  /** Whom to tell about a change to any file. Outside the layout's packages this is a good guess, and grants nothing. */
  async maintainersOfFiles(paths: readonly string[], patchesOf?: PatchesOf): Promise<Map<string, PackageFacts[]>> {
    const folders = await this.foldersOf(paths);
    const packages = await this.packagesIn(foldersIn(folders));
    const beyond = paths.filter((path) => folders.get(path) === undefined);
    const outside = await (await this.reader).outside?.(beyond, patchesOf);
    const companions = await this.companionsAmong(beyond);
    return new Map(
      paths.map((path) => {
        const own = packages.get(folders.get(path) ?? '') ?? companions.get(path);
        return [path, [...(own ? [own] : []), ...(outside?.get(path) ?? [])]];
      }),
    );
  }

  async detailsInTexts(
    files: readonly { path: string; text: string }[],
    allowance?: ReadingAllowance,
  ): Promise<(PackageDetails[] | undefined)[]> {
    return (await this.reader).detailsInTexts?.(files, allowance) ?? files.map(() => []);
  }

  /** The line that says who maintains a package's folder, or any file. */
  async origin(path: string): Promise<Origin | undefined> {
    const isPackage =
      isPackageFolder(this.#layout, path) && (await this.details([path], { platforms: false })).size > 0;
    return (await this.reader).origin(path, isPackage ? path : (await this.foldersOf([path])).get(path));
  }

  async attribute(name: string): Promise<(PackageFacts & { origin?: Origin }) | undefined> {
    return (await this.reader).attribute?.(name);
  }

  /** The maintainer list and the teams, with those that are borrowed. */
  async roster(): Promise<Roster> {
    return (await this.reader).roster();
  }

  protected async namedIn(folders: readonly string[]): Promise<Map<string, Set<number>> | undefined> {
    return (await this.reader).namedIn?.(folders);
  }
}
