import { select } from '../../../nix/language/attrs.ts';
import type { SyntaxCache } from '../../../nix/language/evaluator.ts';
import { attempt } from '../../../nix/language/primop.ts';
import { positionOf } from '../../../nix/language/syntax/syntax-error.ts';
import { type Definition, Unknown, type Value } from '../../../nix/language/values.ts';
import type { ReadingAllowance } from '../../allowance.ts';
import { borrowedLayout, entryFilesOf, isPlainLayout, nameOf } from '../../layout.ts';
import { BORROWED, inMount, missingTree, withBorrowed, withChanges } from '../../mounts.ts';
import { foldersOfPaths, PackageFolders } from '../../package-folders.ts';
import type { MaintainerList, PatchesOf, Progress, Reader, ReaderOptions } from '../../reader.ts';
import { ask, askEach, type Tree } from '../../tree.ts';
import type {
  Change,
  ChangedFiles,
  DetailOptions,
  Layout,
  Origin,
  PackageDetails,
  PackageFacts,
  Roster,
} from '../../types.ts';
import { allAttributes } from './attributes/all.ts';
import { attributePath, factsOfAttribute, kindOf, valueAt } from './attributes/paths.ts';
import { withMembersGuess } from './derivation-sets.ts';
import { tuneEngine } from './engine.ts';
import { looseDetails } from './loose-details.ts';
import { LooseFiles, withListGuess, withModuleGuess } from './loose-files.ts';
import { BUILT_IN } from './model/nixpkgs.ts';
import { detailsOf } from './package-details.ts';
import { factsOf, IN_META, type Place, placeOf, statementOf } from './package-facts.ts';
import { PackageSet } from './package-set.ts';
import { PlainFacts } from './plain/facts.ts';
import { type PlainPackage, plainPackageIn, type UsePlain } from './plain/read.ts';
import { filesForDetails, filesForMaintainers, likelyEntryFiles, listFiles, prefetch } from './prefetch.ts';
import { ProposalSet } from './proposal-set.ts';
import { rosterOf } from './roster.ts';
import { identifierFor } from './text-logins.ts';
import { NIX_HINTS } from './toolchains.ts';

export interface NixOptions extends ReaderOptions {
  /** Nix source to lay over the top-level names: a set, or `final: previous: { … }`. */
  overlay?: string;
  /** For questions about changed files that need a package set of their own. */
  syntax?: SyntaxCache;
  /** A faster way to find the plain packages among many folders of a local tree. */
  scan?: (folders: readonly string[], use: UsePlain) => Promise<void>;
}

type Question<Answer> = (pkg: Value, set: PackageSet, folder: string) => Answer;

const MANY_PACKAGES = 1000;

/** Who maintains the packages of one tree, read from Nix source without running it. */
export class NixReader implements Reader, MaintainerList {
  readonly files: readonly string[];
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #options: NixOptions;
  readonly #place: Place;
  readonly #folders: PackageFolders;
  readonly #set: PackageSet;
  readonly #proposalSet: ProposalSet;
  /** Set when nothing changes what the modelled builders mean. */
  readonly #plain: PlainFacts | undefined;
  readonly #loose: LooseFiles;

  constructor(tree: Tree, layout: Layout, options: NixOptions = {}) {
    const { borrowed, overlay } = options;
    const borrow = layout.borrow ?? (borrowed && { repository: 'another repository' });
    const { maintainerList, teamList } = borrowedLayout(layout);
    this.#tree = borrow
      ? withBorrowed(tree, borrowed ?? missingTree(borrow.repository, [maintainerList, teamList]))
      : tree;
    this.#layout = { ...layout, borrow };
    this.#options = options;
    this.#place = placeOf(layout.maintainersAt);
    this.#folders = new PackageFolders(this.#tree, layout);
    this.#set = new PackageSet(this.#tree, this.#layout, this.#folders, overlay);
    this.#proposalSet = new ProposalSet(() => new PackageSet(this.#tree, this.#layout, this.#folders, overlay));
    this.#plain = overlay === undefined && isPlainLayout(this.#layout) ? new PlainFacts(this.#set) : undefined;
    this.#loose = new LooseFiles(this.#tree, this.#layout, this.#set);
    this.files = listFiles(this.#layout);
    for (const each of [tree, borrowed]) each?.follow?.(NIX_HINTS);
  }

  all(): Promise<ReadonlyMap<string, string>> {
    return this.#folders.all();
  }

  find(names: readonly string[]): Promise<(string | undefined)[]> {
    return askEach(this.#tree, names, (name) => this.#folders.find(name));
  }

  async packagesIn(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    const found = await this.#readPackages(folders, progress);
    const identify = await identifierFor(found.values(), () => this.roster(), this.#options.accounts);
    return identify ? new Map([...found].map(([folder, facts]) => [folder, identify(facts)])) : found;
  }

  async #readPackages(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    await this.#prefetch(folders, filesForMaintainers(this.#layout));
    const read: Question<PackageFacts> = (pkg, set, folder) => {
      const facts = this.#factsOf(pkg, set, folder);
      return isPlainLayout(this.#layout) ? facts : withListGuess(set, this.#layout, facts);
    };
    let done = 0;
    const factsIn = (folder: string, plain: PlainPackage | undefined): PackageFacts | undefined => {
      const facts = (plain && this.#plainFacts(folder, plain)) ?? this.#answer(folder, undefined, read);
      if (++done % MANY_PACKAGES === 0) progress?.(done, folders.length);
      return facts;
    };
    const { scan } = this.#options;
    if (!scan || !this.#plain || folders.length <= MANY_PACKAGES)
      return this.#byFolder(folders, (folder) => factsIn(folder, this.#plain && plainPackageIn(this.#tree, folder)));
    tuneEngine();
    const answers = new Array<PackageFacts | undefined>(folders.length);
    await scan(folders, (index, plain) => {
      answers[index] = factsIn(folders[index] as string, plain);
    });
    return keyed(folders, answers);
  }

  #plainFacts(folder: string, plain: PlainPackage): PackageFacts | undefined {
    if (this.#set.isRedefined(folder)) return undefined;
    return this.#plain?.factsOf(folder.slice(folder.lastIndexOf('/') + 1), folder, plain);
  }

  async details(folders: readonly string[], options: DetailOptions = {}): Promise<Map<string, PackageDetails>> {
    await this.#prefetch(folders, filesForDetails(this.#layout, options));
    return this.#byFolder(folders, (folder) =>
      this.#answer(folder, undefined, (pkg, set) => detailsIn(pkg, set, options)),
    );
  }

  async afterChange(
    changes: readonly Change[],
    options: DetailOptions = {},
    allowance?: ReadingAllowance,
  ): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    await this.#prefetch(
      changes.map(({ folder }) => folder),
      filesForDetails(this.#layout, options),
    );
    const read: Question<PackageFacts & PackageDetails> = (pkg, set, folder) => ({
      ...this.#factsOf(pkg, set, folder),
      ...detailsIn(pkg, set, options),
    });
    return this.#askWithin(allowance, changes, ({ folder, files }, set) => this.#answer(folder, files, read, set));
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
    await this.#prefetch([folder], filesForMaintainers(this.#layout));
    return ask(this.#tree, () =>
      this.#answer(folder, files, (pkg, set) => set.evaluator.budget.run(() => attempt(() => question(pkg)))),
    );
  }

  foldersOf(paths: readonly string[]): Promise<Map<string, string | undefined>> {
    return foldersOfPaths(this.#tree, this.#layout, paths);
  }

  async outside(paths: readonly string[], patchesOf?: PatchesOf): Promise<Map<string, PackageFacts[]>> {
    const found = await this.#loose.factsOf(paths, patchesOf);
    const identify = await identifierFor([...found.values()].flat(), () => this.roster(), this.#options.accounts);
    return identify ? new Map([...found].map(([path, each]) => [path, each.map(identify)])) : found;
  }

  async detailsInTexts(
    files: readonly { path: string; text: string }[],
    allowance?: ReadingAllowance,
  ): Promise<(PackageDetails[] | undefined)[]> {
    await prefetch(this.#tree, filesForDetails(this.#layout, { platforms: false }));
    return this.#askWithin(allowance, files, ({ path, text }, set) => looseDetails(set, path, text));
  }

  async origin(path: string, folder: string | undefined): Promise<Origin | undefined> {
    const statement = await (folder === undefined
      ? this.#loose.statementOf(path)
      : this.inspect(folder, (pkg) => statementOf(pkg, this.#place)));
    return this.#originOf(statement);
  }

  async attribute(name: string): Promise<(PackageFacts & { origin?: Origin }) | undefined> {
    const set = this.#set;
    const path = attributePath(name);
    await prefetch(this.#tree, filesForMaintainers(this.#layout));
    return ask(this.#tree, () => {
      const holder = valueAt(set, path.slice(0, -1));
      const pkg = valueAt(set, path.slice(-1), holder);
      if (kindOf(set, pkg) !== 'derivation') return undefined;
      const origin = this.#originOf(set.evaluator.budget.run(() => statementOf(pkg, IN_META)));
      const facts = factsOfAttribute({ evaluator: set.evaluator, pkgs: set.pkgs }, path, pkg, holder);
      return { ...facts, folder: set.isOwn ? facts.folder : (origin?.file ?? ''), origin };
    });
  }

  async attributes(progress?: Progress): Promise<PackageFacts[]> {
    return allAttributes(this.#tree, this.#layout, this.#options.overlay, await this.#folders.all(), progress);
  }

  async attributeDetails(name: string): Promise<PackageDetails> {
    await prefetch(this.#tree, filesForDetails(this.#layout, {}));
    return ask(this.#tree, () => detailsIn(valueAt(this.#set, attributePath(name)), this.#set, {}));
  }

  /** Like `inspect`, for a derivation by its attribute path. */
  async inspectAttribute<Answer>(
    name: string,
    question: (pkg: Value) => Answer,
    files?: ChangedFiles,
  ): Promise<Answer | Unknown | undefined> {
    await prefetch(this.#tree, filesForMaintainers(this.#layout));
    const set = files?.size ? this.#setWith(files) : this.#set;
    return ask(this.#tree, () => {
      const pkg = valueAt(set, attributePath(name));
      const kind = kindOf(set, pkg);
      if (kind !== 'derivation') return kind instanceof Unknown ? kind : undefined;
      return set.evaluator.budget.run(() => attempt(() => question(pkg)));
    });
  }

  async roster(): Promise<Roster> {
    const { files } = this;
    await prefetch(this.#tree, files);
    const teamLists = [this.#layout.teamList, `${BORROWED}/${borrowedLayout(this.#layout).teamList}`];
    const hasTeams = teamLists.some((file) => files.includes(file) && this.#set.evaluator.isFile(file));
    const [roster] = await this.#askWithin(this.#tree.allowance, [undefined], (_, { evaluator, pkgs }) =>
      rosterOf(evaluator.budget, () => select(pkgs, 'lib'), hasTeams),
    );
    return roster as Roster;
  }

  /** With an allowance, the questions are about a stranger's code. */
  #askWithin<Item, Answer>(
    allowance: ReadingAllowance | undefined,
    items: readonly Item[],
    question: (item: Item, set: PackageSet) => Answer,
  ): Promise<Answer[]> {
    if (!allowance) return askEach(this.#tree, items, (item) => question(item, this.#set));
    return askEach(this.#tree, items, (item) => this.#proposalSet.lend((set) => question(item, set)), allowance);
  }

  async namedIn(folders: readonly string[]): Promise<Map<string, Set<number>> | undefined> {
    if (!this.#set.counts) return undefined;
    const found = await this.#loose.factsOf(folders.flatMap((folder) => entryFilesOf(this.#layout, folder)));
    return new Map(
      folders.map((folder) => {
        const facts = entryFilesOf(this.#layout, folder).flatMap((file) => found.get(file) ?? []);
        return [folder, new Set(facts.flatMap(({ maintainers }) => maintainers.map(({ id }) => id)))];
      }),
    );
  }

  #originOf(statement: Definition | Unknown | undefined): Origin | undefined {
    if (!statement || statement instanceof Unknown || statement.file === BUILT_IN) return undefined;
    const { line } = positionOf(this.#tree.read(statement.file) ?? '', statement.binding.start);
    const borrowed = inMount(BORROWED, statement.file);
    return borrowed === undefined ? { file: statement.file, line } : { file: borrowed, line, borrowed: true };
  }

  async #prefetch(folders: readonly string[], shared: string[]): Promise<void> {
    if (!this.#tree.fetch || folders.length === 0) return;
    await prefetch(this.#tree, [...shared, ...folders.flatMap((folder) => likelyEntryFiles(this.#layout, folder))]);
  }

  async #byFolder<Answer>(
    folders: readonly string[],
    question: (folder: string) => Answer | undefined,
  ): Promise<Map<string, Answer>> {
    if (folders.length > MANY_PACKAGES) tuneEngine();
    return keyed(folders, await askEach(this.#tree, folders, question));
  }

  #answer<Answer>(
    folder: string,
    files: ChangedFiles | undefined,
    read: Question<Answer>,
    shared: PackageSet = this.#set,
  ): Answer | undefined {
    function answer(set: PackageSet, open: () => Value | undefined): Answer | undefined {
      const pkg = set.evaluator.budget.run(open);
      const result = pkg === undefined ? undefined : read(pkg, set, folder);
      set.evaluator.forgetFolder(folder);
      return result;
    }
    if (!files?.size) return answer(shared, () => shared.packageIn(folder));
    if (shared.staysInside(folder, files)) return shared.askChanged(folder, files, (open) => answer(shared, open));
    const apart = this.#setWith(files);
    return answer(apart, () => apart.packageIn(folder));
  }

  #setWith(files: ChangedFiles): PackageSet {
    const tree = withChanges(this.#tree, files);
    const { overlay, syntax } = this.#options;
    return new PackageSet(tree, this.#layout, new PackageFolders(tree, this.#layout), overlay, undefined, syntax);
  }

  #factsOf(pkg: Value, set: PackageSet, folder: string): PackageFacts {
    const facts = factsOf(set, pkg, this.#place, nameOf(this.#layout, folder), folder);
    const seemsOrphaned = facts.complete && facts.maintainers.length === 0 && this.#place === IN_META;
    if (!seemsOrphaned) return facts;
    return withMembersGuess(set, pkg, withModuleGuess(set, this.#layout, pkg, facts));
  }
}

function keyed<Answer>(folders: readonly string[], answers: readonly (Answer | undefined)[]): Map<string, Answer> {
  const found = new Map<string, Answer>();
  answers.forEach((answer, index) => {
    if (answer !== undefined) found.set(folders[index] as string, answer);
  });
  return found;
}

function detailsIn(pkg: Value, { evaluator, pkgs }: PackageSet, options: DetailOptions): PackageDetails {
  return detailsOf(evaluator.budget, pkg, () => select(pkgs, 'hostPlatform'), options);
}
