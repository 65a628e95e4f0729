import * as z from 'zod';
import type { Lineage } from '../../facts/history.ts';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';

const PAGE_SIZE = 100;
const MOST_OWN_COMMITS = 30;

const commit = z.object({ sha: z.string() });
const withMergeBase = z.object({ merge_base_commit: commit });
const withCommits = withMergeBase.extend({
  ahead_by: z.number(),
  commits: z.array(commit.extend({ parents: z.array(commit) })),
});

function compare<T>(
  client: GitHubClient,
  base: string,
  head: string,
  shape: z.ZodType<T>,
  commits: number = 1,
): Promise<T> {
  const call = {
    doing: `find where ${head.slice(0, 7)} branched off`,
    request: 'GET /repos/{owner}/{repo}/compare/{basehead}',
    parameters: { basehead: `${base}...${head}`, per_page: commits },
  };
  return client.get(call, shape);
}

/** Asked anew, as a pull request's own list of commits dates from its last push. Undefined without a common commit. */
export async function readLineage(client: GitHubClient, base: string, head: string): Promise<Lineage | undefined> {
  try {
    const {
      merge_base_commit: found,
      ahead_by: count,
      commits: listed,
    } = await compare(client, base, head, withCommits, PAGE_SIZE);
    const commits = listed.map(({ sha, parents }) => ({ oid: sha, parents: parents.map((parent) => parent.sha) }));
    const isWhole = commits.length === count;
    const isLinear = isWhole && commits.every(({ parents }) => parents.length === 1);
    // GitHub names one merge base. Another would bring commits that the base has and this one lacks.
    const isOnlyBase = isLinear || (await compare(client, found.sha, head, withCommits)).ahead_by === count;
    return { mergeBase: found.sha, isOnlyBase, commits: isWhole ? commits : undefined };
  } catch (error) {
    return unlessMissing(error);
  }
}

/** For `catch`: nothing, where the commits have no ancestor in common or one of them is gone. */
export function unlessMissing(error: unknown): undefined {
  if (failedWith(error, 'not-found')) return undefined;
  throw error;
}

/** The one from which GitHub shows the head's change. */
export async function readMergeBase(client: GitHubClient, base: string, head: string): Promise<string> {
  return (await compare(client, base, head, withMergeBase)).merge_base_commit.sha;
}

/** What the head has changed since then. GitHub lists 300 at most. */
export async function readChangedPaths(client: GitHubClient, base: string, head: string): Promise<string[]> {
  const withFiles = z.object({ files: z.array(z.object({ filename: z.string() })).default([]) });
  return (await compare(client, base, head, withFiles)).files.map(({ filename }) => filename);
}

/** For each head, the commits that the branch lacks, in one request. Undefined where they are many, or unknown. */
export async function readOwnCommits(
  client: GitHubClient,
  branch: string,
  heads: readonly string[],
): Promise<Lineage['commits'][]> {
  const selection = `aheadBy commits(first: ${MOST_OWN_COMMITS}) { nodes { oid parents(first: 3) { nodes { oid } } } }`;
  const named = z.object({ oid: z.string() });
  const commits = z.object({ nodes: z.array(named.extend({ parents: z.object({ nodes: z.array(named) }) })) });
  const shape = z.object({ compare: z.object({ aheadBy: z.number(), commits }) });
  function call(page: readonly string[]): Call {
    const fields = page.map(
      (head, index) =>
        `${aliasOf(index)}: ref(qualifiedName: $ref) { compare(headRef: ${JSON.stringify(head)}) { ${selection} } }`,
    );
    const request = inRepository(['$ref: String!'], fields.join('\n'));
    return { doing: `compare earlier heads with ${branch}`, request, parameters: { ref: `refs/heads/${branch}` } };
  }
  const answers = await new Batches(client, { call, shape }, PAGE_SIZE).read(heads);
  return heads.map((head) => {
    const answer = answers.get(head);
    if (!answer || answer instanceof Error || answer.compare.aheadBy !== answer.compare.commits.nodes.length)
      return undefined;
    return answer.compare.commits.nodes.map(({ oid, parents }) => ({
      oid,
      parents: parents.nodes.map((parent) => parent.oid),
    }));
  });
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
