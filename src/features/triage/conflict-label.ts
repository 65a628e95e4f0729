import { readNote, writeNote } from '../../core/head-notes.ts';
import type { Pass } from '../../core/pass.ts';
import { isPerson } from '../../facts/actors.ts';
import { readEarlierNotes } from '../../github/pulls/triage-reads.ts';
import { labelEvents } from './rules/labels/changes.ts';

// GitHub keeps no history of conflicts. While the label is a person's, what we see of them is noted on each head.

const KEY = 'conflict';

function noteOf(conflicts: boolean, since: number): string {
  return `It ${conflicts ? 'conflicted' : 'merged cleanly'} after the label's change of ${new Date(since).toISOString()}`;
}

/** Whether a conflict has come or gone since a person last set or removed its label, which is then out of date. */
export async function hasConflictChanged(pass: Pass): Promise<boolean> {
  const { pull, config, botLogin } = pass.facts;
  const { conflicts } = pull;
  const last = labelEvents(pull, config.labels.mergeConflict).at(-1);
  if (conflicts === undefined || !last || !isPerson(last.actor, botLogin)) return false;
  const isSet = last.kind === 'labeled';
  const [seen, opposite] = [noteOf(conflicts, last.at), noteOf(!conflicts, last.at)];
  const noted = readNote(pass.facts, KEY);
  if (conflicts !== isSet && noted !== seen) {
    if (noted === opposite) return true;
    const wasPushed = [...pull.commits, ...pull.timeline.filter(({ kind }) => kind === 'force-pushed')].some(
      ({ at }) => at > last.at,
    );
    if (!wasPushed && !isSet) return false;
    const earlier = wasPushed ? await readEarlierNotes(pass.session.client, pull.number, KEY, botLogin) : [seen];
    // Where we saw nothing before the push, whoever set the label is taken to have been right.
    if (earlier.includes(opposite) || (isSet && !earlier.includes(seen))) return true;
  }
  await writeNote(pass, KEY, seen);
  return false;
}
