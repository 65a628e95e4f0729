import { checksOfRun, isRunning, latestChecks, outcomeOf, outcomeOfRun, shownChecks } from '../state/checks.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import type { Check, WorkflowRun } from '../state/records.ts';
import { connection, Field } from './fields.ts';
import { actor } from './people.ts';

const ACTIONS_APP = { slug: 'github-actions', name: 'GitHub Actions', databaseId: 15368 };

function checkUrl({ id, url }: Check): string {
  return url ?? `https://ci.invalid/${id}`;
}

function suiteObject(model: Model, run: WorkflowRun): object {
  const outcome = outcomeOfRun(model, run);
  return {
    databaseId: run.id,
    createdAt: run.at,
    app: ACTIONS_APP,
    status: outcome === 'pending' ? 'IN_PROGRESS' : 'COMPLETED',
    conclusion: outcome === 'pending' ? null : outcome.toUpperCase(),
    workflowRun: { databaseId: run.id, event: run.event, createdAt: run.at, workflow: { name: run.workflow } },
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
      () => model.runs.get(oid) ?? [],
      (run) => suiteObject(model, run),
    ),
  };
}
