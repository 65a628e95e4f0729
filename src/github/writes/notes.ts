import type { CiResult, Pull } from '../../facts/facts.ts';
import type { Call } from '../client/client.ts';

export const NOTE_PREFIX = 'upkeep/';

export function setNote(commit: string, key: string, text: string): Call {
  return {
    doing: `note "${text}" on ${commit.slice(0, 7)}`,
    request: 'POST /repos/{owner}/{repo}/statuses/{sha}',
    parameters: { sha: commit, state: 'success', context: NOTE_PREFIX + key, description: text },
  };
}

/** Notes are taken out of the checks: being green, one would pass for "CI has reported". */
export function splitNotes(all: readonly CiResult[], botLogin: string): Pick<Pull, 'ciResults' | 'notes'> {
  const ciResults: CiResult[] = [];
  const notes = new Map<string, string>();
  for (const check of all) {
    const isNote =
      check.workflow === undefined && check.name.startsWith(NOTE_PREFIX) && check.creator?.login === botLogin;
    if (isNote) notes.set(check.name.slice(NOTE_PREFIX.length), check.description ?? '');
    else ciResults.push(check);
  }
  return { ciResults, notes };
}
