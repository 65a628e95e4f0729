import { oneLine } from '../plain-text.ts';
import type { RunReport } from './types.ts';

export function failuresOf({ pulls, stopped }: RunReport): string[] {
  const failures = pulls.flatMap(({ number, errors }) => errors.map((error) => `#${number}: ${error}`));
  return [...failures, ...(stopped ? [`Stopped early: ${stopped}`] : [])].map(oneLine);
}

export function describeRun(report: RunReport): string[] {
  const { pulls, requests, dryRun } = report;
  const changes = pulls.flatMap(({ number, changes }) =>
    changes.map((change) => oneLine(`#${number}: ${dryRun ? 'would ' : ''}${change}`)),
  );
  const totals = `Pull requests looked at: ${pulls.length}. Reads: ${requests.reads}. Writes: ${requests.writes}.`;
  return [...changes, ...failuresOf(report), dryRun ? `Dry run. ${totals}` : totals];
}
