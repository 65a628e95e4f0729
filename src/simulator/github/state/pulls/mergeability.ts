import type { MergeMethod } from '../../types.ts';
import { latestChecks, outcomeOf } from '../checks.ts';
import type { Model } from '../model.ts';
import { isOpen, type Pull } from '../records.ts';
import type { Branch } from '../repository.ts';
import { isBehind, isFromRequiredApp } from './branch-rules.ts';
import { standingVerdicts } from './reviews.ts';

const TEST_MERGE_LIFE_MS = 12 * 3_600_000;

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

/** How the merge queue lands its entries. */
export function queueMethod({ world }: Model): MergeMethod {
  const { mergeMethods: allowed = ['merge'] } = world;
  return (world.queueMethod ?? allowed[0] ?? 'merge').toUpperCase() as MergeMethod;
}

function trialMerge(model: Model, { base, headOid }: Pull): string {
  const tree = model.git.mergedTree(base.oid, headOid);
  const author = model.identity(model.people.mergeQueue);
  return model.git.commit({ parents: [base.oid, headOid], tree, message: `Merge ${headOid} into ${base.oid}`, author });
}

/**
 * The commit with which GitHub tested whether the pull request can merge. It is made anew only after a push, for a new
 * merge base, or at 12 hours of age, so its first parent is often not the base's tip.
 */
export function testMerge(model: Model, pull: Pull): string | undefined {
  if (!isOpen(pull)) return undefined;
  const { time } = model.clock;
  const key = [pull.headOid, ...model.git.mergeBases(pull.base.oid, pull.headOid)].join();
  const known = pull.testMerge;
  const isCurrent = known?.key === key && !(known.isMade && time - known.since > TEST_MERGE_LIFE_MS);
  const merge = isCurrent ? known : { key, since: time, isMade: false, oid: known?.oid };
  pull.testMerge = merge;
  if (mergeability(model, pull) !== 'MERGEABLE') return undefined;
  if (!merge.isMade) {
    if (time - merge.since < (model.world.testMergeMinutes ?? 0) * 60_000) return undefined;
    const oid = trialMerge(model, pull);
    pull.testMerge = { key, since: time, isMade: true, oid };
    model.repository.hiddenRefs.set(`refs/pull/${pull.number}/merge`, oid);
  }
  return pull.testMerge.oid;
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
    const named = checks.filter((check) => check.name === name && isFromRequiredApp(model, check));
    const outcome = named.length === 0 ? 'missing' : outcomeOf(named);
    const words = { missing: 'expected', pending: 'in progress', failure: 'failing' };
    if (outcome !== 'success') return `Required status check "${name}" is ${words[outcome]}.`;
  }
  if (isBehind(model, pull) && !hasQueue(model, pull.base))
    return 'Head branch is not up to date with the base branch.';
  if (model.world.requireResolved && pull.threads?.some(({ isResolved }) => !isResolved)) {
    return 'A conversation must be resolved before this pull request can be merged.';
  }
  if ((reviewDecision(model, pull) ?? 'APPROVED') === 'APPROVED') return undefined;
  return `At least ${model.world.requiredApprovals} approving review is required by reviewers with write access.`;
}

export function mergeState(model: Model, pull: Pull): string {
  const mergeable = mergeability(model, pull);
  if (mergeable !== 'MERGEABLE') return mergeable === 'UNKNOWN' ? 'UNKNOWN' : 'DIRTY';
  if (isBehind(model, pull)) return 'BEHIND';
  if (pull.draft || unmetRule(model, pull)) return 'BLOCKED';
  return outcomeOf(latestChecks(model, pull.headOid)) === 'success' ? 'CLEAN' : 'UNSTABLE';
}
