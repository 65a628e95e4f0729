import { checkWebhook, webhookSkeleton } from '../descriptions/index.ts';
import { BOT, type CheckState, type Model, type PullState } from './model.ts';
import { issueShape, pullShape, repositoryShape, userShape } from './shapes.ts';

// Only people and CI cause webhooks: what a workflow's own token does starts no runs.

export function emit(model: Model, name: string, sender: string, details: object): void {
  const common = { sender: userShape(model, sender), repository: repositoryShape(model, model.world.repository) };
  const payload = webhookSkeleton(name, { ...common, ...details });
  checkWebhook(name, payload);
  model.events.push({ name, payload });
}

export function emitPull(model: Model, pull: PullState, sender: string, details: object): void {
  const subject = { number: pull.number, pull_request: pullShape(model, pull) };
  emit(model, 'pull_request_target', sender, { ...subject, ...details });
}

export function emitComment(model: Model, pull: PullState, sender: string, details: object): void {
  emit(model, 'issue_comment', sender, { issue: { ...issueShape(model, pull), pull_request: {} }, ...details });
}

export function emitStatus(model: Model, sha: string, { id, name, result, at }: CheckState): void {
  emit(model, 'status', BOT, { id, sha, context: name, state: result, created_at: at, updated_at: at });
}

/** The suite completes with its last run. Neither payload names a pull request that comes from a fork. */
export function emitCheckRun(model: Model, pull: PullState, run: CheckState, suite: CheckState[]): void {
  if (run.result === 'pending') return;
  const named = pull.head.repository === model.world.repository ? [{ number: pull.number }] : [];
  const finished = { head_sha: pull.head.oid, status: 'completed', pull_requests: named };
  const checkRun = { ...finished, id: run.id, name: run.name, conclusion: run.result };
  emit(model, 'check_run', BOT, { action: 'completed', check_run: checkRun });
  const results = [...new Map(suite.map(({ name, result }) => [name, result])).values()];
  if (results.includes('pending')) return;
  const conclusion = results.includes('failure') ? 'failure' : 'success';
  emit(model, 'check_suite', BOT, { action: 'completed', check_suite: { ...finished, conclusion } });
}
