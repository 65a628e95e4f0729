import { Refusal } from '../../errors.ts';
import type { MergeMethod } from '../../types.ts';
import type { Account } from '../account.ts';
import type { Model } from '../model.ts';
import type { BackgroundMerge, Stack } from '../records.ts';
import { isOpen, type Pull } from '../records.ts';
import type { Branch } from '../repository.ts';
import { hasQueue } from './mergeability.ts';
import { assertReady, enqueue, merge } from './merging.ts';

const MERGE_TAKES_MS = 2000;

export function stackOf(model: Model, pull: Pull): Stack | undefined {
  return model.stacks.find(({ pulls }) => pulls.includes(pull));
}

/** Puts it on top of the open pull request whose branch is its base. */
export function stack(model: Model, pull: Pull, by: Account): void {
  model.people.require(by, 'write', 'stack pull requests');
  const below = model.pulls.find((other) => isOpen(other) && other.head === pull.base);
  if (!below) throw new Refusal(422, `The base of #${pull.number} is not the branch of an open pull request`);
  const known = stackOf(model, below);
  if (known) known.pulls.push(pull);
  else model.stacks.push({ trunk: below.base, pulls: [below, pull] });
}

export function refuseIfStacked(model: Model, pull: Pull): void {
  if (!stackOf(model, pull)) return;
  throw new Refusal(
    422,
    'This pull request is part of a stack and must be merged using the asynchronous merge REST API.',
  );
}

function moveOnto(model: Model, pull: Pull, trunk: Branch): void {
  if (pull.base === trunk) return;
  model.record(pull, { type: 'AutomaticBaseChangeSucceededEvent', actor: model.bot });
  Object.assign(pull, { base: trunk, baseOid: trunk.oid });
}

/** Everything open below it in its stack goes first. */
function carryOut(model: Model, { pull, head, action, method, body }: BackgroundMerge): BackgroundMerge['result'] {
  const by = model.bot;
  const { trunk, pulls } = stackOf(model, pull) ?? { trunk: pull.base, pulls: [pull] };
  const isQueued = action === 'default' ? hasQueue(model, trunk) : action === 'merge_queue';
  if (isQueued && (method || body))
    throw new Refusal(422, 'Custom merge params are not supported when merging via a merge queue');
  assertReady(model, pull, { by, expectedHead: head });
  for (const each of pulls.slice(0, pulls.indexOf(pull) + 1).filter(({ state }) => state === 'open')) {
    moveOnto(model, each, trunk);
    (isQueued ? enqueue : merge)(model, each, { by, body, method: method?.toUpperCase() as MergeMethod | undefined });
  }
  if (isQueued) return { status: 'enqueued', details: { message: 'Pull request is in the merge queue.' } };
  const next = pulls.find(isOpen);
  if (next) moveOnto(model, next, trunk);
  return { status: 'merged', details: { message: 'Pull request was merged.', sha: pull.merged?.commit } };
}

export function finishBackgroundMerges(model: Model): void {
  for (const job of model.backgroundMerges.filter(({ result, due }) => !result && due <= model.clock.time)) {
    try {
      job.result = carryOut(model, job);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      job.result = { status: 'failed', details: { message: error.message } };
    }
  }
}

/** No rule is looked at until it runs. */
export function startBackgroundMerge(model: Model, wanted: Omit<BackgroundMerge, 'uuid' | 'due'>): BackgroundMerge {
  const uuid = `00000000-0000-4000-8000-${String(model.nextId()).padStart(12, '0')}`;
  const job = { ...wanted, uuid, due: model.clock.time + MERGE_TAKES_MS };
  model.backgroundMerges.push(job);
  return job;
}
