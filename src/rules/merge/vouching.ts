import type { Account, Facts, Standing } from '../facts.ts';
import { lastBaseChange, verdicts } from '../people.ts';
import type { Evidence } from './evidence.ts';
import { hasTrustedAuthor } from './updates.ts';

export type Voucher = 'committer-approved' | 'committer-opened' | 'trusted-author';

export interface IgnoredApproval {
  by: Account;
  why: 'earlier-commit' | 'earlier-base' | 'no-committer';
}

export interface Vouching {
  by: Voucher | undefined;
  ignored: IgnoredApproval[];
  /** Why an author who would vouch for it does not: others pushed, or nobody can tell who did. */
  distrust: Evidence['otherPushers'] | 'unknown-pushers' | undefined;
}

function sortApprovals({ pull }: Facts, { committers }: Standing): { counts: boolean; ignored: IgnoredApproval[] } {
  const approvals = verdicts(pull).filter(({ state }) => state === 'APPROVED');
  const ignored = approvals.flatMap(({ author: by, commit, at }): IgnoredApproval[] => {
    if (!committers.has(by.id)) return [{ by, why: 'no-committer' }];
    if (commit !== pull.head.commit) return [{ by, why: 'earlier-commit' }];
    return at <= lastBaseChange(pull) ? [{ by, why: 'earlier-base' }] : [];
  });
  return { counts: approvals.length > ignored.length, ignored };
}

/** Without `evidence`, the author is taken to have pushed everything; that is for labels, never for merging. */
export function vouchingFor(facts: Facts, standing: Standing, evidence: Evidence | undefined): Vouching {
  const { author, head } = facts.pull;
  const { counts, ignored } = sortApprovals(facts, standing);
  if (counts) return { by: 'committer-approved', ignored, distrust: undefined };
  const byCommitter = author !== null && standing.committers.has(author.id);
  if (!byCommitter && !hasTrustedAuthor(facts)) return { by: undefined, ignored, distrust: undefined };
  if (evidence?.otherPushers.length) return { by: undefined, ignored, distrust: evidence.otherPushers };
  // A committer answers for who may push to their branch; a bot does not, so there the log must show it.
  if (byCommitter) return { by: 'committer-opened', ignored, distrust: undefined };
  const isKnown = !evidence || (evidence.log.complete && evidence.log.pushes[0]?.commit === head.commit);
  return { by: isKnown ? 'trusted-author' : undefined, ignored, distrust: isKnown ? undefined : 'unknown-pushers' };
}
