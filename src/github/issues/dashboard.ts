import * as z from 'zod';
import type { Call, GitHubClient } from '../client/client.ts';
import { inRepository } from '../client/in-repository.ts';

/** An issue's description, or a comment. */
export interface Post {
  body: string;
  /** As REST spells it, with `[bot]`. */
  author: string | undefined;
  /** The account that last changed the text. */
  writer: string | undefined;
}

export interface Thread extends Post {
  number: number;
  url: string;
  comments: (Post & { id: number })[];
}

export interface FoundIssue {
  number: number;
  body: string;
  isOpen: boolean;
  /** Opened by an App, or by someone who belongs to the repository. */
  isOfficial: boolean;
}

const COMMENTS_PER_PAGE = 50;
const MOST_PAGES = 100;

export const LOGIN = '{ __typename login }';
export const rawLogin = z
  .object({ __typename: z.string(), login: z.string() })
  .nullable()
  .transform((actor) => (actor?.__typename === 'Bot' ? actor.login.replace(/(\[bot\])?$/, '[bot]') : actor?.login));

const POST = `body author ${LOGIN} editor ${LOGIN} lastEditedAt`;
const rawPost = z.object({ body: z.string(), author: rawLogin, editor: rawLogin, lastEditedAt: z.string().nullable() });

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';
/** The cursor of the next page, if there is one. */
export const rawCursor = z
  .object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() })
  .transform(({ hasNextPage, endCursor }) => (hasNextPage ? endCursor : null));

function postOf({ body, author, editor, lastEditedAt }: z.infer<typeof rawPost>): Post {
  return { body, author, writer: lastEditedAt === null ? author : editor };
}

/** Unlike a search, this list holds an issue as soon as it is opened. Oldest first. */
export async function listOpenIssuesBy(client: GitHubClient, creator: string): Promise<FoundIssue[]> {
  const request = 'GET /repos/{owner}/{repo}/issues';
  const parameters = { creator, state: 'open', sort: 'created', direction: 'asc' };
  const item = z.object({ number: z.number(), body: z.string().nullish(), pull_request: z.unknown().optional() });
  const items = await client.getAll({ doing: 'look for the update dashboard', request, parameters }, item);
  return items.flatMap(({ number, body, pull_request: pull }) =>
    pull ? [] : [{ number, body: body ?? '', isOpen: true, isOfficial: true }],
  );
}

/** Open and closed issues whose description has this phrase, oldest first. */
export async function searchIssuesSaying(client: GitHubClient, phrase: string, author?: string): Promise<FoundIssue[]> {
  const by = author ? `author:${author.replace(/^(.+)\[bot\]$/, 'app/$1')}` : '';
  const request = `query($search: String!) { search(query: $search, type: ISSUE, first: 30) {
    nodes { ... on Issue { number body closed authorAssociation author ${LOGIN} } }
  } }`;
  const search = `repo:${client.owner}/${client.name} is:issue ${by} in:body "${phrase}" sort:created-asc`;
  const node = z.object({
    number: z.number(),
    body: z.string(),
    closed: z.boolean(),
    authorAssociation: z.string(),
    author: rawLogin,
  });
  const call = { doing: 'look for the update dashboard', request, parameters: { search } };
  const reply = await client.query(call, z.object({ search: z.object({ nodes: z.array(node) }) }));
  return reply.search.nodes.map(({ number, body, closed, authorAssociation, author }) => ({
    number,
    body,
    isOpen: !closed,
    isOfficial: Boolean(author?.endsWith('[bot]')) || ['OWNER', 'MEMBER', 'COLLABORATOR'].includes(authorAssociation),
  }));
}

export async function readThread(client: GitHubClient, number: number): Promise<Thread> {
  const request = inRepository(
    ['$number: Int!', '$after: String'],
    `issue(number: $number) {
      url ${POST} comments(first: ${COMMENTS_PER_PAGE}, after: $after) { ${PAGE_INFO} nodes { fullDatabaseId ${POST} } }
    }`,
  );
  const nodes = z.array(rawPost.extend({ fullDatabaseId: z.coerce.number() }));
  const issue = rawPost.extend({ url: z.string(), comments: z.object({ pageInfo: rawCursor, nodes }) });
  const shape = z.object({ repository: z.object({ issue }) });
  const comments: Thread['comments'] = [];
  let after: string | null = null;
  for (let page = 1; ; page++) {
    const call: Call = { doing: `read #${number}`, request, parameters: { number, after } };
    const raw = (await client.query(call, shape)).repository.issue;
    comments.push(...raw.comments.nodes.map((node) => ({ ...postOf(node), id: node.fullDatabaseId })));
    after = raw.comments.pageInfo;
    if (!after || page === MOST_PAGES) return { ...postOf(raw), number, url: raw.url, comments };
  }
}

export function openDashboard(title: string, body: string): Call {
  return { doing: 'open the dashboard', request: 'POST /repos/{owner}/{repo}/issues', parameters: { title, body } };
}

export function editDashboard(number: number, body: string): Call {
  return {
    doing: `update the dashboard, #${number}`,
    request: 'PATCH /repos/{owner}/{repo}/issues/{issue_number}',
    parameters: { issue_number: number, body },
  };
}

export function closeSpareDashboard(number: number, body: string): Call {
  return {
    doing: `close the spare dashboard #${number}`,
    request: 'PATCH /repos/{owner}/{repo}/issues/{issue_number}',
    parameters: { issue_number: number, body, state: 'closed', state_reason: 'not_planned' },
  };
}

export function editPart(id: number, body: string): Call {
  return {
    doing: "update this shard's part of the dashboard",
    request: 'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}',
    parameters: { comment_id: id, body },
  };
}

export function deletePart(id: number): Call {
  return {
    doing: 'delete an outdated part of the dashboard',
    request: 'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}',
    parameters: { comment_id: id },
  };
}
