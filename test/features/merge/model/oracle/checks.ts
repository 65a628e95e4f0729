import type { Ledger, Result, Run } from '../ledger.ts';

interface Standing {
  name: string;
  result: Result;
  /** Where that result was reported. */
  run: Run;
}

function isSameWorkflow(one: Run, other: Run): boolean {
  return one.workflow === other.workflow && one.event === other.event;
}

/** For each job of each workflow and event, its latest result. A skip replaces none. */
function standings(runs: Run[]): Standing[] {
  const latest = new Map<string, Standing>();
  for (const run of runs) {
    for (const { name, result } of run.reports) {
      const key = `${run.workflow} ${run.event} ${name}`;
      if (result !== 'skipped' || (latest.get(key)?.result ?? 'skipped') === 'skipped')
        latest.set(key, { name, result, run });
    }
  }
  return [...latest.values()];
}

/** Red is always beyond doubt. Green is what may pass, or with `beyondDoubt` what must. */
export function ciState({ ci: { status, runs }, policy }: Ledger, beyondDoubt: boolean): 'green' | 'red' | 'neither' {
  const all = standings(runs);
  const { required } = policy;
  const counted = all.filter(({ name }) => required?.includes(name) ?? true);
  const isLast = (run) => runs.findLast((other) => isSameWorkflow(other, run)) === run;
  const hasFailed = ({ result, run }: Standing) => result === 'failure' || (result === 'cancelled' && isLast(run));
  if (status === 'failure' || counted.some(hasFailed)) return 'red';
  function passes({ result, run }: Standing): boolean {
    if (result === 'cancelled') return !beyondDoubt;
    if (result !== 'skipped') return result === 'success';
    // What the job needs may have last reported in an earlier run of its workflow.
    const around = [...run.reports, ...all.filter((other) => isSameWorkflow(other.run, run))];
    if (beyondDoubt) return around.every((each) => each.result === 'success' || each.result === 'skipped');
    return !required || !all.some((other) => other.run === run && other.result === 'failure');
  }
  const isQueued = runs.some(({ reports }) => reports.length === 0);
  const mustWait = beyondDoubt ? isQueued || all.some(({ result }) => result === 'pending') : isQueued && !required;
  const needsStatus = required !== undefined || policy.autoMerge;
  const lacksBuild = required?.includes('build') && !counted.some(({ name }) => name === 'build');
  if (mustWait || lacksBuild || status === 'pending' || (needsStatus && !status) || !counted.every(passes))
    return 'neither';
  const proves = ({ result, run }: Standing): boolean => result === 'success' && run.event !== 'pull_request_target';
  return status === 'success' || counted.some(proves) ? 'green' : 'neither';
}
