import type { Account, Facts } from '../../../facts/facts.ts';
import { possibleMergers } from '../../../facts/people.ts';
import type { PackageFacts, Person } from '../../../map/types.ts';
import { approvalsOn, hasCancelledSince, whyStale } from './approvals.ts';
import type { Evidence } from './evidence.ts';
import { mergersOf } from './roles.ts';
import { openOrphans } from './updates.ts';

/** A merge command that nothing has ended. */
export interface Request {
  caller: Account;
  isDue: boolean;
}

export interface JointConsent {
  /** Maintainers who approved this change or gave the command. */
  agreed: Account[];
  /** The packages with none of them, and who could agree for each. */
  lacking: { name: string; able: Person[] }[];
}

/** An orphan that any maintainer may merge needs nobody's word in particular. */
export function packagesNeedingConsent(facts: Facts): PackageFacts[] {
  const orphans = openOrphans(facts);
  return facts.touched.packages.filter((touched) => !orphans.includes(touched));
}

export function takesJointConsent(facts: Facts): boolean {
  return facts.config.merge.jointConsent && packagesNeedingConsent(facts).length > 1;
}

export function couldAgreeJointly(facts: Facts): boolean {
  const packages = packagesNeedingConsent(facts);
  return takesJointConsent(facts) && packages.every((touched) => mergersOf(facts, touched).length > 0);
}

/** Those whose command could lead to a merge, alone or with others. */
export function possibleCallers(facts: Facts): Person[] {
  if (!couldAgreeJointly(facts)) return possibleMergers(facts);
  return facts.touched.packages.flatMap((touched) => mergersOf(facts, touched));
}

export function jointConsent(facts: Facts, evidence: Evidence | undefined, requests: Request[]): JointConsent {
  const approvers = approvalsOn(facts.pull)
    .filter((approval) => !whyStale(facts, evidence, approval))
    .filter(({ author, at }) => !hasCancelledSince(facts, author, at))
    .map(({ author }) => author)
    // Someone who has asked for a delay does not agree to an earlier merge by approving too.
    .filter(({ id }) => !requests.some(({ caller }) => caller.id === id));
  const willing = [...approvers, ...requests.flatMap(({ caller, isDue }) => (isDue ? [caller] : []))];
  const packages = packagesNeedingConsent(facts).map((touched) => ({
    name: touched.name,
    able: mergersOf(facts, touched),
  }));
  function isAmong(people: readonly Pick<Person, 'id'>[], { id }: Pick<Person, 'id'>): boolean {
    return people.some((person) => person.id === id);
  }
  return {
    agreed: willing.filter((account) => packages.some(({ able }) => isAmong(able, account))),
    lacking: packages.filter(({ able }) => !able.some((person) => isAmong(willing, person))),
  };
}
