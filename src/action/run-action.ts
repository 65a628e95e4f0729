import { appendFileSync } from 'node:fs';
import { info, setFailed, setOutput } from '@actions/core';
import { countChanges, describeRun, failuresOf } from '../cli/report.ts';
import { runBot } from '../jobs/run.ts';
import type { PullReport, RunReport } from '../jobs/types.ts';
import { forLog } from './escape.ts';
import { readOptions } from './inputs.ts';
import { summariseFailure, summariseRun } from './summary.ts';

function addToSummary(text: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) appendFileSync(path, text);
}

/** Empty in a dry run, so that a later step never acts on a merge that did not happen. */
function numbersWith(report: RunReport, outcome: PullReport['outcome']): number[] {
  return report.dryRun ? [] : report.pulls.filter((pull) => pull.outcome === outcome).map(({ number }) => number);
}

function publish(report: RunReport): void {
  for (const line of describeRun(report)) info(forLog(line));
  for (const failure of failuresOf(report)) setFailed(forLog(failure));
  setOutput('merged', numbersWith(report, 'merged'));
  setOutput('queued', numbersWith(report, 'queued'));
  setOutput('changes', countChanges(report));
  addToSummary(summariseRun(report));
}

export async function runAction(): Promise<void> {
  try {
    publish(await runBot(readOptions()));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    setFailed(message.split('\n').map(forLog).join('\n'));
    addToSummary(summariseFailure(message));
  }
}
