import type { Account, Facts, Pull, Standing } from '../../../facts/facts.ts';
import { lastBaseChange, verdicts } from '../../../facts/people.ts';
import type { Evidence } from './evidence.ts';
import { followsHead } from './head-time.ts';
import { hasTrustedAuthor } from './updates.ts';

export type Voucher = 'committer-approved' | 'committer-opened' | 'trusted-author';

export interface IgnoredApproval {
  by: Account;
  why: 'earlier-commit' | 'before-push' | 'earlier-base' | 'no-committer';
}

/** Why an author who would vouch for it does not. */
export type Distrust = { why: 'pushed' | 'changed-base'; by: (Account | null)[] } | { why: 'unknown-pushers' };

export interface Vouching {
  by: Voucher | undefined;
  ignored: IgnoredApproval[];
  distrust: Distrust | undefined;
}

export function baseChangers({ timeline }: Pull): (Account | null)[] {
  return timeline.flatMap(({ kind, actor }) => (kind === 'base-changed' ? [actor] : []));
}

function sortApprovals(
  { pull }: Facts,
  { committers }: Standing,
  evidence: Evidence | undefined,
): { counts: boolean; ignored: IgnoredApproval[] } {
  const approvals = verdicts(pull).filter(({ state }) => state === 'APPROVED');
  const ignored = approvals.flatMap(({ author: by, commit, at }): IgnoredApproval[] => {
    if (!committers.has(by.id)) return [{ by, why: 'no-committer' }];
    if (commit !== pull.head.commit) return [{ by, why: 'earlier-commit' }];
    if (evidence && !followsHead(pull, evidence.log, at)) return [{ by, why: 'before-push' }];
    return at <= lastBaseChange(pull) ? [{ by, why: 'earlier-base' }] : [];
  });
  return { counts: approvals.length > ignored.length, ignored };
}

function distrustOf({ pull }: Facts, { committers }: Standing, evidence: Evidence | undefined): Distrust | undefined {
  // Another base brings in commits that the author never meant to propose.
  const by = baseChangers(pull).filter((actor) => !actor || !committers.has(actor.id));
  if (by.length > 0) return { why: 'changed-base', by };
  if (!evidence) return undefined;
  if (evidence.otherPushers.length > 0) return { why: 'pushed', by: evidence.otherPushers };
  const { complete, pushes } = evidence.log;
  return complete && pushes[0]?.commit === pull.head.commit ? undefined : { why: 'unknown-pushers' };
}

/** Without `evidence`, the author is taken to have pushed everything; that is for labels, never for merging. */
export function vouchingFor(facts: Facts, standing: Standing, evidence: Evidence | undefined): Vouching {
  const { author } = facts.pull;
  const { counts, ignored } = sortApprovals(facts, standing, evidence);
  if (counts) return { by: 'committer-approved', ignored, distrust: undefined };
  const byCommitter = author !== null && standing.committers.has(author.id);
  if (!byCommitter && !hasTrustedAuthor(facts)) return { by: undefined, ignored, distrust: undefined };
  const distrust = distrustOf(facts, standing, evidence);
  if (distrust) return { by: undefined, ignored, distrust };
  return { by: byCommitter ? 'committer-opened' : 'trusted-author', ignored, distrust };
}
