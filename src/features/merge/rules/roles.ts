import type { Account, Facts } from '../../../facts/facts.ts';
import { maintains } from '../../../facts/people.ts';
import type { PackageFacts, Person } from '../../../map/types.ts';

export function isCommitter({ standing }: Facts, { id }: Account): boolean {
  return 'committers' in standing && standing.committers.has(id);
}

export function maintainsAny({ touched }: { touched: Pick<Facts['touched'], 'packages'> }, { id }: Account): boolean {
  return touched.packages.some((facts) => maintains(id, facts));
}

/** Those of a package's maintainers who are in the maintainers' team, where there is one. */
export function mergersOf({ standing }: Facts, { maintainers }: PackageFacts): Person[] {
  const team = 'unreadable' in standing ? undefined : standing.maintainersTeam;
  return maintainers.filter(({ id }) => team?.has(id) ?? true);
}

/** A committer, or a maintainer of any package that it changes: someone who may stop a merge. */
export function isSteward(facts: Facts, account: Account): boolean {
  return isCommitter(facts, account) || maintainsAny(facts, account);
}

/** An author can stop a merge anyway, by pushing. */
export function mayCancel(facts: Facts, account: Account): boolean {
  return isSteward(facts, account) || account.id === facts.pull.author?.id;
}
