import type { Git } from '../git/git.ts';
import type { Identity } from '../git/objects.ts';
import { sameLeaf } from '../git/trees.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';

export const MOST_FILES = 3000;
export const MOST_COMMITS = 250;

export interface HistoryFilter {
  path?: string | null;
  since?: string | null;
  until?: string | null;
}

/** GitHub goes by the address alone, which anyone can write into a commit. */
export function accountOf(model: Model, { email }: Identity): Account | undefined {
  return model.people.withId(Number(/^(\d+)\+.*@users\.noreply\.github\.com$/.exec(email)?.[1]));
}

/** Newest first. */
export function history(git: Git, tip: string, { path, since, until }: HistoryFilter): string[] {
  return git.ancestry(tip).filter((oid) => {
    const { parents, committer } = git.read(oid);
    const time = Date.parse(committer.date);
    if ((since && time < Date.parse(since)) || (until && time > Date.parse(until))) return false;
    if (!path) return true;
    const entry = git.entry(oid, path);
    return parents.length > 0 ? parents.every((parent) => !sameLeaf(git.entry(parent, path), entry)) : !!entry;
  });
}

export function compare(git: Git, base: string, head: string): { status: string; ahead: string[]; behind: number } {
  const [ahead, behind] = [git.log(base, head), git.log(head, base).length];
  const status = ahead.length > 0 ? (behind > 0 ? 'diverged' : 'ahead') : behind > 0 ? 'behind' : 'identical';
  return { status, ahead, behind };
}
