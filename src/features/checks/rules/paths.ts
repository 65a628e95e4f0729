import picomatch from 'picomatch';
import { isBranchMerge } from '../../../facts/branches.ts';
import { codeList } from '../../../facts/markdown.ts';
import type { ProposedChange } from './change.ts';
import { type Finding, findingOf, problem } from './finding.ts';

const matchers = new WeakMap<readonly string[], (path: string) => boolean>();

export function pathsMatching(paths: readonly string[], globs: readonly string[]): string[] {
  const matches = matchers.get(globs) ?? picomatch([...globs], { dot: true });
  matchers.set(globs, matches);
  return paths.filter((path) => matches(path));
}

/** A merge between development branches carries only what was checked on its way into the first. */
export function isNewWork(change: ProposedChange): boolean {
  return !isBranchMerge(change, change.config, change.defaultBranch);
}

export function isPersonsWork(change: ProposedChange): boolean {
  return isNewWork(change) && !change.author?.isBot;
}

export function remindersFinding({ config, paths }: ProposedChange): Finding | undefined {
  const problems = config.checks.reminders.flatMap(({ paths: globs, message }) => {
    const touched = pathsMatching(paths, globs);
    return touched.length > 0 ? problem('note', message, `For ${codeList(touched)}:\n\n${message}`) : [];
  });
  return findingOf('A reminder', problems);
}
