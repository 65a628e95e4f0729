import type { Facts, Reviewer } from '../../../../facts/facts.ts';
import { wantsPings } from '../../../../map/accounts.ts';
import type { PackageFacts, Person, Team } from '../../../../map/types.ts';
import { digestOf } from '../../../../support/digest.ts';

const FEW = 3;

export interface Candidate {
  reviewer: Reviewer;
  /** Why they are a default reviewer. */
  cause: string;
  /** A team's members, where the team list gives them. */
  members?: Person[];
}

export function reviewerName(reviewer: Reviewer): string {
  return reviewer.kind === 'team' ? `team ${reviewer.slug}` : reviewer.login;
}

export function reviewerKey(reviewer: Reviewer): string {
  return reviewer.kind === 'user' && reviewer.id ? `#${reviewer.id}` : reviewerName(reviewer).toLowerCase();
}

/** Ids decide where both are known; an owners file gives only logins. */
export function isSameReviewer(one: Reviewer, other: Reviewer): boolean {
  if (one.kind === 'user' && other.kind === 'user' && one.id && other.id) return one.id === other.id;
  return reviewerName(one).toLowerCase() === reviewerName(other).toLowerCase();
}

export function asReviewer({ id, login }: Person): Reviewer {
  return { kind: 'user', id, login };
}

/** Each once, under their first cause. */
export function distinct<T extends Candidate>(candidates: readonly T[]): T[] {
  const found = new Map<string, T>();
  for (const candidate of candidates) {
    const key = reviewerKey(candidate.reviewer);
    if (!found.has(key)) found.set(key, candidate);
  }
  return [...found.values()];
}

export function maintainedThings({ touched }: Pick<Facts, 'touched'>): PackageFacts[] {
  return [...touched.packages, ...touched.elsewhere];
}

/** The roster's checks then ask people whom only a comparison of the lists would name. */
export function touchesRoster({ config: { layout }, pull }: Facts): boolean {
  return pull.paths.some((path) => path === layout.maintainerList || path === layout.teamList);
}

/** Nobody can be missing from `defaultReviewers`. */
export function knowsEveryone(facts: Facts): boolean {
  const { base, pathsComplete } = facts.pull;
  return base.commit !== undefined && pathsComplete && maintainedThings(facts).every(({ complete }) => complete);
}

function fromTeam({ slug, members }: Team, cause: string): Candidate[] {
  if (slug) return [{ reviewer: { kind: 'team', slug }, cause, members }];
  return members.map((member) => ({ reviewer: asReviewer(member), cause }));
}

export function isAuthor({ pull }: Facts, reviewer: Reviewer): boolean {
  return pull.author !== null && isSameReviewer(asReviewer(pull.author), reviewer);
}

/** For a `login` or an `org/team`. Another organization's team cannot be asked. */
function fromName({ organization }: Facts, name: string, cause: string): Candidate[] {
  const [login = '', slug] = name.split('/');
  if (slug && login.toLowerCase() !== organization.toLowerCase()) return [];
  return [{ reviewer: slug ? { kind: 'team', slug } : { kind: 'user', login }, cause }];
}

function fromPackage(facts: Facts, thing: PackageFacts, withDistant: boolean): Candidate[] {
  const { name, named, likely = [], teams, logins = [], audience } = thing;
  const author = facts.pull.author?.login.toLowerCase() ?? '';
  if (audience?.ignoredAuthors.some((login) => [login, `${login}[bot]`].includes(author))) return [];
  const cause = `maintains ${name}`;
  const known = new Set(named.map(({ login }) => login.toLowerCase()));
  const others = audience?.also.filter((login) => !known.has(login)) ?? [];
  return [
    ...[...named, ...likely].map((person) => ({ reviewer: asReviewer(person), cause })),
    ...teams.flatMap((team) => fromTeam(team, cause)),
    ...others.flatMap((login) => fromName(facts, login, logins.includes(login) ? cause : `reviews ${name}`)),
  ].filter(({ reviewer }) => {
    const login = (reviewer.kind === 'user' ? reviewer.login : `${facts.organization}/${reviewer.slug}`).toLowerCase();
    return wantsPings(thing, login) && (withDistant || !audience?.distant.includes(login));
  });
}

/** Those who may merge come first. The draw is the same on every run, and differs between pull requests. */
function fewOf(facts: Facts, pool: readonly Candidate[]): Candidate[] {
  function lotOf({ reviewer, cause }: Candidate): string {
    return `${cause.startsWith('maintains') ? 0 : 1} ${digestOf([facts.pull.number, reviewerName(reviewer).toLowerCase()])}`;
  }
  return pool
    .filter(({ reviewer }) => !isAuthor(facts, reviewer) && !hasOptedOut(facts, reviewer))
    .map((candidate) => ({ candidate, lot: lotOf(candidate) }))
    .sort((one, other) => (one.lot < other.lot ? -1 : 1))
    .slice(0, Math.min(FEW, facts.config.reviews.limit))
    .map(({ candidate }) => candidate);
}

function fromComparison({ touched: { listed } }: Facts): Candidate[] {
  const cause = 'is listed by the comparison';
  return [
    ...(listed?.people ?? []).map((person) => ({ reviewer: asReviewer(person), cause })),
    ...(listed?.teams ?? []).flatMap((team) => fromTeam(team, cause)),
  ];
}

/** Maintainers, teams and owners of what is touched, the author aside. */
export function defaultReviewers(facts: Facts): Candidate[] {
  const everyone = reviewersOf(facts, true);
  return everyone.length > facts.config.reviews.limit ? reviewersOf(facts, false) : everyone;
}

function reviewersOf(facts: Facts, withDistant: boolean): Candidate[] {
  const maintainers = maintainedThings(facts).flatMap((thing) => {
    const all = fromPackage(facts, thing, withDistant);
    const isCrowd = !withDistant && thing.audience?.isPool && all.length > facts.config.reviews.limit;
    return isCrowd ? fewOf(facts, all) : all;
  });
  const owners = facts.touched.owners.flatMap((owner) => fromName(facts, owner, 'owns a changed path'));
  return distinct([...maintainers, ...owners, ...(withDistant ? fromComparison(facts) : [])]).filter(
    ({ reviewer, members }) =>
      (members?.length ? members.map(asReviewer) : [reviewer]).some((someone) => !isAuthor(facts, someone)),
  );
}

export function hasOptedOut(
  { config, organization }: Pick<Facts, 'config' | 'organization'>,
  reviewer: Reviewer,
): boolean {
  const name = (reviewer.kind === 'team' ? `${organization}/${reviewer.slug}` : reviewer.login).toLowerCase();
  return config.reviews.optOut.some((entry) =>
    typeof entry === 'number'
      ? reviewer.kind === 'user' && reviewer.id === entry
      : entry.replace(/^@/, '').toLowerCase() === name,
  );
}
