/** A note is a comment. A warning requests changes. An error also fails the checks, and so stops a merge. */
export const LEVELS = ['note', 'warning', 'error'] as const;
export type Level = (typeof LEVELS)[number];
export type Setting = Level | 'off';

export interface Problem {
  /** What is at fault, in words that survive a rebase. A person's dismissal covers exactly the ids it was shown. */
  id: string;
  level: Level;
  /** Markdown: the cause and its fix. Pass text from the pull request through `code`. */
  text: string;
}

/** All that one check has to say, which becomes one review. */
export interface Finding {
  title: string;
  problems: Problem[];
  /** Markdown, shown once below the problems. */
  advice?: string;
  /** Commits to other branches may fix it, so it is looked at again when they move. */
  mayPass?: boolean;
}

/** Empty when the rule is off. */
export function problem(setting: Setting, id: string, text: string): Problem[] {
  return setting === 'off' ? [] : [{ id, level: setting, text }];
}

/** Undefined when there is no problem. */
export function findingOf(title: string, problems: Problem[], advice?: string): Finding | undefined {
  return problems.length > 0 ? { title, problems, advice } : undefined;
}

export function levelOf({ problems }: Finding): Level {
  return LEVELS.findLast((level) => problems.some((each) => each.level === level)) ?? 'note';
}

export function atMost(setting: Setting, ceiling: Level): Setting {
  return setting !== 'off' && LEVELS.indexOf(setting) > LEVELS.indexOf(ceiling) ? ceiling : setting;
}
