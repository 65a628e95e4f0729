import { apply, type Pass } from '../../core/pass.ts';
import { failedWith, type GitHubError, Refusal } from '../../github/client/errors.ts';
import { remedyForMerge } from '../../github/client/remedies.ts';
import type { MergeMethod } from '../../github/repository/repository.ts';
import { arm, dequeue, disarm, land, type Manner, readFate } from '../../github/writes/merging.ts';
import {
  assertLowest,
  awaitLanding,
  landInBackground,
  needsBackgroundMerge,
  progress,
} from '../../github/writes/stacks.ts';
import { handedOver } from './rules/commands/open-commands.ts';
import { mayArm, type Ruling } from './rules/ruling.ts';
import { type Credits, wordCommitBody } from './wording/commit-message.ts';

/** Runs in which a merge may fail for a passing cause before its command is given up. */
export const MOST_TRIES = 5;

export function methodOf({ session, facts }: Pass): MergeMethod {
  const { method } = facts.config.merge;
  return method === 'auto' ? session.repository.mergeMethod : method;
}

function mannerOf(pass: Pass, credits: Credits): Manner {
  const { pull } = pass.facts;
  const method = methodOf(pass);
  if (method === 'rebase' || pull.queue !== 'none') return { method, body: undefined };
  return { method, body: wordCommitBody(pull, method, pass.session.repository.messageSources[method], credits) };
}

export type Landing =
  { kind: 'merged' | 'queued' | 'moved' } | { kind: 'failed'; cause: string; remedy?: string; isPassing: boolean };

async function askToLand(pass: Pass, manner: Manner): Promise<void> {
  const { client } = pass.session;
  const { pull, defaultBranch } = pass.facts;
  try {
    await apply(pass, land(pull, manner));
  } catch (error) {
    if (!needsBackgroundMerge(error)) throw error;
    await assertLowest(client, pull, defaultBranch);
    await awaitLanding(client, pull, () => apply(pass, landInBackground(pull, manner), progress));
  }
}

function failureOf({ facts }: Pass, error: GitHubError): Landing {
  if (!(error instanceof Refusal))
    return { kind: 'failed', cause: error.message, isPassing: error.kind === 'transient' };
  const remedy = remedyForMerge(error.remedy, error.kind === 'forbidden' && facts.pull.head.isFork);
  return { kind: 'failed', cause: error.reason, remedy, isPassing: false };
}

export async function tryToLand(pass: Pass, credits: Credits): Promise<Landing> {
  const { session, facts, report } = pass;
  try {
    await askToLand(pass, mannerOf(pass, credits));
    report.outcome = facts.pull.queue === 'none' ? 'merged' : 'queued';
  } catch (error) {
    if (!failedWith(error, 'rejected', 'forbidden', 'not-found', 'transient')) throw error;
    const fate = await readFate(session.client, facts.pull);
    if (fate === 'moved') return { kind: fate };
    if (fate === 'unchanged') return failureOf(pass, error);
    report.outcome = fate;
  }
  return { kind: report.outcome };
}

/** Takes back a merge that was left to GitHub, unless some command still stands behind it. */
export async function standDown(pass: Pass, rulings: Ruling[]): Promise<void> {
  const { facts, report } = pass;
  const place = report.outcome ? undefined : handedOver(facts);
  try {
    // An unreadable team proves nothing against what was queued while it could be read.
    if (place === 'queue' && !rulings.some(({ kind }) => kind === 'queued' || kind === 'blocked')) {
      await apply(pass, dequeue(facts.pull));
    }
    if (place === 'auto-merge' && !rulings.some((ruling) => ruling.kind === 'queued' || mayArm(facts, ruling))) {
      await apply(pass, disarm(facts.pull));
    }
  } catch (error) {
    if (!failedWith(error, 'rejected', 'forbidden', 'not-found')) throw error;
    report.errors.push(error.message);
  }
}

/** False where GitHub refuses, as it does unless a branch rule is unmet. We then do the waiting ourselves. */
export async function tryToArm(pass: Pass, credits: Credits): Promise<boolean> {
  try {
    await apply(pass, arm(pass.facts.pull, mannerOf(pass, credits)));
    return true;
  } catch (error) {
    if (!failedWith(error, 'rejected', 'forbidden')) throw error;
    return false;
  }
}
