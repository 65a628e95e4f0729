import { getInput, getMultilineInput } from '@actions/core';
import type { SessionOptions } from '../../core/session.ts';
import type { Half } from '../../features/updates/proposals/halves.ts';
import { describeEntry, describeProposals, summarise } from '../../features/updates/wording/report.ts';
import { proposeUpdates } from '../../jobs/propose-updates.ts';
import { exitOnSignals } from '../../support/run-process.ts';
import { fromRunner } from '../context.ts';
import { readScope } from '../inputs.ts';
import type { JobResult } from '../job.ts';
import { page, paragraph } from '../summary-page.ts';

function wordsOf(input: string): string[] {
  return getInput(input).match(/[^\s,]+/g) ?? [];
}

/** An update that fails is on the dashboard. It does not fail the job, which would then be red on most days. */
export async function update(options: SessionOptions, half?: Half): Promise<JobResult> {
  const selection = {
    names: wordsOf('packages'),
    maintainers: wordsOf('maintainers'),
    teams: wordsOf('teams'),
    // A path may hold spaces, and a pattern commas. An empty one would stand for the root.
    paths: getMultilineInput('paths').filter(Boolean),
    scope: readScope(),
    to: getInput('to') || undefined,
  };
  exitOnSignals();
  const report = await proposeUpdates({ ...options, checkout: fromRunner('GITHUB_WORKSPACE'), selection, half });
  const { errors, notices, opened, changes, paused, entries, remake, dryRun } = report;
  return {
    lines: describeProposals(report),
    warnings: notices,
    failures: errors,
    outputs: {
      opened,
      changes: changes.length,
      finished: !paused && errors.length === 0,
      ...(remake && { remake: dryRun ? [] : remake }),
    },
    summary: page([
      ...summarise(report).map((line) => paragraph(line)),
      ...errors.map((error) => paragraph(error, 'Error')),
      ...notices.map((notice) => paragraph(notice, 'Note')),
      ...entries.filter(({ to, status }) => to || status === 'failed').map((entry) => paragraph(describeEntry(entry))),
    ]),
  };
}

function handOverFolder(): string {
  const folder = getInput('hand-over');
  if (!folder) throw new Error('The jobs prepare and propose need a folder in the input "hand-over".');
  return folder;
}

export function prepare(options: SessionOptions): Promise<JobResult> {
  return update(options, { does: 'prepare', folder: handOverFolder(), botLogin: getInput('bot') });
}

export function propose(options: SessionOptions): Promise<JobResult> {
  return update(options, { does: 'propose', folder: handOverFolder() });
}
