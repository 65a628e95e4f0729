import { appendFileSync } from 'node:fs';
import { getInput, info, setFailed, setOutput, warning } from '@actions/core';
import { readContext } from './context.ts';
import { forLog } from './escape.ts';
import { readOptions } from './inputs.ts';
import type { JobResult } from './job.ts';
import { loadJob } from './jobs.ts';
import { page, paragraph } from './summary-page.ts';

function addToSummary(text: string): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  if (path) appendFileSync(path, text);
}

function publish({ lines, warnings = [], failures = [], outputs, summary }: JobResult): void {
  for (const line of lines) info(forLog(line));
  for (const text of warnings) warning(forLog(text));
  for (const failure of failures) setFailed(forLog(failure));
  for (const [name, value] of Object.entries(outputs)) setOutput(name, value);
  addToSummary(summary);
}

export async function runAction(): Promise<void> {
  try {
    const job = await loadJob(getInput('job') || 'auto');
    publish(await job(readOptions(await readContext())));
  } catch (error) {
    const lines = (error instanceof Error ? error.message : String(error)).split('\n');
    setFailed(lines.map(forLog).join('\n'));
    addToSummary(page(lines.map((line) => paragraph(line, 'Error'))));
  }
}
