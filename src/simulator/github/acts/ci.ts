import { found } from '../errors.ts';
import { endRun, runOn, setCheckRun, setStatus } from '../state/checks.ts';
import type { Model } from '../state/model.ts';
import type { Pull, WorkflowRun } from '../state/records.ts';
import type { CheckResult } from '../types.ts';
import { zipOf } from './zip.ts';

const RETENTION_MS = 90 * 86_400_000;

export interface StatusStep {
  name: string;
  result: CheckResult;
  /** `ci[bot]` unless named. */
  by?: string;
  description?: string;
  url?: string;
  /** A commit other than the head, or `queue` for its merge group. */
  commit?: string;
}

export interface CheckRunStep extends Omit<StatusStep, 'by'> {
  workflow?: string;
  /** The workflow's file, if it is not named after the workflow. */
  file?: string;
  /** An app other than Actions, as `name[bot]`. It has no workflows. */
  app?: string;
  /** That app is private, so no other token may see it. */
  private?: boolean;
  event?: string;
  /** Starts another run of the workflow, where by default the latest goes on. */
  fresh?: boolean;
}

export interface WorkflowRunStep {
  /** The file's name. */
  workflow: string;
  event?: string;
  /** The result of its one job. With neither this nor artifacts, the run is queued. */
  conclusion?: WorkflowRun['ending'];
  /** It ends before any job starts, as it always does with `action_required` and `startup_failure`. */
  jobless?: boolean;
  /** Name to files, or to the bytes to serve as the zip. */
  artifacts?: Record<string, Record<string, string | Buffer> | Buffer>;
  expired?: boolean;
  /** A run for the tip of this branch, and not for a pull request. */
  branch?: string;
}

function commitOf(model: Model, pull: Pull, written: string | undefined): string {
  if (written === 'queue') return found(model.queue.get(pull), `merge group for #${pull.number}`).commit;
  return written === undefined ? pull.headOid : found(model.repository.findCommit(written), `commit ${written}`);
}

export function status(model: Model, pull: Pull, { by, commit, ...report }: StatusStep): void {
  setStatus(model, commitOf(model, pull, commit), by === undefined ? model.people.ci : model.people.named(by), report);
}

export function checkRun(model: Model, pull: Pull, step: CheckRunStep): void {
  const {
    workflow = 'CI',
    event = 'pull_request',
    fresh = false,
    commit,
    file,
    app,
    private: isPrivate,
    ...report
  } = step;
  const source = {
    workflow,
    file: file ?? `${workflow.toLowerCase().replace(/\W+/g, '-')}.yml`,
    app: app === undefined ? undefined : model.people.named(app),
    isPrivate,
  };
  const run = runOn(model, { ...source, event, head: pull.head, oid: commitOf(model, pull, commit) }, fresh);
  setCheckRun(model, run, report);
}

/** `pull` is not looked at if the step names a branch. */
export function workflowRun(model: Model, pull: number, step: WorkflowRunStep): number {
  const { workflow: file, branch, conclusion, artifacts = {}, expired } = step;
  const { event = branch === undefined ? 'pull_request_target' : 'push' } = step;
  const head = branch === undefined ? model.pull(pull).head : model.repository.branch(branch);
  const workflow = file.replace(/\.ya?ml$/, '');
  const run = runOn(model, { workflow, file, event, head, oid: head.oid }, true);
  const expires = model.clock.time + (expired ? 0 : RETENTION_MS);
  for (const [name, content] of Object.entries(artifacts)) {
    const zip = Buffer.isBuffer(content) ? content : zipOf(content);
    model.artifacts.push({ id: model.nextId(), name, run, zip, at: model.now, expires });
  }
  if (conclusion === undefined) run.ending = step.artifacts && 'success';
  else if (step.jobless || conclusion === 'action_required' || conclusion === 'startup_failure')
    endRun(model, run, conclusion);
  else setCheckRun(model, run, { name: workflow, result: conclusion });
  return run.id;
}
