import * as z from 'zod';
import type { Call, GitHubClient } from '../client/client.ts';
import { optional } from '../client/optional.ts';
import { toAccount } from '../pulls/convert.ts';
import { ACTOR, actor, PAGE_INFO, type Page, pageOf, time } from '../pulls/pull-schema.ts';
import type { Part } from '../repository/repository.ts';

// Three cheap views of what was said on pull requests, in which the sweep looks for commands.

export interface Remark {
  nodeId: string;
  body: string;
  by: string | undefined;
  updatedAt: number;
}

/** Some of one pull request's comments, oldest first. */
export interface Talk {
  number: number;
  remarks: Remark[];
}

export interface ClosedTalk extends Talk {
  closedAt: number | null;
  mergedBy: string | undefined;
}

const PAGE_SIZE = 100;
const CLOSED_LISTED = 40;

const TALK = `number ${optional(`comments(last: 20) { nodes { id body createdAt lastEditedAt author ${ACTOR} } }`)}`;
const remark = z
  .object({ id: z.string(), body: z.string(), createdAt: time, lastEditedAt: time.nullable(), author: actor })
  .transform(
    ({ id, body, author, createdAt, lastEditedAt }): Remark => ({
      nodeId: id,
      body,
      by: toAccount(author)?.login,
      updatedAt: lastEditedAt ?? createdAt,
    }),
  );
const talk = z.object({ number: z.number(), comments: z.object({ nodes: z.array(remark) }).catch({ nodes: [] }) });

export const latestClosed: Part<ClosedTalk[]> = {
  doing: 'list closed pull requests',
  selection: `closed: pullRequests(states: [CLOSED, MERGED], first: ${CLOSED_LISTED}, orderBy: { field: UPDATED_AT, direction: DESC }) {
    nodes { ${TALK} ${optional('closedAt', `mergedBy ${ACTOR}`)} }
  }`,
  shape: z
    .object({
      closed: z.object({
        nodes: z.array(talk.extend({ closedAt: time.nullable().catch(null), mergedBy: actor.catch(null) })),
      }),
    })
    .transform(({ closed }) =>
      closed.nodes.map(({ number, comments, closedAt, mergedBy }) => ({
        number,
        remarks: comments.nodes,
        closedAt,
        mergedBy: toAccount(mergedBy)?.login,
      })),
    ),
};

const comment = z.object({
  node_id: z.string(),
  body: z.string().default(''),
  html_url: z.string(),
  user: z.object({ login: z.string() }).nullable(),
  updated_at: time,
});

/** The repository's latest comments, by pull request. Unlike a pull request's `updatedAt`, no label moves these. */
export async function listRecentTalk(
  client: GitHubClient,
  since: number,
  mostPages: number,
): Promise<{ talks: Talk[]; isComplete: boolean }> {
  const talks = new Map<number, Talk>();
  let isComplete = false;
  for (let page = 1; page <= mostPages && !isComplete; page++) {
    const parameters = {
      since: new Date(since).toISOString().replace(/\.\d+Z$/, 'Z'),
      sort: 'updated',
      direction: 'desc',
      per_page: PAGE_SIZE,
      page,
    };
    const call = { doing: 'list recent comments', request: 'GET /repos/{owner}/{repo}/issues/comments', parameters };
    const comments = await client.get(call, z.array(comment));
    for (const { node_id: nodeId, body, html_url: url, user, updated_at: updatedAt } of comments) {
      // Only the address tells a pull request from an issue.
      const number = Number(/\/pull\/(\d+)#[^/]*$/.exec(url)?.[1]);
      if (!number) continue;
      const remarks = [{ nodeId, body, by: user?.login, updatedAt }, ...(talks.get(number)?.remarks ?? [])];
      talks.set(number, { number, remarks });
    }
    isComplete = comments.length < PAGE_SIZE;
  }
  return { talks: [...talks.values()], isComplete };
}

/** Open pull requests that this account has commented on, however long ago. GitHub's index lags, and ends at 1,000. */
export async function searchTalkOf(client: GitHubClient, login: string, mostPages: number): Promise<Talk[]> {
  const commenter = login.replace(/^(.*)\[bot\]$/, 'app/$1');
  const text = `repo:${client.owner}/${client.name} is:pr is:open commenter:${commenter} sort:updated-desc`;
  const request = `query($text: String!, $after: String) {
    search(type: ISSUE, query: $text, first: ${PAGE_SIZE}, after: $after) { nodes { ... on PullRequest { ${TALK} } } ${PAGE_INFO} }
  }`;
  const reply = z.object({ search: pageOf(talk.nullable()) });
  const talks: Talk[] = [];
  let after: string | null = null;
  for (let page = 1; page <= mostPages; page++) {
    const call: Call = { doing: 'search for waiting commands', request, parameters: { text, after } };
    const { nodes, pageInfo }: Page<z.infer<typeof talk> | null> = (await client.query(call, reply)).search;
    for (const node of nodes) if (node) talks.push({ number: node.number, remarks: node.comments.nodes });
    if (!pageInfo.hasNextPage) break;
    after = pageInfo.endCursor;
  }
  return talks;
}
