import { z } from 'zod';
import type { Pull } from '../rules/facts.ts';
import type { GitHubClient } from './client.ts';
import { toAccount, toCheck, toCommit, toEvents, toFile, toMessage, toReviewers, toTestMerge } from './convert.ts';
import { GitHubError } from './errors.ts';
import { splitNotes } from './notes.ts';
import {
  type Connection,
  connections,
  editHistories,
  type Page,
  PULL_FIELDS,
  type RawEdits,
  type RawPull,
  rawPull,
} from './pull-schema.ts';

async function queryPull<T>(client: GitHubClient, number: number, selection: string, shape: z.ZodType<T>): Promise<T> {
  const request = `query($owner: String!, $name: String!, $number: Int!) {
    repository(owner: $owner, name: $name) { pullRequest(number: $number) { ${selection} } }
  }`;
  const reply = z.object({ repository: z.object({ pullRequest: shape }) });
  const data = await client.query({ doing: `read pull request #${number}`, request, parameters: { number } }, reply);
  return data.repository.pullRequest;
}

export function fetchPull(client: GitHubClient, number: number): Promise<RawPull> {
  return queryPull(client, number, PULL_FIELDS, rawPull);
}

async function allPages<T>(client: GitHubClient, number: number, part: Connection<T>, first?: Page<T>): Promise<T[]> {
  let page = first ?? (await queryPull(client, number, part.select('first: 100'), part.page));
  const nodes = [...page.nodes];
  while (page.pageInfo.hasNextPage) {
    const paging = `first: 100, after: ${JSON.stringify(page.pageInfo.endCursor)}`;
    page = await queryPull(client, number, part.select(paging), part.page);
    nodes.push(...page.nodes);
  }
  return nodes;
}

async function readFiles(client: GitHubClient, raw: RawPull): Promise<Pick<Pull, 'files' | 'paths' | 'pathsComplete'>> {
  const { nodes, pageInfo } = connections.files.page.parse(raw);
  if (!pageInfo.hasNextPage && nodes.every((file) => file.changeType !== 'RENAMED')) {
    const files = nodes.map((file) => toFile(file.path, file.changeType));
    return { files, paths: nodes.map((file) => file.path), pathsComplete: nodes.length === raw.changedFiles };
  }
  // Only REST tells where a renamed file came from.
  const files = await client.getAll(
    {
      doing: `list the files of #${raw.number}`,
      request: 'GET /repos/{owner}/{repo}/pulls/{pull_number}/files',
      parameters: { pull_number: raw.number },
    },
    z.object({ filename: z.string(), status: z.string(), previous_filename: z.string().optional() }),
  );
  const paths = files.flatMap((file) => [file.filename, ...(file.previous_filename ? [file.previous_filename] : [])]);
  const listed = new Set(files.map((file) => file.filename));
  const pathsComplete = listed.size === raw.changedFiles && nodes.every((file) => listed.has(file.path));
  return {
    files: files.map((file) => toFile(file.filename, file.status, file.previous_filename)),
    paths: [...new Set(paths)],
    pathsComplete,
  };
}

async function assertUnchanged(client: GitHubClient, raw: RawPull): Promise<void> {
  const shape = rawPull.pick({ headRefOid: true, updatedAt: true });
  const now = await queryPull(client, raw.number, 'headRefOid updatedAt', shape);
  if (now.headRefOid !== raw.headRefOid || now.updatedAt !== raw.updatedAt) {
    throw new GitHubError('transient', `#${raw.number} changed while it was being read; the next run reads it again.`);
  }
}

/** Reads whatever did not fit the first pages. `matters` picks the texts whose whole edit history is worth a request. */
export async function completePull(
  client: GitHubClient,
  raw: RawPull,
  botLogin: string,
  matters: (body: string) => boolean,
): Promise<Pull> {
  function all<T>(part: Connection<T>): Promise<T[]> {
    return allPages(client, raw.number, part, part.page.parse(raw));
  }
  const readsBefore = client.requests.reads;
  const comments = await all(connections.comments);
  const reviews = await all(connections.reviews);
  const histories = new Map<string, RawEdits>();
  if ([...comments, ...reviews].some((message) => message.lastEditedAt !== null && matters(message.body))) {
    for (const part of editHistories) {
      for (const history of await allPages(client, raw.number, part)) histories.set(history.id, history);
    }
  }
  const commits = (await all(connections.commits)).map(({ commit }) => toCommit(commit));
  const { autoMergeRequest: autoMerge } = raw;
  const pull: Pull = {
    nodeId: raw.id,
    number: raw.number,
    title: raw.title,
    body: raw.body,
    createdAt: raw.createdAt,
    updatedAt: raw.updatedAt,
    state: ({ OPEN: 'open', MERGED: 'merged', CLOSED: 'closed' } as const)[raw.state],
    closedAt: raw.closedAt ?? undefined,
    mergedBy: toAccount(raw.mergedBy),
    isDraft: raw.isDraft,
    author: toAccount(raw.author),
    authorAssociation: raw.authorAssociation,
    base: { branch: raw.baseRefName, commit: raw.baseRef?.target.oid },
    head: {
      branch: raw.headRefName,
      commit: raw.headRefOid,
      repository: raw.headRepository?.nameWithOwner,
      isFork: raw.isCrossRepository,
    },
    conflicts: raw.mergeable === 'UNKNOWN' ? undefined : raw.mergeable === 'CONFLICTING',
    queue: raw.isInMergeQueue ? 'entered' : raw.isMergeQueueEnabled ? 'available' : 'none',
    queuedBy: toAccount(raw.mergeQueueEntry?.enqueuer ?? null),
    autoMerge: autoMerge ? { by: toAccount(autoMerge.enabledBy), at: autoMerge.enabledAt ?? undefined } : undefined,
    testMerge: toTestMerge(raw),
    labels: (await all(connections.labels)).map((label) => label.name),
    ...(await readFiles(client, raw)),
    commits,
    subjects: commits.map(({ subject }) => subject),
    requested: (await all(connections.requests)).flatMap((request) => toReviewers(request.requestedReviewer)),
    reviews: reviews.flatMap(({ state, submittedAt, commit, ...review }) =>
      state === 'PENDING' || submittedAt === null
        ? []
        : [
            {
              ...toMessage(review, submittedAt, histories.get(review.id)),
              id: review.databaseId,
              state,
              commit: commit?.oid,
            },
          ],
    ),
    comments: comments.map((comment) => ({
      ...toMessage(comment, comment.createdAt, histories.get(comment.id)),
      id: comment.databaseId,
    })),
    timeline: (await all(connections.timeline)).flatMap(toEvents),
    ...splitNotes((await all(connections.checks)).map(toCheck), botLogin),
  };
  // Several requests can straddle a push, and then describe two different changes.
  if (client.requests.reads > readsBefore) await assertUnchanged(client, raw);
  return pull;
}
