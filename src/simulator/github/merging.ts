import { record } from './changes.ts';
import { Refusal } from './errors.ts';
import { BOT, type Model, type PullState } from './model.ts';

export type MergeMethod = 'MERGE' | 'SQUASH' | 'REBASE';

function conflicts(model: Model, pull: PullState): boolean {
  return model.git.mergedTree(model.baseOf(pull), pull.head.oid) === undefined;
}

/** Asking starts the computation, so the first answer after either side moves is UNKNOWN. */
export function mergeability(model: Model, pull: PullState): 'UNKNOWN' | 'MERGEABLE' | 'CONFLICTING' {
  const pair = `${model.baseOf(pull)} ${pull.head.oid}`;
  const known = pull.mergeabilityAsked === pair && pull.state !== 'merged';
  pull.mergeabilityAsked = pair;
  if (!known) return 'UNKNOWN';
  return conflicts(model, pull) ? 'CONFLICTING' : 'MERGEABLE';
}

function assertMergeable(model: Model, pull: PullState, expectedHead: string | undefined): void {
  if (pull.state !== 'open') throw new Refusal(422, `Pull request is already ${pull.state}`);
  if (pull.draft) throw new Refusal(422, 'Pull request is still a draft');
  if (expectedHead !== undefined && expectedHead !== pull.head.oid) {
    throw new Refusal(409, 'Head branch was modified. Review and try the merge again.');
  }
  if (conflicts(model, pull)) throw new Refusal(405, 'Pull request is not mergeable: it conflicts with its base');
}

function land(model: Model, pull: PullState, method: MergeMethod): void {
  const { git, now: date } = model;
  const [base, head] = [pull.base.oid, pull.head.oid];
  const whole = { oid: head, message: `${pull.title} (#${pull.number})` };
  let tip = base;
  for (const { oid, message } of method === 'REBASE' ? git.log(base, head) : [whole]) {
    const tree = git.mergedTree(base, oid);
    if (tree === undefined) throw new Refusal(405, 'This branch cannot be rebased: one of its commits conflicts');
    tip = git.commit({ parents: method === 'MERGE' ? [tip, head] : [tip], tree, message, date });
  }
  model.move(pull.base, tip, BOT);
  model.queue.delete(pull);
  pull.state = 'merged';
  pull.baseAtMerge = base;
  pull.updatedAt = date;
}

export function merge(model: Model, pull: PullState, expectedHead: string | undefined, method: MergeMethod): void {
  if (model.world.mergeQueue) throw new Refusal(405, 'Changes must be made through the merge queue');
  assertMergeable(model, pull, expectedHead);
  land(model, pull, method);
}

export function enqueue(model: Model, pull: PullState, expectedHead: string | undefined): void {
  if (!model.world.mergeQueue) throw new Refusal(422, `The branch ${pull.base.name} has no merge queue`);
  assertMergeable(model, pull, expectedHead);
  model.queue.add(pull);
  pull.state = 'queued';
  pull.updatedAt = model.now;
}

export function leaveQueue(model: Model, pull: PullState, actor: string): void {
  if (!model.queue.delete(pull)) return;
  pull.state = 'open';
  record(model, pull, { type: 'RemovedFromMergeQueueEvent', actor });
}

/** In order of entry: one that still waits for its checks holds up those behind it on the same branch. */
export function settleQueue(model: Model): void {
  const waiting = new Set<string>();
  for (const pull of [...model.queue]) {
    const checks = model.checks.get(pull.head.oid) ?? [];
    const latest = [...new Map(checks.map((check) => [`${check.workflow}/${check.name}`, check.result])).values()];
    if (latest.includes('failure') || conflicts(model, pull)) leaveQueue(model, pull, BOT);
    else if (latest.includes('pending')) waiting.add(pull.base.name);
    else if (!waiting.has(pull.base.name)) land(model, pull, 'MERGE');
  }
}
