import type { Pull } from '../../facts/facts.ts';
import type { ReviewChange } from '../../facts/verdicts.ts';
import { RESULT_KEY, type Result } from '../../facts/verdicts.ts';
import type { Call } from '../client/client.ts';
import { NOTE_PREFIX } from './notes.ts';

export const RESULT_NAME = NOTE_PREFIX + RESULT_KEY;

const REVIEWS = '/repos/{owner}/{repo}/pulls/{pull_number}/reviews';

export function changeReview({ number, head }: Pull, key: string, change: ReviewChange): Call {
  const doing = `${change.kind} the review "${key}"`;
  if (change.kind === 'post') {
    const event = change.requestsChanges ? 'REQUEST_CHANGES' : 'COMMENT';
    const parameters = { pull_number: number, commit_id: head.commit, event, body: change.body };
    return { doing, request: `POST ${REVIEWS}`, parameters };
  }
  const review = { pull_number: number, review_id: change.review.id };
  return change.kind === 'edit'
    ? { doing, request: `PUT ${REVIEWS}/{review_id}`, parameters: { ...review, body: change.body } }
    : { doing, request: `PUT ${REVIEWS}/{review_id}/dismissals`, parameters: { ...review, message: change.message } };
}

export function setResult(commit: string, result: Result, description: string): Call {
  return {
    doing: `set ${RESULT_NAME} to ${result} on ${commit.slice(0, 7)}`,
    request: 'POST /repos/{owner}/{repo}/statuses/{sha}',
    parameters: { sha: commit, state: result, context: RESULT_NAME, description },
  };
}
