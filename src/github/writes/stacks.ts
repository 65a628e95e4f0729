import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { failedWith, GitHubError, Refusal } from '../client/errors.ts';
import { remedyByWords } from '../client/remedies.ts';
import type { Manner } from './merging.ts';

// A pull request in a stack merges only in the background, and takes all that are open below it along.

const POLLS = 20;
const POLL_MS = 1500;

export function needsBackgroundMerge(error: unknown): boolean {
  return (
    failedWith(error, 'rejected', 'forbidden') && /\bstack(ed)?\b|asynchronous merge|merge-async/i.test(error.message)
  );
}

const branch = z.object({ ref: z.string() });

/** Nobody has judged those below it, so only the lowest of a stack may be merged. */
export async function assertLowest(client: GitHubClient, pull: Pull, defaultBranch: string): Promise<void> {
  const doing = `read the stack of #${pull.number}`;
  const { base, stack } = await client.get(
    { doing, request: 'GET /repos/{owner}/{repo}/pulls/{pull_number}', parameters: { pull_number: pull.number } },
    z.object({ base: branch, stack: z.object({ base: branch }).nullish() }),
  );
  if (base.ref !== pull.base.branch) throw new GitHubError('transient', `#${pull.number} was given another base.`);
  if (base.ref === (stack?.base.ref ?? defaultBranch)) return;
  const reason = 'It is part of a stack, and GitHub would merge the pull requests below it too.';
  throw new Refusal('rejected', reason, 'Have those merged first.');
}

/** `sha` makes GitHub refuse if anything was pushed since we looked. A queue refuses to be told a method. */
export function landInBackground(pull: Pull, { method, body }: Manner): Call {
  const how =
    pull.queue === 'none'
      ? { merge_action: 'direct_merge', merge_method: method, commit_message: body }
      : { merge_action: 'merge_queue' };
  return {
    doing: `hand ${pull.head.commit.slice(0, 7)} to GitHub to merge`,
    request: 'PUT /repos/{owner}/{repo}/pulls/{pull_number}/merge-async',
    parameters: { pull_number: pull.number, sha: pull.head.commit, ...how },
    once: true,
  };
}

export const progress = z.object({
  status: z.enum(['pending', 'merged', 'enqueued', 'failed']),
  details: z.object({ message: z.string(), uuid: z.string().optional() }),
});
type Progress = z.infer<typeof progress>;

/** GitHub accepts the request before it looks at any rule, so only the result says whether it merged. */
export async function awaitLanding(
  client: GitHubClient,
  { number }: Pull,
  submit: () => Promise<Progress | undefined>,
): Promise<void> {
  const unfinished = new GitHubError('transient', `GitHub has not finished merging #${number}.`);
  let latest = await submit().catch((error: unknown) => {
    // An earlier request is still under way.
    throw failedWith(error, 'rejected') && error.message.includes('(HTTP 409)') ? unfinished : error;
  });
  const request = 'GET /repos/{owner}/{repo}/pulls/{pull_number}/merge-async/{uuid}';
  const parameters = { pull_number: number, uuid: latest?.details.uuid };
  for (let polls = 0; latest?.status === 'pending'; polls++) {
    if (polls === POLLS) throw unfinished;
    await client.wait(POLL_MS);
    latest = await client.get({ doing: `follow the merge of #${number}`, request, parameters }, progress);
  }
  if (latest?.status !== 'failed') return;
  const { message } = latest.details;
  throw new Refusal('rejected', `Could not merge #${number}: ${message}`, remedyByWords(message));
}
