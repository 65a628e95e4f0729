import { readNote, writeNote } from '../../core/head-notes.ts';
import type { Pass } from '../../core/pass.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import { readPersonsPush } from '../../github/pulls/triage-reads.ts';
import type { LabelRuling } from './rules/labels/changes.ts';
import { hasUnexplainedUpdate, staleCutoff } from './rules/labels/stale.ts';
import { hingesOnPush, isIdle } from './rules/pings/idle.ts';

// When a person last pushed. GitHub's log costs a request, so it is read only where it decides something.

const KEY = 'pushed';
const PUSHED = 'A person last pushed: ';

// The pings and the labels both ask, and the snapshot does not show what the first of them learned.
const learned: WeakMap<Pull, number> = new WeakMap();

/** Undefined until the log has been read for this head, and 0 where it shows no push by a person. */
export function knownPush(facts: Facts): number | undefined {
  const note = readNote(facts, KEY);
  return note === undefined ? learned.get(facts.pull) : Date.parse(note.slice(PUSHED.length)) || 0;
}

async function readPush(pass: Pass, isWorthNoting: (pushedAt: number) => boolean): Promise<number> {
  const { session, facts } = pass;
  const pushedAt = (await readPersonsPush(session.client, facts.pull.head, facts.botLogin)) ?? 0;
  learned.set(facts.pull, pushedAt);
  if (isWorthNoting(pushedAt)) {
    await writeNote(pass, KEY, PUSHED + (pushedAt ? new Date(pushedAt).toISOString() : 'not recorded'));
  }
  return pushedAt;
}

/** Reads the log where it could overturn a finding of staleness. */
export async function observePush(pass: Pass, stale: LabelRuling | undefined): Promise<number | undefined> {
  const { facts } = pass;
  const cutoff = staleCutoff(facts);
  if (!stale?.holds || facts.pull.updatedAt <= cutoff || knownPush(facts) !== undefined) return undefined;
  if (stale.change !== 'add' && !hasUnexplainedUpdate(facts)) return undefined;
  // Once the label is added, it answers the question by itself.
  return readPush(pass, (pushedAt) => stale.change !== 'add' || pushedAt > cutoff);
}

/** Reads the log where it alone can allow the pings that are due. Returns whether it did. */
export async function observePushForPings(pass: Pass): Promise<boolean> {
  const { facts } = pass;
  if (knownPush(facts) !== undefined || !hingesOnPush(facts)) return false;
  // Once they are sent, nobody asks again.
  await readPush(pass, (pushedAt) => isIdle(facts, pushedAt));
  return true;
}
