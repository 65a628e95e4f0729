import { Refusal } from '../errors.ts';
import type { CheckResult } from '../types.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';
import { type Check, isOpen, type WorkflowRun } from './records.ts';
import { emit } from './webhooks.ts';

// Checks belong to the commit, so they leave a pull request's `updatedAt` alone.

const STATUS_STATES: CheckResult[] = ['success', 'failure', 'pending', 'error'];
const PASSING: CheckResult[] = ['success', 'neutral', 'skipped'];
const WORST_FIRST: CheckResult[] = ['failure', 'timed_out', 'cancelled', 'action_required'];
const LONGEST_DESCRIPTION = 140;
const MOST_STATUSES = 1000;

export type Report = Pick<Check, 'name' | 'result' | 'description' | 'url'>;
export type Outcome = 'success' | 'failure' | 'pending';

export function isRunning({ result }: Check): boolean {
  return result === 'pending' || result === 'queued';
}

export function outcomeOf(checks: Check[]): Outcome {
  if (checks.some((check) => !isRunning(check) && !PASSING.includes(check.result))) return 'failure';
  return checks.some(isRunning) ? 'pending' : 'success';
}

function withoutRepeats(checks: Check[], keyOf: (check: Check) => unknown): Check[] {
  const latest = new Map(checks.map((check) => [keyOf(check), check]));
  return checks.filter((check) => latest.get(keyOf(check)) === check);
}

/** A status replaces its predecessor, while a finished check run stays beside its re-run. */
export function shownChecks(model: Model, oid: string): Check[] {
  return withoutRepeats(model.checks.get(oid) ?? [], ({ run, id, name }) => (run ? id : name.toLowerCase()));
}

export function latestChecks(model: Model, oid: string): Check[] {
  return withoutRepeats(
    shownChecks(model, oid),
    ({ run, name }) => `${run?.app?.id ?? run?.file}/${run?.event}/${name}`,
  );
}

export function checksOfRun(model: Model, run: WorkflowRun): Check[] {
  return (model.checks.get(run.oid) ?? []).filter((check) => check.run === run);
}

export function progressOf(model: Model, run: WorkflowRun): { status: string; conclusion: string | null } {
  const jobs = withoutRepeats(checksOfRun(model, run), ({ name }) => name);
  if (jobs.length === 0) return { status: run.ending ? 'completed' : 'queued', conclusion: run.ending ?? null };
  if (jobs.some(isRunning)) return { status: 'in_progress', conclusion: null };
  const worst = WORST_FIRST.find((result) => jobs.some((job) => job.result === result));
  return { status: 'completed', conclusion: worst ?? 'success' };
}

export function setStatus(model: Model, oid: string, creator: Account, report: Report): Check {
  const { name, result, description = '' } = report;
  model.permit(creator, 'statuses');
  model.people.require(creator, 'write', 'set a commit status');
  if (!STATUS_STATES.includes(result)) throw new Refusal(422, `A commit status cannot be "${result}"`);
  if ([...description].length > LONGEST_DESCRIPTION) {
    throw new Refusal(422, `Description is too long (maximum is ${LONGEST_DESCRIPTION} characters)`);
  }
  const checks = model.checks.get(oid) ?? [];
  if (checks.filter((old) => !old.run && old.name === name).length >= MOST_STATUSES) {
    throw new Refusal(422, 'This SHA and context has reached the maximum number of statuses.');
  }
  const { now: at } = model;
  const check = { ...report, id: model.nextId(), creator, startedAt: at, at };
  model.checks.set(oid, [...checks, check]);
  if (creator === model.bot) {
    const pull = model.pulls.findLast(({ headOid }) => headOid === oid);
    model.did(creator, pull, `set the status ${name} to ${result}`);
  }
  const details = { id: check.id, sha: oid, context: name, state: result, description: report.description };
  emit(model, 'status', creator, { ...details, created_at: at, updated_at: at });
  return check;
}

/** The latest such run on the commit; one starts if there is none yet, or if `isFresh`. */
export function runOn(model: Model, wanted: Omit<WorkflowRun, 'id' | 'at'>, isFresh: boolean): WorkflowRun {
  const runs = model.runs.get(wanted.oid) ?? [];
  const known = runs.findLast(
    ({ app, file, event }) => app === wanted.app && file === wanted.file && event === wanted.event,
  );
  if (known && !isFresh) return known;
  const run = { ...wanted, id: model.nextId(), at: model.now };
  model.runs.set(run.oid, [...runs, run]);
  return run;
}

/** GitHub names no pull request that comes from a fork. */
export function pullsOfRun(model: Model, { head, oid }: WorkflowRun): object[] {
  const pulls = head.repository === model.repository ? model.pulls.filter((pull) => pull.head === head) : [];
  return pulls.filter(isOpen).map(({ number, base }) => ({
    number,
    head: { ref: head.name, sha: oid },
    base: { ref: base.name, sha: base.oid },
  }));
}

function finishedShape(model: Model, run: WorkflowRun): object {
  return { head_sha: run.oid, status: 'completed', pull_requests: pullsOfRun(model, run) };
}

/** An App's server hears every check. No workflow hears one on a commit that Actions has run on, whoever made it. */
function isHeard(model: Model, { oid }: WorkflowRun): boolean {
  return model.world.token === 'app' || !model.runs.get(oid)?.some(({ app }) => !app);
}

function announceIfOver(model: Model, run: WorkflowRun): void {
  const { conclusion } = progressOf(model, run);
  if (conclusion === null) return;
  const { id, app, event, workflow: name } = run;
  const ended = { ...finishedShape(model, run), id, head_branch: run.head.name, conclusion };
  if (isHeard(model, run)) {
    const slug = (app ?? model.people.actions).login.replace('[bot]', '');
    emit(model, 'check_suite', model.people.ci, { action: 'completed', check_suite: { ...ended, app: { slug } } });
  } else if (!app) {
    // A run that waits for approval is only ever requested.
    const action = conclusion === 'action_required' ? 'requested' : 'completed';
    const workflow_run = { ...ended, name, event, display_title: name };
    emit(model, 'workflow_run', model.people.ci, { action, workflow: { name }, workflow_run });
  }
}

/** Ends a run that has no jobs. */
export function endRun(model: Model, run: WorkflowRun, ending: WorkflowRun['ending']): void {
  if (ending === 'pending' || ending === 'queued') return;
  run.ending = ending;
  announceIfOver(model, run);
}

/** The suite completes with its last check run. */
export function setCheckRun(model: Model, run: WorkflowRun, report: Report): void {
  if (report.result === 'error') throw new Refusal(422, 'A check run cannot be "error"');
  const checks = model.checks.get(run.oid) ?? [];
  const running = checks.find((old) => old.run === run && old.name === report.name && isRunning(old));
  const { id = model.nextId(), startedAt = model.now } = running ?? {};
  const check = { ...report, id, run, creator: run.app ?? model.people.actions, startedAt, at: model.now };
  model.checks.set(run.oid, [...checks.filter((old) => old !== running), check]);
  if (isRunning(check)) return;
  const checkRun = { ...finishedShape(model, run), id, name: check.name, conclusion: check.result };
  if (isHeard(model, run)) emit(model, 'check_run', model.people.ci, { action: 'completed', check_run: checkRun });
  announceIfOver(model, run);
}
