import { readFileSync } from 'node:fs';
import * as core from '@actions/core';
import { describeRun, failuresOf } from './jobs/describe-run.ts';
import { runBot } from './jobs/run.ts';
import type { PullReport, RunReport, Trigger } from './jobs/types.ts';

const { env } = process;

function readTrigger(): Trigger {
  const job = core.getInput('job') || 'auto';
  if (job === 'sweep' || job === 'full-sweep') return { kind: 'sweep', all: job === 'full-sweep' };
  if (job !== 'auto') throw new Error(`The input "job" is auto, sweep or full-sweep, not "${job}".`);
  const payload: unknown = JSON.parse(readFileSync(env.GITHUB_EVENT_PATH ?? '', 'utf8'));
  return { kind: 'event', name: env.GITHUB_EVENT_NAME ?? '', payload };
}

async function writeSummary(text: string): Promise<void> {
  if (!env.GITHUB_STEP_SUMMARY) return;
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  await core.summary.addHeading('upkeep', 2).addCodeBlock(escaped).write();
}

function numbersWith(report: RunReport, outcome: PullReport['outcome']): number[] {
  return report.dryRun ? [] : report.pulls.filter((pull) => pull.outcome === outcome).map(({ number }) => number);
}

async function main(): Promise<void> {
  const report = await runBot({
    apiUrl: env.GITHUB_API_URL || 'https://api.github.com',
    graphqlUrl: env.GITHUB_GRAPHQL_URL,
    token: core.getInput('token', { required: true }),
    repository: env.GITHUB_REPOSITORY ?? '',
    trigger: readTrigger(),
    configPath: core.getInput('config') || undefined,
    dryRun: core.getInput('dry-run') !== '' && core.getBooleanInput('dry-run'),
    ownWorkflow: env.GITHUB_WORKFLOW,
  });
  const lines = describeRun(report);
  // The runner obeys `##[command]` anywhere in a line; `::command` only at its start, which is always ours.
  for (const line of lines) core.info(line.replaceAll('##[', '## ['));
  core.setOutput('merged', numbersWith(report, 'merged'));
  core.setOutput('queued', numbersWith(report, 'queued'));
  core.setOutput('changes', report.pulls.flatMap(({ changes }) => changes).length);
  await writeSummary(lines.join('\n'));
  const failures = failuresOf(report);
  if (failures.length > 0) core.setFailed(failures.join('\n'));
}

await main().catch(async ({ message }: Error) => {
  core.setFailed(message);
  await writeSummary(message);
});
