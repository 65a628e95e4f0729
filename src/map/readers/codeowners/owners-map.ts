import { nameOf } from '../../layout.ts';
import { withChanges } from '../../mounts.ts';
import { askEach, type Tree } from '../../tree.ts';
import type { Change, Layout, Origin, PackageDetails, PackageFacts, Person, Roster, Team } from '../../types.ts';
import { distinct } from '../nix/package-facts.ts';
import { listFiles } from '../nix/prefetch.ts';
import { readOwnersMap, ruleOfFolder } from './owners-file.ts';

/** Why an owner has no account id, and what to do about it. */
export interface NoAccount {
  reason: string;
  /** The question was refused, so there may well be one. */
  isUnreadable?: true;
}

type Answers = ReadonlyMap<string, readonly Person[] | NoAccount>;

/** The people behind each `login` or `org/team`, under the name as it was asked for. An unknown name may be left out. */
export type Accounts = (names: readonly string[]) => Promise<Answers>;

/** An owners file has no notion of these. */
const NO_DETAILS: PackageDetails = {
  licenses: [],
  unfree: false,
  broken: false,
  supported: true,
  platforms: null,
  knownVulnerabilities: [],
};

/** Looks logins up in the maintainer list, and teams by their slug or name. */
export function accountsIn({ maintainers, teams }: Roster, names: readonly string[]): Map<string, Person[]> {
  const known = new Map<string, Person[]>();
  for (const { github, githubId } of maintainers.values())
    if (github && githubId !== undefined) known.set(github.toLowerCase(), [{ id: githubId, login: github }]);
  for (const { name, slug, members, complete } of teams.values())
    if (complete) known.set(`/${slug ?? name}`.toLowerCase(), members);
  return new Map(
    names.flatMap((name) => {
      const people = known.get(name.replace(/^[^/]*\//, '/').toLowerCase());
      return people ? [[name, people]] : [];
    }),
  );
}

function factsFromOwners(layout: Layout, folder: string, owners: readonly string[], accounts: Answers): PackageFacts {
  const named: Person[] = [];
  const teams: Team[] = [];
  const logins: string[] = [];
  const causes: NoAccount[] = [];
  for (const owner of owners) {
    const people = accounts.get(owner);
    const slug = owner.split('/')[1];
    if (!people || 'reason' in people) {
      logins.push(owner);
      if (people) causes.push(people);
    } else if (slug) teams.push({ name: slug, slug, members: distinct([...people]) });
    else named.push(...people);
  }
  const unasked = logins.filter((owner) => !accounts.has(owner));
  if (unasked.length > 0) causes.push({ reason: `no account id is known for ${unasked.join(', ')}` });
  const unreadable = causes.find(({ isUnreadable }) => isUnreadable)?.reason;
  return {
    name: nameOf(layout, folder),
    folder,
    maintainers: distinct([...named, ...teams.flatMap(({ members }) => members)]),
    named: distinct(named),
    teams,
    complete: logins.length === 0,
    ...(logins.length > 0 && { logins, reason: causes.map(({ reason }) => reason).join('; ') }),
    ...(unreadable && { unreadable }),
    version: null,
  };
}

/** The map of a repository without Nix: each package's folder belongs to those whom an owners file names for it. */
export class OwnersMap {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #file: string;
  readonly #accounts: Accounts;

  constructor(tree: Tree, layout: Layout, file: string, accounts: Accounts) {
    this.#tree = tree;
    this.#layout = layout;
    this.#file = file;
    this.#accounts = accounts;
  }

  async packagesIn(folders: readonly string[]): Promise<Map<string, PackageFacts>> {
    const found = await this.#factsOf(await this.#existing(folders));
    return new Map(found.map((facts) => [facts.folder, facts]));
  }

  async details(folders: readonly string[]): Promise<Map<string, PackageDetails>> {
    return new Map((await this.#existing(folders)).map((folder) => [folder, NO_DETAILS]));
  }

  async afterChange(changes: readonly Change[]): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    const remains = await askEach(this.#tree, changes, ({ folder, files }) =>
      withChanges(this.#tree, files).list(folder),
    );
    const found = await this.#factsOf(changes.map(({ folder }) => folder));
    // These may lie in a package's folder, and were read as they are before the change.
    const sources = [this.#file, ...listFiles(this.#layout)];
    return found.map((facts, index) => {
      const edited = sources.find((file) => changes[index]?.files.has(file));
      const doubt = edited && { complete: false, logins: undefined, reason: `it changes ${edited}` };
      return remains[index] && { ...facts, ...doubt, ...NO_DETAILS };
    });
  }

  async origin(folder: string): Promise<Origin | undefined> {
    const rule = ruleOfFolder(await readOwnersMap(this.#tree, this.#file), folder);
    return rule && { file: rule.file, line: rule.line };
  }

  async #existing(folders: readonly string[]): Promise<string[]> {
    const listings = await askEach(this.#tree, folders, (folder) => this.#tree.list(folder));
    return folders.filter((_, index) => listings[index]);
  }

  async #factsOf(folders: readonly string[]): Promise<PackageFacts[]> {
    if (folders.length === 0) return [];
    const rules = await readOwnersMap(this.#tree, this.#file);
    const owning = folders.map((folder) => ruleOfFolder(rules, folder));
    const accounts = await this.#accounts([...new Set(owning.flatMap((rule) => rule?.owners ?? []))]);
    return folders.map((folder, index) => {
      const { owners = [], skipped } = owning[index] ?? {};
      const facts = factsFromOwners(this.#layout, folder, owners, accounts);
      return skipped ? { ...facts, complete: false, reason: skipped } : facts;
    });
  }
}
