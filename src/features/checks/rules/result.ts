import type { Result } from '../../../facts/verdicts.ts';

// The checks' result is one commit status, whose description also remembers what was checked. Pull requests can
// share a head, so each has an entry of its own there.

const WORDS: Record<Result, string> = {
  success: 'Passed.',
  failure: "Failed: see upkeep's reviews.",
  pending: 'Not finished.',
};
const ENTRY = /#\d+:\w+:(?:success|failure|pending)/g;
const OTHERS_KEPT = 2;

export interface Entry {
  /** Stands for everything that the result rests on. */
  stamp: string;
  result: Result;
}

export function readEntry(description: string | undefined, number: number): Entry | undefined {
  const entry = description?.match(ENTRY)?.find((each) => each.startsWith(`#${number}:`));
  const [, stamp, result] = entry?.split(':') ?? [];
  return stamp ? { stamp, result: result as Result } : undefined;
}

export function describeResult(result: Result): string {
  return WORDS[result];
}

/** Undefined when the status can stay. A pass never overwrites another pull request's failure twice. */
export function nextDescription(description: string | undefined, number: number, entry: Entry): string | undefined {
  const noted = readEntry(description, number);
  const isHidden = entry.result !== 'success' && description?.startsWith(WORDS.success);
  if (noted?.stamp === entry.stamp && noted.result === entry.result && !isHidden) return undefined;
  const others = (description?.match(ENTRY) ?? []).filter((each) => !each.startsWith(`#${number}:`));
  return [WORDS[entry.result], `#${number}:${entry.stamp}:${entry.result}`, ...others.slice(0, OTHERS_KEPT)].join(' ');
}
