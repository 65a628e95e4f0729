import type { CiResult, Pull, WorkflowRun } from '../../../../facts/facts.ts';

// One commit can have many runs of one check. This file says which of them stands.

/** A run for another event cancels its twin at once. A job that is cancelled later has timed out, or was stopped. */
const CANCELS_WITHIN_MS = 5 * 60_000;

type Ci = Pick<Pull, 'ciResults' | 'workflowRuns'>;

/** Checks with one source and name are runs of the same check. What cannot be identified replaces nothing else. */
export function sourceOf({ run, creator }: CiResult): string {
  if (!run) return 'status';
  if (run.workflowId !== undefined) return `workflow ${run.workflowId} ${run.event}`;
  return creator && creator.login !== 'github-actions[bot]' ? `app ${creator.id}` : `suite ${run.suite}`;
}

export function isSkip({ result, detail }: CiResult): boolean {
  return result === 'skipped' && detail !== 'neutral';
}

export function jobsOf({ ciResults }: Ci, { run }: WorkflowRun): CiResult[] {
  return ciResults.filter((check) => check.run?.suite === run.suite);
}

function laterRuns({ workflowRuns }: Ci, { run }: CiResult): WorkflowRun[] {
  return run ? workflowRuns.filter((other) => other.run.workflowId === run.workflowId && other.order > run.suite) : [];
}

function repeatsOf(ci: Ci, check: CiResult): WorkflowRun[] {
  return laterRuns(ci, check).filter(({ run }) => run.event === check.run?.event);
}

/** The runs that may have cancelled it. */
function successorsOf(ci: Ci, check: CiResult): WorkflowRun[] {
  if (check.detail !== 'cancelled') return [];
  return laterRuns(ci, check).filter(({ run, createdAt }) => {
    const lag = (check.at ?? Number.POSITIVE_INFINITY) - createdAt;
    return run.event === check.run?.event || (lag >= 0 && lag <= CANCELS_WITHIN_MS);
  });
}

function isRunning({ result }: CiResult): boolean {
  return result === 'pending';
}

function awaited(check: CiResult): CiResult {
  return { ...check, result: 'pending', detail: undefined };
}

/** A matrix or a called workflow that is skipped whole has only the first part of its jobs' names. */
function stem({ name }: CiResult): string {
  return name.split(/ [(/]/, 1)[0] ?? name;
}

/** Nothing stands if a successor did the work, perhaps under other names. One that skipped it did not. */
function afterCancelling(ci: Ci, check: CiResult): CiResult[] {
  const successors = successorsOf(ci, check);
  if (successors.some(isRunning)) return [awaited(check)];
  const isDone = successors.some((successor) => {
    const jobs = jobsOf(ci, successor);
    const alike = jobs.filter((job) => stem(job) === stem(check));
    return (alike.length > 0 ? alike : jobs).some((job) => !isSkip(job) && job.detail !== 'cancelled');
  });
  return isDone ? [] : [{ ...check, result: 'pending' }];
}

/** `runs` are those of one check, oldest first. */
function standingOf(ci: Ci, runs: CiResult[]): CiResult[] {
  const results = runs.filter((check) => !isSkip(check));
  const latest = results.findLast((check) => successorsOf(ci, check).length === 0);
  if (latest?.result === 'failure' && repeatsOf(ci, latest).some(isRunning)) return [awaited(latest)];
  if (latest) return [latest];
  const cancelled = results.at(-1);
  return cancelled ? afterCancelling(ci, cancelled) : runs.slice(-1);
}

export function latestResults(ci: Ci): CiResult[] {
  const byKey = new Map<string, CiResult[]>();
  for (const check of ci.ciResults.toSorted((one, other) => one.order - other.order)) {
    const key = `${sourceOf(check)}\n${check.name}`;
    byKey.set(key, [...(byKey.get(key) ?? []), check]);
  }
  return [...byKey.values()].flatMap((runs) => standingOf(ci, runs));
}

/** Runs that are not over, and those that failed though no job did. A repeat takes a run's place unless it skips all. */
export function unsettledRuns(ci: Ci): WorkflowRun[] {
  return ci.workflowRuns.flatMap((run) => {
    if (run.result !== 'pending' && run.result !== 'failure') return [];
    const isRepeated = repeatsOf(ci, run).some(
      (repeat) => isRunning(repeat) || repeat.result === 'failure' || !jobsOf(ci, repeat).every(isSkip),
    );
    const isToldByJob = run.result === 'failure' && jobsOf(ci, run).some(({ result }) => result === 'failure');
    if (isRepeated || isToldByJob) return [];
    return standingOf(ci, [run]).map((standing) => ({ ...run, ...standing }));
  });
}
