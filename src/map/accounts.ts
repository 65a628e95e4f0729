import type { PackageFacts, Person, Roster, Team } from './types.ts';

// From the logins that files name to the ids that rights go by.

/** Why an owner has no account id, and what to do about it. */
export interface NoAccount {
  reason: string;
  /** The question was refused, so there may well be one. */
  isUnreadable?: true;
}

export type Answers = ReadonlyMap<string, readonly Person[] | NoAccount>;

/** The people behind each `login` or `org/team`, under the name as it was asked for. An unknown name may be left out. */
export type Accounts = (names: readonly string[]) => Promise<Answers>;

/** Sorted by id. */
export function distinct(people: Person[]): Person[] {
  // Most lists are of a few people, and V8 takes longer to prepare a sort than to do one.
  let isSorted = true;
  for (let at = 1; at < people.length; at++) isSorted &&= (people[at - 1] as Person).id < (people[at] as Person).id;
  if (isSorted) return people;
  return people.sort((a, b) => a.id - b.id).filter(({ id }, index) => id !== people[index + 1]?.id);
}

/** Every person and team that it names as a maintainer, as written, whether or not an id is known. */
export function maintainerNames({ maintainers, logins = [], likelyLogins = [] }: PackageFacts): string[] {
  return [...maintainers.map(({ login }) => login), ...logins, ...likelyLogins];
}

/** Those of them that are logins, in lower case and sorted. */
export function githubLoginsOf(facts: PackageFacts): string[] {
  // Someone with an id and no login goes by the id.
  const logins = maintainerNames(facts)
    .filter((name, index) => !name.includes('/') && name !== String(facts.maintainers[index]?.id ?? ''))
    .map((login) => login.toLowerCase());
  return [...new Set(logins)].sort();
}

export function wantsPings({ audience }: PackageFacts, login: string): boolean {
  return !audience?.quiet.includes(login.toLowerCase());
}

/** Something is missing besides the ids of bare logins. */
export function isDoubtful({ complete, lacksOnlyIds }: PackageFacts): boolean {
  return !complete && !lacksOnlyIds;
}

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

/** An id in the maintainer list comes before what GitHub says. */
export async function lookUpAccounts(roster: Roster, names: readonly string[], accounts?: Accounts): Promise<Answers> {
  const listed = accountsIn(roster, names);
  const asked = (await accounts?.(names.filter((name) => !listed.has(name)))) ?? [];
  return new Map([...listed, ...asked]);
}

export function factsFromOwners(
  name: string,
  folder: string,
  owners: readonly string[],
  accounts: Answers,
): PackageFacts {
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
    name,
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
