import type { Facts, Standing } from '../../../../facts/facts.ts';
import { verdicts } from '../../../../facts/people.ts';

/** Something besides checks without which GitHub would refuse the merge. */
export type UnmetRule =
  { rule: 'approvals' | 'conversations'; count: number } | { rule: 'up-to-date'; count?: undefined };

function lacksApprovals({ pull }: Facts, { committers }: Standing): boolean {
  const { approvals, reviewDecision } = pull.branchRules;
  if (reviewDecision === 'REVIEW_REQUIRED') return true;
  if (reviewDecision !== undefined) return reviewDecision !== 'APPROVED' && approvals > 0;
  const given = verdicts(pull).filter(({ state, author }) => state === 'APPROVED' && committers.has(author.id));
  return given.length < approvals;
}

export function unmetRules(facts: Facts, standing: Standing): UnmetRule[] {
  const { branchRules, queue } = facts.pull;
  // GitHub applied its rules when it let the pull request into the queue.
  if (facts.config.merge.bypassesBranchRules || queue === 'entered') return [];
  const unmet: UnmetRule[] = [];
  if (lacksApprovals(facts, standing)) unmet.push({ rule: 'approvals', count: branchRules.approvals });
  if (branchRules.unresolved > 0) unmet.push({ rule: 'conversations', count: branchRules.unresolved });
  // A queue brings the branch up to date itself.
  if (branchRules.isOutdated && queue === 'none') unmet.push({ rule: 'up-to-date' });
  return unmet;
}
