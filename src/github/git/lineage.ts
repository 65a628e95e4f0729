import * as z from 'zod';
import type { Lineage } from '../../facts/history.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';

const PAGE_SIZE = 100;

const commit = z.object({ sha: z.string() });
const comparison = z.object({
  merge_base_commit: commit,
  ahead_by: z.number(),
  commits: z.array(commit.extend({ parents: z.array(commit) })),
});

function compare(client: GitHubClient, base: string, head: string): Promise<z.infer<typeof comparison>> {
  const call = {
    doing: `find where ${head.slice(0, 7)} branched off`,
    request: 'GET /repos/{owner}/{repo}/compare/{basehead}',
    parameters: { basehead: `${base}...${head}`, per_page: PAGE_SIZE },
  };
  return client.get(call, comparison);
}

/** Asked anew, as a pull request's own list of commits dates from its last push. Undefined without a common commit. */
export async function readLineage(client: GitHubClient, base: string, head: string): Promise<Lineage | undefined> {
  try {
    const { merge_base_commit: found, ahead_by: count, commits: listed } = await compare(client, base, head);
    const commits = listed.map(({ sha, parents }) => ({ oid: sha, parents: parents.map((parent) => parent.sha) }));
    const isWhole = commits.length === count;
    const isLinear = isWhole && commits.every(({ parents }) => parents.length === 1);
    // GitHub names one merge base. Another would bring commits that the base has and this one lacks.
    const isOnlyBase = isLinear || (await compare(client, found.sha, head)).ahead_by === count;
    return { mergeBase: found.sha, isOnlyBase, commits: isWhole ? commits : undefined };
  } catch (error) {
    if (failedWith(error, 'not-found')) return undefined;
    throw error;
  }
}

/** The one from which GitHub shows the head's change. Undefined where there is none, or the head is gone. */
export async function readMergeBase(client: GitHubClient, base: string, head: string): Promise<string | undefined> {
  try {
    return (await compare(client, base, head)).merge_base_commit.sha;
  } catch (error) {
    if (failedWith(error, 'not-found')) return undefined;
    throw error;
  }
}

/** True also where GitHub does not say. */
export async function queueMayRebase(client: GitHubClient, branch: string): Promise<boolean> {
  const request = inRepository(['$branch: String!'], 'mergeQueue(branch: $branch) { configuration { mergeMethod } }');
  const queue = z.object({ configuration: z.object({ mergeMethod: z.string().nullable() }).nullable() }).nullable();
  try {
    const call = { doing: `read the merge queue of ${branch}`, request, parameters: { branch } };
    const { repository } = await client.query(call, z.object({ repository: z.object({ mergeQueue: queue }) }));
    return !['MERGE', 'SQUASH'].includes(repository.mergeQueue?.configuration?.mergeMethod ?? '');
  } catch (error) {
    if (failedWith(error, 'forbidden', 'not-found')) return true;
    throw error;
  }
}
