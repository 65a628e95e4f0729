import { z } from 'zod';
import type { GitHubClient } from './client.ts';
import { toAccount } from './convert.ts';
import { failedWith } from './errors.ts';
import { ACTOR, actor, PAGE_INFO, type Page, pageOf, time } from './pull-schema.ts';
import { type Part, readPart } from './repository.ts';

// Light listings: a hundred pull requests for one point, to learn which are worth reading in full.

export const LISTED_AT_ONCE = 100;
const SMALLEST_PAGE = 10;
const HEADS_SEARCHED = 300;

export interface Listed {
  number: number;
  updatedAt: number;
  /** The latest changes of labels and review requests. */
  events: { kind: string; at: number; by: string | undefined }[];
}

export type Listing<T> = Page<T> & { totalCount: number };

interface Fields<T> {
  selection: string;
  shape: z.ZodType<T>;
}

const EVENTS = ['LabeledEvent', 'UnlabeledEvent', 'ReviewRequestedEvent', 'ReviewRequestRemovedEvent'];
const event = z.object({ __typename: z.string(), createdAt: time, actor });

const ACTIVITY: Fields<Listed> = {
  selection: `number updatedAt
    timelineItems(last: 20, itemTypes: [LABELED_EVENT UNLABELED_EVENT REVIEW_REQUESTED_EVENT REVIEW_REQUEST_REMOVED_EVENT]) {
      nodes { __typename ${EVENTS.map((type) => `... on ${type} { createdAt actor ${ACTOR} }`).join(' ')} }
    }`,
  shape: z
    .object({ number: z.number(), updatedAt: time, timelineItems: z.object({ nodes: z.array(event) }) })
    .transform(({ number, updatedAt, timelineItems }) => ({
      number,
      updatedAt,
      events: timelineItems.nodes.map((node) => ({
        kind: node.__typename,
        at: node.createdAt,
        by: toAccount(node.actor)?.login,
      })),
    })),
};

const NUMBER: Fields<number> = {
  selection: 'number',
  shape: z.object({ number: z.number() }).transform(({ number }) => number),
};

const head = z.object({ number: z.number(), headRefOid: z.string() });
export type ListedHead = z.infer<typeof head>;
const HEAD: Fields<ListedHead> = { selection: 'number headRefOid', shape: head };

type Order = 'UPDATED_AT, direction: DESC' | 'CREATED_AT, direction: ASC';
const LATEST_FIRST: Order = 'UPDATED_AT, direction: DESC';

function listing<T>(fields: Fields<T>, order: Order, first: number, after: string | null): Part<Listing<T>> {
  const page = z.intersection(pageOf(fields.shape), z.object({ totalCount: z.number() }));
  return {
    doing: 'list open pull requests',
    selection: `open: pullRequests(states: [OPEN], first: ${first}, after: ${JSON.stringify(after)}, orderBy: { field: ${order} }) {
      totalCount nodes { ${fields.selection} } ${PAGE_INFO}
    }`,
    shape: z.object({ open: page }).transform(({ open }) => open),
  };
}

async function* pages<T>(
  client: GitHubClient,
  fields: Fields<T>,
  order: Order,
  known?: Listing<T>,
): AsyncGenerator<Listing<T>> {
  let [page, size] = [known, LISTED_AT_ONCE];
  if (page) yield page;
  while (page?.pageInfo.hasNextPage ?? true) {
    try {
      page = await readPart(client, listing(fields, order, size, page?.pageInfo.endCursor ?? null));
    } catch (error) {
      if (size <= SMALLEST_PAGE || !failedWith(error, 'transient')) throw error;
      size = Math.ceil(size / 4);
      continue;
    }
    yield page;
  }
}

export const latestActivity: Part<Listing<Listed>> = listing(ACTIVITY, LATEST_FIRST, LISTED_AT_ONCE, null);
export const latestHeads: Part<Listing<ListedHead>> = listing(HEAD, LATEST_FIRST, LISTED_AT_ONCE, null);

/** Most recently updated first. A write moves its pull request in this order, so list before writing. */
export function listActivity(
  client: GitHubClient,
  first: Listing<Listed> | undefined,
): AsyncGenerator<Listing<Listed>> {
  return pages(client, ACTIVITY, LATEST_FIRST, first);
}

/** Oldest first, an order that no write disturbs. */
export async function listAllNumbers(client: GitHubClient): Promise<number[]> {
  const numbers: number[] = [];
  for await (const page of pages(client, NUMBER, 'CREATED_AT, direction: ASC')) numbers.push(...page.nodes);
  return numbers;
}

/** One page of the same order. Only REST can jump to a page; GraphQL would have to walk there. */
export function listNumbersOnPage(client: GitHubClient, page: number): Promise<number[]> {
  const parameters = { state: 'open', sort: 'created', direction: 'asc', per_page: LISTED_AT_ONCE, page };
  const call = { doing: 'list open pull requests', request: 'GET /repos/{owner}/{repo}/pulls', parameters };
  return client.get(call, z.array(NUMBER.shape));
}

/**
 * Check events do not name pull requests from forks, so we look among the recently active ones: a command
 * or a review puts its pull request there. The sweep finds any that this misses.
 */
export async function findPullsAt(
  client: GitHubClient,
  commit: string,
  first: Listing<ListedHead> | undefined,
): Promise<number[]> {
  let seen = 0;
  for await (const { nodes } of pages(client, HEAD, LATEST_FIRST, first)) {
    const found = nodes.filter(({ headRefOid }) => headRefOid === commit).map(({ number }) => number);
    seen += nodes.length;
    if (found.length > 0 || seen >= HEADS_SEARCHED) return found;
  }
  return [];
}
