import { orUnknown, type Tree } from '../../../map/tree.ts';
import { PLACEHOLDER_ACTION, USUAL_LENDER } from '../conventions.ts';
import type { Wishes } from './choices.ts';
import type { PlannedFile } from './files.ts';

/** An option that existing files stand in the way of. */
export interface Unapplied {
  option: string;
  paths: string[];
}

/** For each option, the wish when it is not given. */
const WITHOUT: Record<string, Partial<Wishes>> = {
  '--action': { action: PLACEHOLDER_ACTION },
  '--app': { app: undefined },
  '--committers': { committers: undefined },
  '--maintainers': { maintainers: undefined },
  '--preset': { preset: undefined },
  '--schedule-only': { scheduleOnly: undefined },
  '--default-branch': { defaultBranch: undefined },
  '--borrow': { borrow: USUAL_LENDER },
  '--shards': { shards: undefined },
  '--no-updates': { updates: true },
  '--no-backports': { backports: true },
};

function linesOf(text: unknown): Set<string> {
  const lines = typeof text === 'string' ? text.split('\n') : [];
  return new Set(lines.map((line) => line.replace(/(^|\s)#.*/, '').trim()).filter(Boolean));
}

/** Goes by the lines that the option changes, so that the user's other edits do not count. */
function reflects(actual: Set<string>, wanted: Set<string>, otherwise: Set<string>): boolean {
  const added = [...wanted].filter((line) => !otherwise.has(line));
  const removed = [...otherwise].filter((line) => !wanted.has(line));
  if (added.length > 0) return added.every((line) => actual.has(line));
  return removed.length === 0 || !removed.every((line) => actual.has(line));
}

export function unappliedOptions(tree: Tree, wishes: Wishes, filesOf: (wishes: Wishes) => PlannedFile[]): Unapplied[] {
  const wanted = filesOf(wishes);
  return Object.entries(WITHOUT).flatMap(([option, usual]) => {
    const paths = filesOf({ ...wishes, ...usual }).flatMap(({ path, text, existing }) => {
      if (!existing) return [];
      const file = wanted.find((each) => each.path === path);
      const actual = linesOf(orUnknown(() => tree.read(existing)));
      return file && reflects(actual, linesOf(file.text), linesOf(text)) ? [] : [existing];
    });
    return paths.length > 0 ? [{ option, paths }] : [];
  });
}
