import { forbidden } from '../errors.ts';
import { checksOfRun, isRunning, latestChecks, outcomeOf, progressOf, shownChecks } from '../state/checks.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import { appIdOf } from '../state/pulls/branch-rules.ts';
import type { Check, WorkflowRun } from '../state/records.ts';
import { WEB } from '../state/shapes.ts';
import { connection, Field } from './fields.ts';
import { actor } from './people.ts';

/** GitHub makes a suite for every installed app on every commit. This one's is private, and never fills it. */
const IDLE_SUITE = {
  databaseId: 1,
  createdAt: '2000-01-01T00:00:00Z',
  updatedAt: '2000-01-01T00:00:00Z',
  url: `${WEB}/apps/idle`,
  app: forbidden,
  status: 'QUEUED',
  conclusion: null,
  workflowRun: null,
  checkRuns: connection(() => [], String),
};

function checkUrl({ id, url }: Check): string {
  return url ?? `https://ci.invalid/${id}`;
}

function appObject(model: Model, { app = model.people.actions }: WorkflowRun): object {
  const slug = app.login.replace('[bot]', '');
  return { slug, name: app === model.people.actions ? 'GitHub Actions' : slug, databaseId: appIdOf(model, app) };
}

function runObject(model: Model, { id, event, at, workflow, file, oid }: WorkflowRun): object {
  // The file makes the workflow, whatever it is called.
  const first = model.runs.get(oid)?.find((run) => !run.app && run.file === file);
  const resourcePath = `/${model.repository.fullName}/actions/workflows/${file}`;
  return { databaseId: id, event, createdAt: at, workflow: { databaseId: first?.id, name: workflow, resourcePath } };
}

function suiteObject(model: Model, run: WorkflowRun): object {
  const { status, conclusion } = progressOf(model, run);
  return {
    databaseId: run.id,
    createdAt: run.at,
    updatedAt: () => checksOfRun(model, run).at(-1)?.at ?? run.at,
    url: `${WEB}/${model.repository.fullName}/commit/${run.oid}/checks?check_suite_id=${run.id}`,
    app: run.isPrivate ? forbidden : appObject(model, run),
    status: status.toUpperCase(),
    conclusion: conclusion?.toUpperCase() ?? null,
    workflowRun: () => (run.app ? null : runObject(model, run)),
    checkRuns: connection(
      () => checksOfRun(model, run),
      (check) => checkObject(model, check),
    ),
  };
}

function checkObject(model: Model, check: Check): object {
  const { id, name, result, at, run, description = null } = check;
  const state = result.toUpperCase();
  const isRequired = new Field<{ pullRequestNumber?: number; pullRequestId?: string }>(
    ['pullRequestNumber', 'pullRequestId'],
    () => model.world.requiredChecks?.includes(name) ?? false,
  );
  if (!run) {
    const status = { context: name, state, description, targetUrl: checkUrl(check), createdAt: at, isRequired };
    return { __typename: 'StatusContext', id: nodeId('StatusContext', id), creator: actor(check.creator), ...status };
  }
  const progress = isRunning(check)
    ? { status: result === 'queued' ? 'QUEUED' : 'IN_PROGRESS', conclusion: null, completedAt: null }
    : { status: 'COMPLETED', conclusion: state, completedAt: at };
  return {
    __typename: 'CheckRun',
    id: nodeId('CheckRun', id),
    databaseId: id,
    name,
    title: description,
    summary: null,
    detailsUrl: checkUrl(check),
    startedAt: check.startedAt,
    checkSuite: () => suiteObject(model, run),
    isRequired,
    ...progress,
  };
}

function status(model: Model, oid: string): object | null {
  const statuses = shownChecks(model, oid).filter(({ run }) => !run);
  if (statuses.length === 0) return null;
  return {
    state: outcomeOf(statuses).toUpperCase(),
    contexts: () => statuses.map((check) => checkObject(model, check)),
    context: new Field<{ name: string }>(['name'], ({ name }) => {
      const check = statuses.find((other) => other.name === name);
      return check ? checkObject(model, check) : null;
    }),
  };
}

function rollup(model: Model, oid: string): object | null {
  if (!model.checks.has(oid)) return null;
  return {
    state: () => outcomeOf(latestChecks(model, oid)).toUpperCase(),
    contexts: connection(
      () => shownChecks(model, oid),
      (check) => checkObject(model, check),
    ),
  };
}

/** The fields of a Commit that tell of its checks. */
export function checkFields(model: Model, oid: string): object {
  return {
    status: () => status(model, oid),
    statusCheckRollup: () => rollup(model, oid),
    checkSuites: connection(
      () => [...(model.runs.get(oid) ?? []), undefined],
      (run) => (run ? suiteObject(model, run) : IDLE_SUITE),
    ),
  };
}
