import { found, Refusal } from '../errors.ts';
import { progressOf, pullsOfRun } from '../state/checks.ts';
import type { Model } from '../state/model.ts';
import { demand } from '../state/permissions.ts';
import { type Artifact, timestamp, type WorkflowRun } from '../state/records.ts';
import { repositoryShape } from '../state/shapes.ts';
import { counted, Redirect, type RestRequest, type Routes } from './route.ts';

function allRuns(model: Model): WorkflowRun[] {
  return [...model.runs.values()].flat();
}

function runShape(model: Model, run: WorkflowRun): object {
  const { id, workflow, event, oid, head, at } = run;
  return {
    id,
    name: workflow,
    path: `.github/workflows/${run.file}`,
    event,
    head_sha: oid,
    head_branch: head.name,
    created_at: at,
    updated_at: at,
    pull_requests: pullsOfRun(model, run),
    repository: repositoryShape(model.repository),
    head_repository: repositoryShape(head.repository),
    ...progressOf(model, run),
  };
}

function requireWorkflow(model: Model, file: string): void {
  const { git, repository } = model;
  const exists = git.entry(repository.defaultBranch.oid, `.github/workflows/${file}`);
  found(exists ?? allRuns(model).find((run) => run.file === file), `workflow ${file}`);
}

/** Newest first. */
function listRuns(model: Model, { path, query }: RestRequest): unknown {
  const sha = query.get('head_sha');
  const matches = (name: string, ...values: unknown[]): boolean => !query.has(name) || values.includes(query.get(name));
  const runs = (sha === null ? allRuns(model) : (model.runs.get(sha) ?? []))
    .filter(({ app, file }) => !app && file === (path.workflow_id ?? file))
    .filter((run) => matches('event', run.event) && matches('branch', run.head.name))
    .filter((run) => matches('status', ...Object.values(progressOf(model, run))))
    .sort((one, other) => other.id - one.id);
  if (runs.length === 0 && path.workflow_id !== undefined) requireWorkflow(model, path.workflow_id);
  return counted('workflow_runs', runs, (run) => runShape(model, run));
}

function artifactShape(model: Model, { id, name, run, zip, at, expires }: Artifact): object {
  const ids = { repository_id: model.repository.id, head_repository_id: run.head.repository.id };
  return {
    id,
    name,
    size_in_bytes: zip.length,
    expired: model.clock.time >= expires,
    created_at: at,
    updated_at: at,
    expires_at: timestamp(expires),
    workflow_run: { id: run.id, head_sha: run.oid, head_branch: run.head.name, ...ids },
  };
}

function listArtifacts(model: Model, { path, query }: RestRequest): unknown {
  const ofRun = model.artifacts.filter(({ run }) => run.id === Number(path.run_id ?? run.id));
  if (path.run_id !== undefined && ofRun.length === 0) {
    found(
      allRuns(model).find(({ id }) => id === Number(path.run_id)),
      `workflow run ${path.run_id}`,
    );
  }
  const artifacts = ofRun.filter(({ name }) => name === (query.get('name') ?? name)).reverse();
  return counted('artifacts', artifacts, (artifact) => artifactShape(model, artifact));
}

function download(model: Model, { path, storage }: RestRequest): Redirect {
  demand(model.permissions, 'read', 'actions');
  const artifact = model.artifacts.find(({ id }) => id === Number(path.artifact_id));
  const { id, expires } = found(artifact, `artifact ${path.artifact_id}`);
  if (model.clock.time >= expires) throw new Refusal(410, 'Artifact has expired');
  return new Redirect(`${storage}/${model.installation}/${id}.zip`);
}

const RUN_FILTERS = ['head_sha', 'event', 'branch', 'status', 'exclude_pull_requests'];

export const ACTIONS_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/actions/runs': { answer: listRuns, paging: 'page', accepts: RUN_FILTERS },
  'GET /repos/{owner}/{repo}/actions/workflows/{workflow_id}/runs': {
    answer: listRuns,
    paging: 'page',
    accepts: RUN_FILTERS,
  },
  'GET /repos/{owner}/{repo}/actions/artifacts': { answer: listArtifacts, paging: 'page', accepts: ['name'] },
  'GET /repos/{owner}/{repo}/actions/runs/{run_id}/artifacts': {
    answer: listArtifacts,
    paging: 'page',
    accepts: ['name'],
  },
  'GET /repos/{owner}/{repo}/actions/artifacts/{artifact_id}/{archive_format}': { answer: download, status: 302 },
};
