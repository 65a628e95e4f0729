import type { Job, Result, Run } from './ledger.ts';
import type { Move } from './moves.ts';
import { ciState } from './oracle/checks.ts';
import { chance, count, PULL, type Stage } from './stage.ts';
import { CHECK } from './world.ts';

// What CI reports: one commit status, and workflows with runs and re-runs.

const BUILD = { workflow: 'ci', event: 'pull_request', name: 'build' };
const JOBS: Job[] = [
  ...[BUILD, BUILD, BUILD],
  { ...BUILD, name: 'prepare' },
  { ...BUILD, event: 'push' },
  { ...BUILD, workflow: 'nightly' },
  { workflow: 'labeler', event: 'pull_request_target', name: 'label' },
];
const RESULTS: Result[] = [
  'success',
  'success',
  'success',
  'failure',
  'failure',
  'skipped',
  'skipped',
  'pending',
  'cancelled',
];

export function report(result: 'success' | 'failure' | 'pending'): Move {
  return ({ github, ledger }) => {
    github.checks(PULL, { [CHECK]: result });
    ledger.ci.status = result;
    if (result === 'failure') ledger.ci.firstFailure ??= ledger.time;
    return `checks: ${result}`;
  };
}

function latestRun({ ledger }: Stage, job: Job): Run | undefined {
  return ledger.ci.runs.findLast(({ workflow, event }) => workflow === job.workflow && event === job.event);
}

function newRun({ ledger }: Stage, { workflow, event }: Job): Run {
  const run = { workflow, event, reports: [] };
  ledger.ci.runs.push(run);
  return run;
}

function reportJob(stage: Stage, job: Job, result: Result, wantsFresh: boolean): string {
  const latest = latestRun(stage, job);
  // A run that is still going is cancelled by its successor.
  const going = wantsFresh ? (latest?.reports.filter((each) => each.result === 'pending') ?? []) : [];
  for (const { name } of going) reportJob(stage, { ...job, name }, 'cancelled', false);
  const fresh = wantsFresh && latest?.reports.length !== 0;
  stage.github.checkRun(PULL, { ...job, result, fresh });
  if (
    stage.ledger.ci.runs.some((run) => run.event === job.event && run.reports.some(({ name }) => name === job.name))
  ) {
    count(stage, 're-runs');
  }
  if (result === 'failure') stage.ledger.ci.firstFailure ??= stage.ledger.time;
  const run = fresh || !latest ? newRun(stage, job) : latest;
  run.reports = [
    ...run.reports.filter((old) => old.name !== job.name || old.result !== 'pending'),
    { name: job.name, result },
  ];
  return `${job.workflow} on ${job.event}${fresh ? ', in a new run' : ''}: ${job.name} ${result}`;
}

export function job(result?: Result, changes?: Partial<Job>): Move {
  return (stage) => {
    const { random } = stage;
    const picked = changes ? { ...BUILD, ...changes } : random.pick(JOBS);
    return reportJob(stage, picked, result ?? random.pick(RESULTS), chance(stage, 50));
  };
}

export function queueRun(stage: Stage): string | undefined {
  if (latestRun(stage, BUILD)?.reports.every(({ result }) => result !== 'pending') === false) return undefined;
  if (latestRun(stage, BUILD)?.reports.length === 0) return undefined;
  stage.github.workflowRun(PULL, { workflow: 'ci.yml', event: BUILD.event });
  newRun(stage, BUILD);
  return 'a run of ci is queued';
}

/** Everything that has been seen or is required runs again, and passes. */
export function passAll(stage: Stage): string {
  const { ledger } = stage;
  report('success')(stage);
  if (ciState(ledger, true) === 'green') return 'checks: success';
  const seen = ledger.ci.runs.flatMap(({ reports, ...run }) => reports.map(({ name }) => ({ ...run, name })));
  const jobs = new Map([BUILD, ...seen].map((each) => [`${each.workflow} ${each.event} ${each.name}`, each]));
  for (const each of jobs.values()) reportJob(stage, each, 'success', false);
  return 'all checks run again and pass';
}
