import type { Account, Facts, Push } from '../../../facts/facts.ts';
import type { Lineage } from '../../../facts/history.ts';
import type { Verdict } from '../../../facts/people.ts';
import { approvalsOn } from './approvals.ts';
import { isCommitter, maintainsAny } from './roles.ts';
import { hasTrustedAuthor } from './updates.ts';

/** An earlier head can cost a request. */
const MOST_PUSHES_OUTLASTED = 10;

function approvalsThatMayCount(facts: Facts): Verdict[] {
  const { peerApproval, jointConsent } = facts.config.merge;
  return approvalsOn(facts.pull).filter(
    ({ author }) => isCommitter(facts, author) || ((peerApproval || jointConsent) && maintainsAny(facts, author)),
  );
}

export function reliesOnApprovals(facts: Facts): boolean {
  return approvalsThatMayCount(facts).length > 0;
}

function isOutsider(facts: Facts, by: Account | null): boolean {
  return !by || (by.id !== facts.pull.author?.id && !isCommitter(facts, by));
}

/** Those whose pushes would end trust in the author, had they not left the change as it was. */
export function housekeepers(facts: Facts): (Account | null)[] {
  return (facts.sameChange ?? []).slice(0, -1).flatMap(({ by }) => (isOutsider(facts, by) ? [by] : []));
}

/** Of the pushes, newest first: those that somebody approved, and each after which someone untrusted took over. */
export function pushesReliedOn(facts: Facts, pushes: readonly Push[]): Set<Push> {
  const { author } = facts.pull;
  const recent = pushes.slice(0, MOST_PUSHES_OUTLASTED + 1);
  const approved = approvalsThatMayCount(facts).flatMap(({ at, commit }) => [
    recent.find((push) => push.at < at),
    recent.find((push) => push.commit === commit),
  ]);
  const authorVouches = (author !== null && isCommitter(facts, author)) || hasTrustedAuthor(facts);
  const handedOver = recent.flatMap(({ by }, index) => {
    const before = recent[index + 1];
    return authorVouches && isOutsider(facts, by) && before?.by?.id !== by?.id ? [before] : [];
  });
  return new Set([...approved, ...handedOver].filter((push) => push !== undefined));
}

/**
 * Where one of the branch's own commits last took in the base, following first parents. That is certainly its merge
 * base only if no merge lies on the way, since a merge can bring in an older commit than the branch has.
 */
export function forkWithin(
  commits: NonNullable<Lineage['commits']>,
  oid: string,
): { fork: string; isCertain: boolean } | undefined {
  const parentsOf = new Map(commits.map((commit) => [commit.oid, commit.parents]));
  let isCertain = true;
  for (let parents = parentsOf.get(oid); parents; parents = parentsOf.get(parents[0] ?? '')) {
    isCertain &&= parents.length === 1;
    const fork = parents.findLast((parent) => !parentsOf.has(parent));
    if (fork !== undefined) return { fork, isCertain };
  }
  return undefined;
}
