import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { inRepository } from '../client/in-repository.ts';
import type { MergeMethod } from '../repository/repository.ts';

// The calls that merge, or take a merge back. Writes are plain data, so a dry run can describe them.

function mutation(doing: string, name: string, input: object): Call {
  const type = `${name.charAt(0).toUpperCase()}${name.slice(1)}Input`;
  const request = `mutation($input: ${type}!) { ${name}(input: $input) { clientMutationId } }`;
  return { doing, request, parameters: { input } };
}

/** The head guard makes GitHub refuse if anything was pushed since we looked. */
function guarded(pull: Pull, doing: string, name: string, more: object = {}): Call {
  const input = { pullRequestId: pull.nodeId, expectedHeadOid: pull.head.commit, ...more };
  return { ...mutation(doing, name, input), once: true };
}

export interface Manner {
  method: MergeMethod;
  /** Of the commit. A rebase makes none, and a queue words its own. */
  body: string | undefined;
}

function inputOf({ method, body }: Manner): object {
  return { mergeMethod: method.toUpperCase(), commitBody: body };
}

export function land(pull: Pull, manner: Manner): Call {
  const commit = pull.head.commit.slice(0, 7);
  if (pull.queue !== 'none') return guarded(pull, `add ${commit} to the merge queue`, 'enqueuePullRequest');
  return guarded(pull, `merge ${commit}`, 'mergePullRequest', inputOf(manner));
}

export function arm(pull: Pull, manner: Manner): Call {
  const doing = `enable auto-merge for ${pull.head.commit.slice(0, 7)}`;
  return guarded(pull, doing, 'enablePullRequestAutoMerge', inputOf(manner));
}

export function disarm(pull: Pull): Call {
  return mutation('disable auto-merge', 'disablePullRequestAutoMerge', { pullRequestId: pull.nodeId });
}

export function dequeue(pull: Pull): Call {
  return mutation('take it out of the merge queue', 'dequeuePullRequest', { id: pull.nodeId });
}

/** What became of the head after a merge call failed: the call may have landed anyway, or another run's. */
export async function readFate(client: GitHubClient, pull: Pull): Promise<'merged' | 'queued' | 'moved' | 'unchanged'> {
  const request = inRepository(['$number: Int!'], `pullRequest(number: $number) { state isInMergeQueue headRefOid }`);
  const pullRequest = z.object({ state: z.string(), isInMergeQueue: z.boolean(), headRefOid: z.string() });
  const { repository } = await client.query(
    { doing: `read pull request #${pull.number}`, request, parameters: { number: pull.number } },
    z.object({ repository: z.object({ pullRequest }) }),
  );
  const { state, isInMergeQueue, headRefOid } = repository.pullRequest;
  if (headRefOid !== pull.head.commit || state === 'CLOSED') return 'moved';
  if (state === 'MERGED') return 'merged';
  return isInMergeQueue ? 'queued' : 'unchanged';
}
