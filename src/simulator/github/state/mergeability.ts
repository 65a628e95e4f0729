import { latestChecks, outcomeOf } from './checks.ts';
import type { Model } from './model.ts';
import { type Branch, isOpen, type Pull } from './records.ts';
import { standingVerdicts } from './reviews.ts';

export function hasQueue({ world: { mergeQueue } }: Model, { name }: Branch): boolean {
  return typeof mergeQueue === 'boolean' ? mergeQueue : mergeQueue.includes(name);
}

export function conflicts(model: Model, pull: Pull): boolean {
  return model.git.mergedTree(model.baseOf(pull), pull.headOid) === undefined;
}

/** Asking starts the computation, so the first request after either side moves gets UNKNOWN. */
export function mergeability(model: Model, pull: Pull): 'UNKNOWN' | 'MERGEABLE' | 'CONFLICTING' {
  const pair = `${model.baseOf(pull)} ${pull.headOid}`;
  if (pull.mergeability?.pair !== pair) pull.mergeability = { pair, request: model.request };
  if (pull.mergeability.request === model.request || pull.state === 'merged') return 'UNKNOWN';
  return conflicts(model, pull) ? 'CONFLICTING' : 'MERGEABLE';
}

/** A merge commit of the head into `onto`; undefined on a conflict. */
export function trialMerge(model: Model, pull: Pull, onto: string): string | undefined {
  const tree = model.git.mergedTree(onto, pull.headOid);
  const author = model.identity(model.people.mergeQueue);
  const message = `Merge ${pull.headOid} into ${onto}`;
  return tree && model.git.commit({ parents: [onto, pull.headOid], tree, message, author });
}

/** The commit with which GitHub tests whether the pull request can merge. */
export function testMerge(model: Model, pull: Pull): string | undefined {
  if (!isOpen(pull) || mergeability(model, pull) !== 'MERGEABLE' || !pull.mergeability) return undefined;
  const oid = pull.mergeability.testMerge ?? trialMerge(model, pull, pull.base.oid);
  pull.mergeability.testMerge = oid;
  if (oid) model.repository.hiddenRefs.set(`refs/pull/${pull.number}/merge`, oid);
  return oid;
}

/** Null where the branch rules ask for no review. Only the reviews of people who can write count. */
export function reviewDecision(model: Model, pull: Pull): 'APPROVED' | 'CHANGES_REQUESTED' | 'REVIEW_REQUIRED' | null {
  const needed = model.world.requiredApprovals ?? 0;
  if (needed === 0) return null;
  const verdicts = standingVerdicts(pull).filter(({ author }) => model.people.has(author, 'write'));
  if (verdicts.some(({ state }) => state === 'CHANGES_REQUESTED')) return 'CHANGES_REQUESTED';
  return verdicts.length >= needed ? 'APPROVED' : 'REVIEW_REQUIRED';
}

/** What the branch rules still ask for, in GitHub's words. */
export function unmetRule(model: Model, pull: Pull): string | undefined {
  const checks = latestChecks(model, pull.headOid);
  for (const name of model.world.requiredChecks ?? []) {
    const named = checks.filter((check) => check.name === name);
    const outcome = named.length === 0 ? 'missing' : outcomeOf(named);
    const words = { missing: 'expected', pending: 'in progress', failure: 'failing' };
    if (outcome !== 'success') return `Required status check "${name}" is ${words[outcome]}.`;
  }
  if ((reviewDecision(model, pull) ?? 'APPROVED') === 'APPROVED') return undefined;
  return `At least ${model.world.requiredApprovals} approving review is required by reviewers with write access.`;
}

export function mergeState(model: Model, pull: Pull): string {
  const mergeable = mergeability(model, pull);
  if (mergeable !== 'MERGEABLE') return mergeable === 'UNKNOWN' ? 'UNKNOWN' : 'DIRTY';
  if (pull.draft || unmetRule(model, pull)) return 'BLOCKED';
  return outcomeOf(latestChecks(model, pull.headOid)) === 'success' ? 'CLEAN' : 'UNSTABLE';
}
