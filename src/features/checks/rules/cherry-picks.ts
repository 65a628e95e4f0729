import { diffArrays } from 'diff';
import type { FilePatch } from '../../../facts/history.ts';
import { code } from '../../../facts/markdown.ts';
import { fenced } from '../wording/review.ts';
import type { ProposedCommit } from './change.ts';
import { atMost, type Problem, problem, type Setting } from './finding.ts';

const LONGEST_DIFFERENCE = 10_000;
/** Beyond this many differing lines, an exact comparison is slow and nobody would read it. */
const MOST_EDITS = 2000;

/** What is known of one commit to a stable branch. */
export type Provenance =
  | { kind: 'excused'; reason: string }
  | { kind: 'uncited' }
  | { kind: 'stray' | 'uncompared'; original: string }
  | { kind: 'picked'; original: string; difference: string };

export function excuseIn(message: string): string | undefined {
  return /^Not-cherry-picked-because:[ \t]*(\S.*)/im.exec(message)?.[1]?.trim();
}

/** A commit that was picked twice cites two; the last is its own original. */
export function originalIn(message: string): string | undefined {
  const cited = message.split('\n').flatMap((line) => {
    const at = line.search(/cherry/i);
    return (at >= 0 && /\b[0-9a-f]{40}\b/.exec(line.slice(at))?.[0]) || [];
  });
  return cited.at(-1);
}

function squeeze(line: string): string {
  return line.replace(/\s/g, '');
}

function differingLines(original: string[], picked: string[]): string[] {
  const parts = diffArrays(original.map(squeeze), picked.map(squeeze), { maxEditLength: MOST_EDITS });
  if (!parts) return ['  (too many differences to show)'];
  const [left, right] = [[...original], [...picked]];
  return parts.flatMap(({ added, removed, value: { length } }) => {
    const [gone, come] = [left.splice(0, added ? 0 : length), right.splice(0, removed ? 0 : length)];
    return removed ? gone.map((line) => `- ${line}`) : added ? come.map((line) => `+ ${line}`) : [];
  });
}

/** A diff of two diffs, as `git range-diff` gives. Context, line numbers and white space do not count. */
export function differenceBetween(original: readonly FilePatch[], picked: readonly FilePatch[]): string {
  const [before, after] = [original, picked].map(
    (patches) => new Map(patches.map(({ path, lines }) => [path, lines.filter((line) => squeeze(line).length > 1)])),
  );
  const paths = new Set([...original, ...picked].map(({ path }) => path));
  const text = [...paths]
    .flatMap((path) => {
      const lines = differingLines(before?.get(path) ?? [], after?.get(path) ?? []);
      return lines.length > 0 ? [`@@ ${path}`, ...lines] : [];
    })
    .join('\n');
  return text.length > LONGEST_DIFFERENCE ? `${text.slice(0, LONGEST_DIFFERENCE)}\n… (cut here)` : text;
}

export function cherryPickProblems(setting: Setting, { subject }: ProposedCommit, found: Provenance): Problem[] {
  function say(level: Setting, detail: string, text: string): Problem[] {
    return problem(level, `${found.kind} ${subject} ${detail}`, `${code(subject)} ${text}`);
  }
  const warning = atMost(setting, 'warning');
  switch (found.kind) {
    case 'excused':
      return say(atMost(setting, 'note'), '', `is not a cherry-pick, so it needs a full review: ${code(found.reason)}`);
    case 'uncited':
      return say(
        warning,
        '',
        'names no commit that it was cherry-picked from. Please land the change on a development branch first and ' +
          'pick it with `git cherry-pick -x`, or add a line `Not-cherry-picked-because: <reason>` to its message.',
      );
    case 'stray':
      return say(
        setting,
        found.original,
        `was cherry-picked from ${found.original}, which is on no development branch. Please wait until the original ` +
          'is merged, then pick the merged commit with `git cherry-pick -x`.',
      );
    case 'uncompared':
      return say(warning, found.original, `was not compared with its original ${found.original}: there are too many.`);
    case 'picked':
      if (found.difference === '') return [];
      return say(
        warning,
        found.difference,
        `differs from ${found.original}, which it was cherry-picked from. That is fine where a conflict was resolved; ` +
          'otherwise please pick it again. In the first column, `-` is only in the original and `+` only here:\n\n' +
          fenced(found.difference, 'diff'),
      );
  }
}
