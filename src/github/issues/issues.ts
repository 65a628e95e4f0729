import * as z from 'zod';
import type { Message, TimelineEvent } from '../../facts/facts.ts';
import type { Issue } from '../../facts/issue.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { toAccount } from '../pulls/convert.ts';
import { ACTOR, actor, PAGE_INFO, type Page, pageOf, time } from '../pulls/pull-schema.ts';

const PAGE_SIZE = 100;
const SMALLEST_PAGE = 10;

const EVENTS = {
  LabeledEvent: 'labeled',
  UnlabeledEvent: 'unlabeled',
  ReopenedEvent: 'reopened',
  CrossReferencedEvent: 'cross-referenced',
  AssignedEvent: 'attended',
  MilestonedEvent: 'attended',
  RenamedTitleEvent: 'attended',
  CommentDeletedEvent: 'comment-deleted',
} as const;

const eventNames = Object.keys(EVENTS) as (keyof typeof EVENTS)[];
const itemTypes = eventNames.map((name) => name.replace(/\B[A-Z]/g, '_$&').toUpperCase());
const DETAILS: Partial<Record<keyof typeof EVENTS, string>> = {
  LabeledEvent: 'label { name }',
  UnlabeledEvent: 'label { name }',
  CommentDeletedEvent: `deletedCommentAuthor ${ACTOR}`,
};
const eventFields = eventNames.map((name) => `... on ${name} { createdAt actor ${ACTOR} ${DETAILS[name] ?? ''} }`);

const ISSUE_FIELDS = `number title author ${ACTOR} state locked createdAt updatedAt
  labels(first: 100) { nodes { name } }
  comments(last: 10) {
    nodes { id body createdAt lastEditedAt author ${ACTOR} editor ${ACTOR} } pageInfo { hasPreviousPage }
  }
  timelineItems(last: 50, itemTypes: [${itemTypes.join(' ')}]) {
    nodes { __typename ${eventFields.join('\n')} } pageInfo { hasPreviousPage }
  }`;

interface Tail<T> {
  nodes: T[];
  pageInfo: { hasPreviousPage: boolean };
}

function tailOf<T>(node: z.ZodType<T>): z.ZodType<Tail<T>> {
  return z.object({ nodes: z.array(node), pageInfo: z.object({ hasPreviousPage: z.boolean() }) });
}

function knownSince({ nodes, pageInfo }: Tail<{ at: number }>): number {
  return pageInfo.hasPreviousPage ? (nodes[0]?.at ?? Infinity) : -Infinity;
}

const comment = z
  .object({
    id: z.string(),
    body: z.string(),
    createdAt: time,
    lastEditedAt: time.nullable(),
    author: actor,
    editor: actor,
  })
  .transform(({ id, body, createdAt, lastEditedAt, ...raw }): Message => {
    const author = toAccount(raw.author);
    const editedByOthers = lastEditedAt !== null && toAccount(raw.editor)?.id !== author?.id;
    const revisions =
      lastEditedAt === null
        ? []
        : [
            { at: createdAt, body: undefined },
            { at: lastEditedAt, body },
          ];
    return { nodeId: id, author, body, at: createdAt, editedByOthers, editedAt: lastEditedAt ?? undefined, revisions };
  });

const event = z
  .object({
    __typename: z.enum(eventNames),
    createdAt: time,
    actor,
    label: z.object({ name: z.string() }).nullish(),
    deletedCommentAuthor: actor.optional(),
  })
  .transform((raw): TimelineEvent => {
    const common = { at: raw.createdAt, actor: toAccount(raw.actor) };
    const kind = EVENTS[raw.__typename];
    if (kind === 'labeled' || kind === 'unlabeled') return { ...common, kind, label: raw.label?.name ?? '' };
    if (kind === 'comment-deleted') return { ...common, kind, author: toAccount(raw.deletedCommentAuthor ?? null) };
    return { ...common, kind };
  });

const issue = z
  .object({
    number: z.number(),
    title: z.string(),
    author: actor.transform(toAccount),
    state: z.string(),
    locked: z.boolean(),
    createdAt: time,
    updatedAt: time,
    labels: z.object({ nodes: z.array(z.object({ name: z.string() })) }),
    comments: tailOf(comment),
    timelineItems: tailOf(event),
  })
  .transform(
    ({ state, locked, labels, comments, timelineItems, ...plain }): Issue => ({
      ...plain,
      isLocked: locked,
      isOpen: state === 'OPEN',
      labels: labels.nodes.map(({ name }) => name),
      comments: comments.nodes,
      timeline: timelineItems.nodes,
      knownSince: Math.max(knownSince(comments), knownSince(timelineItems)),
    }),
  );

export async function readIssue(client: GitHubClient, number: number): Promise<Issue> {
  const request = inRepository(['$number: Int!'], `issue(number: $number) { ${ISSUE_FIELDS} }`);
  const reply = z.object({ repository: z.object({ issue }) });
  return (await client.query({ doing: `read issue #${number}`, request, parameters: { number } }, reply)).repository
    .issue;
}

export interface IssuePage {
  issues: Issue[];
  isLast: boolean;
}

async function* pages(
  client: GitHubClient,
  request: string,
  parameters: Record<string, unknown>,
  reply: z.ZodType<Page<Issue>>,
): AsyncGenerator<IssuePage> {
  let after: string | null = null;
  let first = PAGE_SIZE;
  for (let isLast = false; !isLast; ) {
    let page: Page<Issue>;
    try {
      page = await client.query(
        { doing: 'list open issues', request, parameters: { ...parameters, first, after } },
        reply,
      );
    } catch (error) {
      if (!failedWith(error, 'transient') || first <= SMALLEST_PAGE) throw error;
      first = Math.max(SMALLEST_PAGE, Math.floor(first / 3));
      continue;
    }
    after = page.pageInfo.endCursor;
    isLast = !page.pageInfo.hasNextPage || after === null;
    yield { issues: page.nodes, isLast };
  }
}

/** Newest first. With `labels`, those that have any of them. */
export function listOpenIssues(
  client: GitHubClient,
  field: 'CREATED_AT' | 'UPDATED_AT',
  labels: string[] | null = null,
): AsyncGenerator<IssuePage> {
  const request = inRepository(
    ['$first: Int!', '$after: String', '$labels: [String!]'],
    `issues(states: [OPEN], labels: $labels, first: $first, after: $after, orderBy: { field: ${field}, direction: DESC }) {
        nodes { ${ISSUE_FIELDS} } ${PAGE_INFO}
      }`,
  );
  const reply = z.object({ repository: z.object({ issues: pageOf(issue) }) });
  return pages(
    client,
    request,
    { labels },
    reply.transform(({ repository }) => repository.issues),
  );
}

function search(client: GitHubClient, qualifiers: string[]): AsyncGenerator<IssuePage> {
  const request = `query($search: String!, $first: Int!, $after: String) {
    search(type: ISSUE, query: $search, first: $first, after: $after) {
      nodes { ... on Issue { ${ISSUE_FIELDS} } } ${PAGE_INFO}
    }
  }`;
  const words = [`repo:${client.owner}/${client.name} is:issue is:open`, ...qualifiers];
  const reply = z.object({ search: pageOf(issue) }).transform((data) => data.search);
  return pages(client, request, { search: words.join(' ') }, reply);
}

function stamp(at: number): string {
  return `${new Date(at).toISOString().slice(0, 19)}Z`;
}

/** Open issues that nothing has touched since `before` and that have none of these labels, idlest first. */
export function searchIdleIssues(client: GitHubClient, before: number, without: string[]): AsyncGenerator<IssuePage> {
  const labels = without.map((name) => `-label:${JSON.stringify(name)}`);
  return search(client, [`updated:<${stamp(before)}`, ...labels, 'sort:updated-asc']);
}

/** Cuts the open issues by age into slices of about a page, and reads the one at `turn`, from 0 to 1. */
export async function* searchIssueSlice(client: GitHubClient, turn: number): AsyncGenerator<IssuePage> {
  const end =
    'issues(states: [OPEN], first: 1, orderBy: { field: CREATED_AT, direction: $ }) { totalCount nodes { createdAt } }';
  const request = inRepository([], `oldest: ${end.replace('$', 'ASC')} newest: ${end.replace('$', 'DESC')}`);
  const shape = z.object({ totalCount: z.number(), nodes: z.array(z.object({ createdAt: time })) });
  const reply = z.object({ repository: z.object({ oldest: shape, newest: shape }) });
  const { oldest, newest } = (await client.query({ doing: 'count open issues', request }, reply)).repository;
  const [from, to] = [oldest.nodes[0]?.createdAt, newest.nodes[0]?.createdAt];
  if (from === undefined || to === undefined) return;
  const slices = Math.ceil(oldest.totalCount / PAGE_SIZE);
  const width = (to - from) / slices;
  const start = from + Math.min(slices - 1, Math.floor(turn * slices)) * width;
  yield* search(client, [`created:${stamp(start)}..${stamp(start + width + 1000)}`, 'sort:created-asc']);
}
