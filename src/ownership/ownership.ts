import { posix } from 'node:path';
import { definitionOf, recordOf, select, update } from '../nix/attrs.ts';
import { attempt } from '../nix/primop.ts';
import { positionOf } from '../nix/syntax-error.ts';
import { Thunk, Unknown, type Value } from '../nix/values.ts';
import { borrowedLayout, entryFilesOf, nameOf, packageFolderOf } from './layout.ts';
import { ALL_PACKAGES, BUILT_IN, under } from './model/nixpkgs.ts';
import { BORROWED, CHANGED, missingTree, withBorrowed, withChanges } from './mounts.ts';
import { detailsOf } from './package-details.ts';
import { maintainersOf, nobodyKnown, versionOf } from './package-facts.ts';
import { PackageFolders } from './package-folders.ts';
import { PackageSet } from './package-set.ts';
import { rosterOf } from './roster.ts';
import { ask, askEach, orUnknown, type Tree } from './tree.ts';
import type { Change, ChangedFiles, Layout, Origin, PackageDetails, PackageFacts, Roster } from './types.ts';

export interface OwnershipOptions {
  /** The repository that `layout.borrow` names. Without it, whoever is only in its lists stays unknown. */
  borrowed?: Tree;
  /** Nix source to lay over the top-level names: a set, or `final: previous: { … }`. */
  overlay?: string;
}

/** What the tables of licences and platforms are made from, in nixpkgs of any recent date. */
const TABLE_FILES = [
  ...['default', 'licenses', 'attrsets', 'lists', 'strings', 'trivial', 'types', 'fixed-points'],
  ...['licenses/default', 'licenses/licenses', 'licenses/operators', 'licenses/helpers'],
  ...['systems/default', 'systems/doubles', 'systems/parse', 'systems/inspect'],
].map((name) => `lib/${name}.nix`);

/** Who maintains the packages of one tree, read from Nix source without running it. */
export class Ownership {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #overlay: string | undefined;
  readonly #folders: PackageFolders;
  readonly #set: PackageSet;

  constructor(tree: Tree, layout: Layout, { borrowed, overlay }: OwnershipOptions = {}) {
    const borrow = layout.borrow ?? (borrowed && { repository: 'another repository' });
    const { maintainerList, teamList } = borrowedLayout(layout);
    this.#tree = borrow
      ? withBorrowed(tree, borrowed ?? missingTree(borrow.repository, [maintainerList, teamList]))
      : tree;
    this.#layout = { ...layout, borrow };
    this.#overlay = overlay;
    this.#folders = new PackageFolders(this.#tree, layout);
    this.#set = new PackageSet(this.#tree, this.#layout, this.#folders, overlay);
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
    return this.#byFolder(folders, (pkg, set, folder) => this.#factsOf(pkg, set, folder));
  }

  /** Keyed by folder; a folder without a package is left out. */
  async details(folders: readonly string[]): Promise<Map<string, PackageDetails>> {
    await this.#prefetch(folders, TABLE_FILES);
    return this.#byFolder(folders, detailsIn);
  }

  /** Each package as its change would leave it, or undefined if it would be gone. Never a ground for rights. */
  async afterChange(changes: readonly Change[]): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    await this.#prefetch(
      changes.map(({ folder }) => folder),
      TABLE_FILES,
    );
    const questions = changes.map(({ folder, files }) =>
      this.#question(folder, files, (pkg, set) => ({ ...this.#factsOf(pkg, set, folder), ...detailsIn(pkg, set) })),
    );
    return askEach(this.#tree, questions, (question) => question());
  }

  /**
   * Puts a question to a package's value, on a fresh budget. It may be put more than once, and must force all it
   * needs before it returns. An `Unknown` that it throws is the answer; `undefined` means there is no package.
   */
  async inspect<Answer>(
    folder: string,
    question: (pkg: Value) => Answer,
    files?: ChangedFiles,
  ): Promise<Answer | Unknown | undefined> {
    await this.#prefetch([folder]);
    return ask(
      this.#tree,
      this.#question(folder, files, (pkg, set) => set.evaluator.budget.run(() => attempt(() => question(pkg)))),
    );
  }

  /** Whom to tell about a change to any file. Outside the layout's packages this is a good guess, and grants nothing. */
  async maintainersOfFiles(paths: readonly string[]): Promise<Map<string, PackageFacts[]>> {
    await this.#prefetch(paths.map((path) => packageFolderOf(this.#layout, path) ?? posix.dirname(path)));
    const found = await askEach(this.#tree, paths, (path) => {
      const folder = packageFolderOf(this.#layout, path) ?? posix.dirname(path);
      const { pkgs, evaluator } = this.#set;
      const scope = update(pkgs, recordOf({ buildPythonPackage: new Thunk(() => select(pkgs, 'buildNpmPackage')) }));
      for (const file of [...(path.endsWith('.nix') ? [path] : []), ...entryFilesOf(this.#layout, folder)]) {
        const pkg = evaluator.budget.run(() => this.#set.callFile(file, scope));
        const facts = pkg === undefined ? undefined : this.#factsOf(pkg, this.#set, folder);
        if (facts?.maintainers.length) return [facts];
      }
      return [];
    });
    return new Map(paths.map((path, index) => [path, found[index] ?? []]));
  }

  /** The line that says who maintains a package's folder, or any file. */
  async origin(path: string): Promise<Origin | undefined> {
    const folder = packageFolderOf(this.#layout, path) ?? path;
    const definition = await this.inspect(folder, (pkg) => definitionOf(select(pkg, 'meta'), 'maintainers'));
    if (!definition || definition instanceof Unknown || definition.file === BUILT_IN) return undefined;
    const { line } = positionOf(this.#tree.read(definition.file) ?? '', definition.binding.start);
    return { file: definition.file, line };
  }

  /** The maintainer list and the teams, with those that are borrowed. */
  async roster(): Promise<Roster> {
    await this.#prefetch([], []);
    const { evaluator, pkgs } = this.#set;
    return ask(this.#tree, () => {
      const teamLists = [this.#layout.teamList, under(BORROWED, borrowedLayout(this.#layout).teamList)];
      const hasTeams = teamLists.slice(0, this.#layout.borrow ? 2 : 1).some((file) => evaluator.isFile(file));
      return rosterOf(evaluator.budget, () => select(pkgs, 'lib'), hasTeams);
    });
  }

  /** One batch holds all that a simple package needs, where evaluation would ask for one file after another. */
  async #prefetch(folders: readonly string[], shared?: readonly string[]): Promise<void> {
    if (!this.#tree.fetch || (folders.length === 0 && shared?.length !== 0)) return;
    const layout = this.#layout;
    const listsOf = ({ maintainerList, teamList, syncedTeams }: Layout): string[] => [
      maintainerList,
      teamList,
      syncedTeams,
    ];
    const inNixpkgs = layout.borrow
      ? [...listsOf(borrowedLayout(layout)), ...(shared ?? [])].map((path) => under(BORROWED, path))
      : [ALL_PACKAGES, ...(shared ?? [])];
    const paths = [...listsOf(layout), ...inNixpkgs, ...folders.flatMap((folder) => entryFilesOf(layout, folder))];
    await askEach(this.#tree, paths, (path) => orUnknown(() => this.#tree.read(path)));
  }

  async #byFolder<Answer>(
    folders: readonly string[],
    read: (pkg: Value, set: PackageSet, folder: string) => Answer,
  ): Promise<Map<string, Answer>> {
    const found = await askEach(this.#tree, folders, (folder) =>
      this.#question(folder, undefined, (pkg, set) => read(pkg, set, folder))(),
    );
    return new Map(folders.flatMap((folder, index) => (found[index] === undefined ? [] : [[folder, found[index]]])));
  }

  /** A question that can be put again once what it lacks has been fetched. */
  #question<Answer>(
    folder: string,
    files: ChangedFiles | undefined,
    read: (pkg: Value, set: PackageSet) => Answer,
  ): () => Answer | undefined {
    function answer(set: PackageSet, open: () => Value | undefined): Answer | undefined {
      const pkg = set.evaluator.budget.run(open);
      const result = pkg === undefined ? undefined : read(pkg, set);
      set.evaluator.forgetFolder(folder);
      return result;
    }
    return () => {
      const shared = this.#set;
      if (!files?.size) return answer(shared, () => shared.packageIn(folder));
      if (shared.staysInside(folder, files)) return shared.askChanged(folder, files, (open) => answer(shared, open));
      const tree = withChanges(this.#tree, files);
      const apart = new PackageSet(tree, this.#layout, new PackageFolders(tree, this.#layout), this.#overlay);
      return answer(apart, () => apart.packageIn(folder));
    };
  }

  #factsOf(pkg: Value, { evaluator: { budget } }: PackageSet, folder: string): PackageFacts {
    const found = budget.run(() => maintainersOf(pkg));
    const maintainers = found instanceof Unknown ? nobodyKnown(found) : found;
    if (maintainers.reason) maintainers.reason = maintainers.reason.replaceAll(`${CHANGED}/`, '');
    const version = budget.run(() => versionOf(pkg));
    return {
      name: nameOf(this.#layout, folder),
      folder,
      ...maintainers,
      version: version instanceof Unknown ? null : version,
    };
  }
}

function detailsIn(pkg: Value, { evaluator, pkgs }: PackageSet): PackageDetails {
  return detailsOf(evaluator.budget, pkg, () => select(pkgs, 'hostPlatform'));
}
