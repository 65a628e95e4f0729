import { Refusal } from '../../errors.ts';
import { rebase } from '../../git/rebase.ts';
import type { MergeMethod, Settled } from '../../types.ts';
import type { Account } from '../account.ts';
import { moveBranch } from '../branches.ts';
import { latestChecks, outcomeOf } from '../checks.ts';
import type { Model } from '../model.ts';
import { isOpen, type Pull, type QueueEntry } from '../records.ts';
import type { Branch } from '../repository.ts';
import { emit, emitItem } from '../webhooks.ts';
import { conflicts, hasQueue, queueMethod, unmetRule } from './mergeability.ts';
import { disarm, leaveQueue } from './withdraw.ts';

const QUEUE_TIMEOUT_MS = 3_600_000;

export interface MergeRequest {
  by: Account;
  expectedHead?: string;
  method?: MergeMethod;
  headline?: string;
  body?: string;
}

export function allowsMethod({ world }: Model, method: MergeMethod): boolean {
  return world.mergeMethods?.some((allowed) => allowed.toUpperCase() === method) ?? true;
}

export function assertReady(model: Model, pull: Pull, { by, expectedHead }: MergeRequest): void {
  model.permit(by, 'contents');
  model.people.require(by, 'write', 'merge');
  if (pull.state !== 'open') throw new Refusal(405, `Pull request is already ${pull.state}`);
  if (pull.draft) throw new Refusal(405, 'Pull request is still a draft');
  if (expectedHead !== undefined && expectedHead !== pull.headOid) {
    throw new Refusal(409, 'Head branch was modified. Review and try the merge again.');
  }
}

function assertMergeable(model: Model, pull: Pull, request: MergeRequest): void {
  assertReady(model, pull, request);
  if (conflicts(model, pull)) throw new Refusal(405, 'Pull request is not mergeable: it conflicts with its base');
  const unmet = unmetRule(model, pull);
  if (unmet) throw new Refusal(405, `Repository rule violations found: ${unmet}`);
  if (pull.head.repository === model.repository) return;
  // A fork that is merely behind a change to a workflow counts as changing it.
  const differing = [...model.filesOf(pull), ...model.git.changes(pull.headOid, pull.base.oid)];
  if (differing.some(({ path }) => path.startsWith('.github/workflows/'))) model.permit(request.by, 'workflows');
}

function assertMethod(model: Model, method: MergeMethod): void {
  const names = { MERGE: 'Merge commits', SQUASH: 'Squash merges', REBASE: 'Rebase merges' };
  if (!allowsMethod(model, method)) throw new Refusal(405, `${names[method]} are not allowed on this repository.`);
}

/** What the base's tip would become; undefined if the method meets a conflict. */
function landing(model: Model, pull: Pull, { by, method, headline, body }: MergeRequest): string | undefined {
  const [base, head] = [pull.base.oid, pull.headOid];
  const tree = model.git.mergedTree(base, head);
  if (tree === undefined) return undefined;
  if (method === 'REBASE') return rebase(model.git, base, head, model.identity(by));
  return model.git.commit({
    parents: method === 'SQUASH' ? [base] : [base, head],
    tree,
    message: `${headline ?? `${pull.title} (#${pull.number})`}\n\n${body ?? ''}`,
    author: model.identity(method === 'SQUASH' ? pull.author : by),
    committer: model.identity(by),
  });
}

function land(model: Model, pull: Pull, request: MergeRequest, sender: Account): void {
  const { by } = request;
  const commit = landing(model, pull, request);
  if (commit === undefined) throw new Refusal(405, "This branch can't be rebased");
  leaveQueue(model, pull, sender, 'MERGE');
  const ending = { state: 'merged', merged: { by, commit }, closedAt: model.now, autoMerge: undefined } as const;
  Object.assign(pull, ending, { baseOid: pull.base.oid });
  model.people.contributors.add(pull.author);
  moveBranch(model, pull.base, commit, by);
  model.record(pull, { type: 'MergedEvent', actor: by, after: commit });
  model.record(pull, { type: 'ClosedEvent', actor: by });
  emitItem(model, pull, sender, { action: 'closed' });
}

export function merge(model: Model, pull: Pull, request: MergeRequest): void {
  if (hasQueue(model, pull.base)) throw new Refusal(405, 'Changes must be made through the merge queue');
  assertMergeable(model, pull, request);
  assertMethod(model, request.method ?? 'MERGE');
  land(model, pull, request, request.by);
  model.did(request.by, pull, 'merged');
}

/** An entry that a workflow's own token made starts no run, so its checks never report. */
function startsChecks(model: Model, { by }: QueueEntry): boolean {
  return by !== model.bot || model.world.token !== 'workflow';
}

function joinQueue(model: Model, pull: Pull, by: Account): void {
  const { base } = pull;
  const commit = landing(model, pull, { by: model.people.mergeQueue, method: queueMethod(model) });
  const entry = { by, at: model.now, commit: commit ?? pull.headOid };
  model.queue.set(pull, entry);
  pull.state = 'queued';
  pull.autoMerge = undefined;
  model.record(pull, { type: 'AddedToMergeQueueEvent', actor: by });
  emitItem(model, pull, by, { action: 'enqueued' });
  const head_ref = `refs/heads/gh-readonly-queue/${base.name}/pr-${pull.number}-${base.oid}`;
  const merge_group = { head_sha: entry.commit, head_ref, base_sha: base.oid, base_ref: `refs/heads/${base.name}` };
  emit(model, 'merge_group', by, { action: 'checks_requested', merge_group });
}

export function enqueue(model: Model, pull: Pull, request: MergeRequest): void {
  if (!hasQueue(model, pull.base)) throw new Refusal(422, `The branch ${pull.base.name} has no merge queue`);
  assertMergeable(model, pull, request);
  joinQueue(model, pull, request.by);
  model.did(request.by, pull, 'added to the merge queue');
}

export function dequeue(model: Model, pull: Pull, actor: Account, reason: string = 'MANUAL'): void {
  model.permit(actor, 'contents');
  model.people.require(actor, 'write', 'change the merge queue');
  if (pull.state !== 'queued') throw new Refusal(422, `#${pull.number} is not in the merge queue`);
  leaveQueue(model, pull, actor, reason);
  model.did(actor, pull, 'removed from the merge queue');
}

/** The head is checked only now, not when the merge happens. With a queue, what is ready goes straight into it. */
export function enableAutoMerge(model: Model, pull: Pull, request: MergeRequest): void {
  const { by, method = 'MERGE', headline, body } = request;
  assertReady(model, pull, request);
  if (!model.world.autoMerge) throw new Refusal(422, 'Auto merge is not allowed for this repository');
  const isQueued = hasQueue(model, pull.base);
  if (!isQueued) assertMethod(model, method);
  if (!unmetRule(model, pull) && !conflicts(model, pull)) {
    const status = outcomeOf(latestChecks(model, pull.headOid)) === 'success' ? 'clean' : 'unstable';
    if (!isQueued) throw new Refusal(422, `Pull request is in ${status} status`);
    enqueue(model, pull, request);
    return;
  }
  pull.autoMerge = { by, at: model.now, method: isQueued ? 'MERGE' : method, headline, body };
  const types = { MERGE: 'AutoMergeEnabledEvent', SQUASH: 'AutoSquashEnabledEvent', REBASE: 'AutoRebaseEnabledEvent' };
  model.record(pull, { type: types[pull.autoMerge.method], actor: by });
  model.did(by, pull, 'enabled auto-merge');
  emitItem(model, pull, by, { action: 'auto_merge_enabled' });
}

export function disableAutoMerge(model: Model, pull: Pull, actor: Account): void {
  model.permit(actor, 'contents');
  if (actor !== pull.author) model.people.require(actor, 'write', 'disable auto-merge');
  if (!pull.autoMerge) throw new Refusal(422, "Can't disable auto-merge for this pull request.");
  disarm(model, pull, actor, 'Manually disabled by user');
  model.did(actor, pull, 'disabled auto-merge');
}

function fireAutoMerge(model: Model, pull: Pull): void {
  const armed = pull.autoMerge;
  if (!armed || !isOpen(pull) || unmetRule(model, pull) || conflicts(model, pull)) return;
  if (hasQueue(model, pull.base)) joinQueue(model, pull, armed.by);
  else if (landing(model, pull, armed)) land(model, pull, armed, armed.by);
}

/** Auto-merge fires, then the queue moves: an entry that waits for its checks holds up those behind it. */
export function settle(model: Model, queueTakes: number = 0): Settled[] {
  const queue = model.people.mergeQueue;
  const entries = [...model.queue];
  const states = new Map(
    model.pulls.filter((pull) => pull.autoMerge ?? model.queue.has(pull)).map((pull) => [pull, pull.state]),
  );
  for (const pull of states.keys()) fireAutoMerge(model, pull);
  const waiting = new Set<Branch>();
  for (const [pull, entry] of entries) {
    const reported = outcomeOf([pull.headOid, entry.commit].flatMap((oid) => latestChecks(model, oid)));
    const outcome = reported === 'success' && !startsChecks(model, entry) ? 'pending' : reported;
    const waited = model.clock.time - Date.parse(entry.at);
    const isBuilding =
      waited < queueTakes && latestChecks(model, entry.commit).every(({ creator }) => creator === model.bot);
    const request = { by: entry.by, method: queueMethod(model) };
    if (outcome === 'failure') leaveQueue(model, pull, queue, 'CI_FAILURE');
    else if (!landing(model, pull, request)) leaveQueue(model, pull, queue, 'MERGE_CONFLICT');
    else if (outcome === 'pending' && waited >= QUEUE_TIMEOUT_MS) leaveQueue(model, pull, queue, 'CI_TIMEOUT');
    else if (outcome === 'pending' || isBuilding) waiting.add(pull.base);
    else if (!waiting.has(pull.base)) land(model, pull, request, queue);
  }
  return [...states.keys()]
    .filter((pull) => pull.state !== states.get(pull))
    .map((pull) => ({ number: pull.number, state: pull.state, wasArmed: states.get(pull) === 'open' }));
}
