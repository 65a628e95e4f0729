import type { Edit } from '../../../facts/history.ts';

function leadsThrough(steps: readonly Edit[], whole: Edit | undefined): boolean {
  const start = whole ? whole.from : steps[0]?.from;
  const states = [start, ...steps.map(({ to }) => to)];
  return steps.every(({ from }, index) => from === states[index]) && states.at(-1) === (whole ? whole.to : start);
}

/**
 * The paths that a rebase may leave otherwise than a merge of the `whole` change would. It replays `steps`, the edits
 * of each commit that is no merge, in order. They must add up to the whole; and where a path takes several steps, the
 * base must have left it alone, since git skips a step that the base has taken and still applies the one that undoes it.
 */
export function unreplayable(
  whole: readonly Edit[],
  steps: readonly Edit[],
  onBase: ReadonlyMap<string, string | undefined>,
): string[] {
  const paths = new Set([...whole, ...steps].map(({ path }) => path));
  return [...paths].filter((path) => {
    const own = steps.filter((step) => step.path === path);
    const net = whole.find((edit) => edit.path === path);
    return !leadsThrough(own, net) || (own.length > 1 && onBase.get(path) !== own[0]?.from);
  });
}
