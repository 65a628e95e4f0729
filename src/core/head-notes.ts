import type { Facts } from '../facts/facts.ts';
import { failedWith } from '../github/client/errors.ts';
import { setNote } from '../github/writes/notes.ts';
import { apply, type Pass } from './pass.ts';
import type { Session } from './session.ts';

// A note is a small fact about one head, such as "its artifact was read", kept as a commit status. It arrives with
// the pull request's checks at no cost, and a push forgets it. It may spare work, but must never grant anything.

/** GitHub's limit for a status' description. */
export const LONGEST_NOTE = 140;

const unable = new WeakSet<Session>();

/** Believed only from the bot's own account. */
export function readNote({ pull }: Pick<Facts, 'pull'>, key: string): string | undefined {
  return pull.notes.get(key);
}

/** False when it was not kept, for want of room or of the `statuses: write` permission: the work is then done again. */
export async function writeNote(pass: Pass, key: string, text: string): Promise<boolean> {
  const { session, facts } = pass;
  if (readNote(facts, key) === text) return true;
  if (unable.has(session) || text.length > LONGEST_NOTE) return false;
  try {
    await apply(pass, setNote(facts.pull.head.commit, key, text));
    return true;
  } catch (error) {
    if (!failedWith(error, 'forbidden', 'not-found', 'rejected')) throw error;
    // "Rejected" is about this commit alone, which holds 1,000 statuses of a name at most.
    if (error.kind !== 'rejected') unable.add(session);
    return false;
  }
}
