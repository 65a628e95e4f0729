import type { Span } from '../../../../nix/language/syntax/ast.ts';

const HUNK = /^@@ -(\d+)(?:,(\d+))? \+.*\n?/m;
/** How far a hunk is looked for, in lines. */
const FURTHEST = 5000;

/** The branch may have moved since the patch was made, so its lines are found by their text. */
function place(lines: readonly string[], old: readonly string[], stated: number): number | undefined {
  for (let distance = 0; distance <= FURTHEST; distance++)
    for (const at of [stated - distance, stated + distance])
      if (old.every((line, index) => lines[at + index] === line)) return at;
  return undefined;
}

/** The parts of a text that a unified diff removes, and as empty spans the gaps where it only adds. */
export function changedSpans(text: string, patch: string): Span[] {
  const lines = text.split('\n');
  const starts = [0];
  for (const line of lines) starts.push((starts.at(-1) as number) + line.length + 1);
  const spans: Span[] = [];
  const [, ...parts] = patch.split(HUNK);
  for (let index = 0; index < parts.length; index += 3) {
    const body = (parts[index + 2] as string).split('\n').filter((line) => /^[ +-]/.test(line));
    const old = body.filter((line) => line[0] !== '+').map((line) => line.slice(1));
    // An empty range is numbered after the line before it.
    let at = place(lines, old, Number(parts[index]) - (old.length > 0 ? 1 : 0));
    if (at === undefined) continue;
    for (const [position, line] of body.entries()) {
      const start = starts[at] ?? text.length;
      if (line[0] === '-') spans.push({ start, end: start + line.length - 1 });
      else if (line[0] === '+' && body[position - 1]?.[0] !== '+') spans.push({ start, end: start });
      if (line[0] !== '+') at++;
    }
  }
  return spans;
}
