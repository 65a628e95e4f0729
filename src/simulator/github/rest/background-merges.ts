import { found } from '../errors.ts';
import type { Model } from '../state/model.ts';
import { finishBackgroundMerges, startBackgroundMerge } from '../state/pulls/stacks.ts';
import type { BackgroundMerge } from '../state/records.ts';
import { type RestRequest, type Routes, WithStatus } from './route.ts';

type Wanted = {
  sha?: string;
  merge_action?: BackgroundMerge['action'];
  merge_method?: BackgroundMerge['method'];
  commit_message?: string;
};

function progressShape({ result, uuid, method, action, head }: BackgroundMerge): object {
  const details = { uuid, merge_method: method ?? 'default', merge_action: action, expected_head_sha: head };
  return result ?? { status: 'pending', details: { message: 'Merge request is in progress.', ...details } };
}

function submit(model: Model, { path, body }: RestRequest<Wanted>): WithStatus {
  model.permit(model.bot, 'contents');
  finishBackgroundMerges(model);
  const pull = model.pull(Number(path.pull_number));
  const message = `Pull request is ${pull.draft ? 'a draft' : pull.state}.`;
  if (pull.merged) return new WithStatus(200, { status: 'merged', details: { message, sha: pull.merged.commit } });
  if (pull.state === 'queued') return new WithStatus(200, { status: 'enqueued', details: { message } });
  if (pull.draft || pull.state === 'closed') return new WithStatus(400, { status: 'failed', details: { message } });
  const pending = model.backgroundMerges.find((job) => job.pull === pull && !job.result);
  if (pending) return new WithStatus(409, progressShape(pending));
  const { sha: head = pull.headOid, merge_action: action = 'default', merge_method: method } = body;
  return new WithStatus(
    202,
    progressShape(startBackgroundMerge(model, { pull, head, action, method, body: body.commit_message })),
  );
}

function follow(model: Model, { path }: RestRequest): object {
  finishBackgroundMerges(model);
  const job = model.backgroundMerges.find(({ uuid }) => uuid === path.uuid);
  return progressShape(found(job, `merge request ${path.uuid}`));
}

export const BACKGROUND_MERGE_ROUTES: Routes = {
  'PUT /repos/{owner}/{repo}/pulls/{pull_number}/merge-async': {
    answer: submit,
    accepts: ['sha', 'merge_action', 'merge_method', 'commit_message'],
  },
  'GET /repos/{owner}/{repo}/pulls/{pull_number}/merge-async/{uuid}': { answer: follow },
};
