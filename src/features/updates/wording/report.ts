import { list } from '../../../facts/markdown.ts';
import type { Entry } from '../dashboard/data.ts';
import type { ProposalReport } from '../proposals/types.ts';

// These lines hold text that strangers wrote; whoever shows them escapes it for their medium.

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function describeEntry({ name, from, to, status, pull, reason }: Entry): string {
  const state = `${status === 'open' ? 'proposed' : status}${pull ? ` in #${pull}` : ''}`;
  return `${name} ${from ?? '?'}${to ? ` -> ${to}` : ''}: ${state}${reason ? `: ${reason}` : ''}`;
}

function describeChanges({ changes, dryRun }: ProposalReport): string[] {
  return changes.map(({ subject, change }) => `${subject}: ${dryRun ? 'would ' : ''}${change}`);
}

export function wordScriptsBesideToken(names: readonly string[]): string {
  return `This run starts update scripts or generators (${list(names, 3)}) beside its token, which they can take. Split it in two: upkeep init writes such a workflow, and the commands update and propose take --hand-over.`;
}

export function summarise(report: ProposalReport): string[] {
  const { dryRun, packages, changes, entries, requests, paused, handed, remake = [] } = report;
  const failed = entries.filter(({ status }) => status === 'failed').length;
  const made = handed
    ? `handed over ${count(handed.length, 'update')}`
    : `${dryRun ? 'would make' : 'made'} ${count(changes.length, 'change')}`;
  const cost = `${count(requests.reads, 'read')}, ${count(requests.writes, 'write')}`;
  return [
    `${dryRun && !handed ? 'Dry run: looked' : 'Looked'} at ${count(packages, 'package')} and ${made} (${cost}).`,
    ...(failed > 0 ? [`${count(failed, 'update')} failed.`] : []),
    ...(remake.length > 0 ? [`To be made again, each in a run of its own: ${remake.join(', ')}.`] : []),
    ...(paused ? [`Paused until the next run. ${paused}`] : []),
  ];
}

export function describeProposals(report: ProposalReport): string[] {
  const entries = report.entries.flatMap((entry) => [
    describeEntry(entry),
    ...(entry.log?.split('\n') ?? []).map((line) => `  | ${line.replaceAll('\t', '  ')}`),
  ]);
  return [...describeChanges(report), ...(report.handed ?? []), ...entries, ...summarise(report)];
}
