import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { optional } from '../client/optional.ts';
import { toAccount } from '../pulls/convert.ts';
import { ACTOR, actor, PAGE_INFO, type Page, pageOf, time } from '../pulls/pull-schema.ts';
import { allParts, type Part, readPart } from '../repository/repository.ts';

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
    ${optional(`timelineItems(last: 20, itemTypes: [LABELED_EVENT UNLABELED_EVENT REVIEW_REQUESTED_EVENT REVIEW_REQUEST_REMOVED_EVENT]) {
      nodes { __typename ${EVENTS.map((type) => `... on ${type} { createdAt actor ${ACTOR} }`).join(' ')} }
    }`)}`,
  shape: z
    .object({
      number: z.number(),
      updatedAt: time,
      timelineItems: z.object({ nodes: z.array(event) }).catch({ nodes: [] }),
    })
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

type Order = 'UPDATED_AT, direction: DESC' | `CREATED_AT, direction: ${'ASC' | 'DESC'}`;
const LATEST_FIRST: Order = 'UPDATED_AT, direction: DESC';

function listing<T>(
  fields: Fields<T>,
  order: Order,
  first: number,
  after: string | null,
  alias: string = 'open',
): Part<Listing<T>> {
  const page = z.intersection(pageOf(fields.shape), z.object({ totalCount: z.number() }));
  return {
    doing: 'list open pull requests',
    selection: `${alias}: pullRequests(states: [OPEN], first: ${first}, after: ${JSON.stringify(after)}, orderBy: { field: ${order} }) {
      totalCount nodes { ${fields.selection} } ${PAGE_INFO}
    }`,
    shape: z.object({ [alias]: page }).transform((repository) => repository[alias] as Listing<T>),
  };
}

/** Reads the pages of one listing, and makes them smaller when GitHub times out. */
function pageReader(client: GitHubClient): <T>(page: (size: number) => Part<T>) => Promise<T> {
  let size = LISTED_AT_ONCE;
  return async (page) => {
    for (;;) {
      try {
        return await readPart(client, page(size));
      } catch (error) {
        if (size <= SMALLEST_PAGE || !failedWith(error, 'transient')) throw error;
        size = Math.ceil(size / 4);
      }
    }
  };
}

async function* pages<T>(client: GitHubClient, fields: Fields<T>, known?: Listing<T>): AsyncGenerator<Listing<T>> {
  const read = pageReader(client);
  let page = known;
  if (page) yield page;
  while (page?.pageInfo.hasNextPage ?? true) {
    const after = page?.pageInfo.endCursor ?? null;
    page = await read((size) => listing(fields, LATEST_FIRST, size, after));
    yield page;
  }
}

/** Asking for `mergeable` starts the test merges of those that a sweep reads first. */
export const latestActivity: Part<Listing<Listed>> = listing(
  { ...ACTIVITY, selection: `${optional('mergeable')} ${ACTIVITY.selection}` },
  LATEST_FIRST,
  LISTED_AT_ONCE,
  null,
);
export const latestHeads: Part<Listing<ListedHead>> = listing(HEAD, LATEST_FIRST, LISTED_AT_ONCE, null);

/** Most recently updated first. A write moves its pull request in this order, so list before writing. */
export function listActivity(
  client: GitHubClient,
  first: Listing<Listed> | undefined,
): AsyncGenerator<Listing<Listed>> {
  return pages(client, ACTIVITY, first);
}

/** A page of numbers from each end of the order of creation, which no write disturbs. */
export interface Ends {
  oldest: Listing<number>;
  newest: Listing<number>;
}

function endsAfter(size: number, before?: Ends): Part<Ends> {
  function end(alias: keyof Ends, order: Order): Part<Listing<number>> {
    return listing(NUMBER, order, size, before?.[alias].pageInfo.endCursor ?? null, alias);
  }
  return allParts({
    oldest: end('oldest', 'CREATED_AT, direction: ASC'),
    newest: end('newest', 'CREATED_AT, direction: DESC'),
  });
}

export const firstEnds: Part<Ends> = endsAfter(LISTED_AT_ONCE);

/** Oldest first. It reads from both ends at once, until they meet. */
export async function listAllNumbers(client: GitHubClient, first?: Ends): Promise<number[]> {
  const numbers = new Set<number>();
  const read = pageReader(client);
  let ends = first ?? (await read(endsAfter));
  for (let listed = 0; ; ends = await read((size) => endsAfter(size, ends))) {
    const { oldest, newest } = ends;
    // Some that earlier pages listed may have closed since, so then the count alone proves nothing.
    const isOneMoment = listed === 0;
    for (const number of [...oldest.nodes, ...newest.nodes]) numbers.add(number);
    listed += oldest.nodes.length + newest.nodes.length;
    const haveMet = (isOneMoment || numbers.size < listed) && numbers.size >= oldest.totalCount;
    if (haveMet || !oldest.pageInfo.hasNextPage || !newest.pageInfo.hasNextPage) break;
  }
  return [...numbers].sort((one, other) => one - other);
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
  for await (const { nodes } of pages(client, HEAD, first)) {
    const found = nodes.filter(({ headRefOid }) => headRefOid === commit).map(({ number }) => number);
    seen += nodes.length;
    if (found.length > 0 || seen >= HEADS_SEARCHED) return found;
  }
  return [];
}
