import * as z from 'zod';
import type { Person } from '../../map/types.ts';
import { distinctBy } from '../../support/distinct.ts';
import { aliasOf, type Rider } from '../client/batches.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { PAGE_INFO, pageOf } from '../pulls/pull-schema.ts';

export interface TeamSearch {
  slug: string;
  /** Matches logins and names in part. Without it, everyone. */
  text?: string;
  after?: string;
}

/** Members, child teams included. */
export interface TeamPage {
  members: Person[];
  total: number;
  /** Where those begin that are missing. Undefined when none are. */
  gap: string | undefined;
}

/** For each search; undefined where the team is unreadable. */
export type Found = (TeamPage | undefined)[];

const BATCH_SIZE = 200;
const PAGE_SIZE = 100;
const NODES = 'nodes { databaseId login }';

const member = z
  .object({ databaseId: z.number(), login: z.string() })
  .transform(({ databaseId, login }): Person => ({ id: databaseId, login }));
const team = z.object({
  members: z.intersection(pageOf(member), z.object({ totalCount: z.number() })),
  tail: z.object({ nodes: z.array(member) }).optional(),
});
const organization = z.record(z.string(), team.nullable()).nullable();

function fieldFor(client: GitHubClient, searches: readonly TeamSearch[]): string {
  const fields = searches.map(({ slug, text, after }, index) => {
    const filter = text === undefined ? '' : `, query: ${JSON.stringify(text)}`;
    // A whole team is read from both ends.
    const tail = text === undefined && after === undefined ? `tail: members(last: ${PAGE_SIZE}) { ${NODES} }` : '';
    return `${aliasOf(index)}: team(slug: ${JSON.stringify(slug)}) {
      members(first: ${PAGE_SIZE}, after: ${JSON.stringify(after ?? null)}${filter}) { totalCount ${NODES} ${PAGE_INFO} } ${tail}
    }`;
  });
  return `organization(login: ${JSON.stringify(client.owner)}) { ${fields.join('\n')} }`;
}

function foundIn(answer: z.infer<typeof organization>, searches: readonly TeamSearch[]): Found {
  return searches.map((_, index) => {
    const found = answer?.[aliasOf(index)];
    if (!found) return undefined;
    const { nodes, pageInfo, totalCount: total } = found.members;
    const members = distinctBy([...nodes, ...(found.tail?.nodes ?? [])], ({ id }) => id);
    const isWhole = !pageInfo.hasNextPage || (found.tail !== undefined && members.length === total);
    return { members, total, gap: isWhole ? undefined : (pageInfo.endCursor ?? '') };
  });
}

export function teamsRider(
  client: GitHubClient,
  searches: readonly TeamSearch[],
  take: (found: Found) => Rider | undefined,
): Rider {
  return {
    field: fieldFor(client, searches),
    take(answer: unknown): Rider | undefined {
      const parsed = organization.safeParse(answer);
      return parsed.success ? take(foundIn(parsed.data, searches)) : undefined;
    },
  };
}

export async function searchTeams(client: GitHubClient, searches: readonly TeamSearch[]): Promise<Found> {
  const call = { doing: 'read the teams', request: `query { ${fieldFor(client, searches)} }` };
  try {
    return foundIn((await client.query(call, z.object({ organization }))).organization, searches);
  } catch (error) {
    if (failedWith(error, 'forbidden', 'not-found')) return searches.map(() => undefined);
    throw error;
  }
}

/** The one page that would close the gap between a team's ends, if one would. */
export function middleOf(slug: string, ends: TeamPage | undefined): TeamSearch | undefined {
  return ends?.gap && ends.total <= 3 * PAGE_SIZE ? { slug, after: ends.gap } : undefined;
}

/** The whole team, unless it has changed between the two replies. */
export function joinTeam(ends: TeamPage | undefined, middle: TeamPage | undefined): Person[] | undefined {
  if (!ends || middle?.total !== ends.total) return undefined;
  const members = distinctBy([...ends.members, ...middle.members], ({ id }) => id);
  return members.length === ends.total ? members : undefined;
}

function inBatches<Item>(items: readonly Item[]): Item[][] {
  const starts = Array.from({ length: Math.ceil(items.length / BATCH_SIZE) }, (_, index) => index * BATCH_SIZE);
  return starts.map((start) => items.slice(start, start + BATCH_SIZE));
}

/** A short login matches too many to list, and then only the whole team can answer. */
async function searchFor(client: GitHubClient, slug: string, people: readonly Person[]): Promise<Person[] | undefined> {
  const found: Person[] = [];
  for (const batch of inBatches(people)) {
    const pages = await searchTeams(
      client,
      batch.map(({ login }) => ({ slug, text: login })),
    );
    if (pages.some((page) => !page || page.gap !== undefined)) return undefined;
    found.push(...pages.flatMap((page) => page?.members ?? []));
  }
  return found;
}

/** Those of `people` whose login is no longer the one given, under their new one. */
async function findRenamed(client: GitHubClient, people: readonly Person[]): Promise<Person[]> {
  const account = z.object({ databaseId: z.number().nullish(), login: z.string().optional() }).nullable();
  const renamed: Person[] = [];
  for (const batch of inBatches(people)) {
    const fields = batch.map(
      ({ id }, index) => `${aliasOf(index)}: node(id: "${btoa(`04:User${id}`)}") { ... on User { databaseId login } }`,
    );
    const call = { doing: 'look up accounts', request: `query { ${fields.join('\n')} }` };
    const accounts = await client.queryAllowingMissing(call, z.record(z.string(), account));
    for (const [index, { id, login: listed }] of batch.entries()) {
      const login = accounts[aliasOf(index)]?.login;
      if (login && login.toLowerCase() !== listed.toLowerCase()) renamed.push({ id, login });
    }
  }
  return renamed;
}

/** Members of a team, among them all of `people` who are in it. Undefined when searching cannot tell. `known` are earlier searches, by login. */
export async function findMembers(
  client: GitHubClient,
  slug: string,
  people: readonly Person[],
  known: ReadonlyMap<string, Person[]> = new Map(),
): Promise<Person[] | undefined> {
  const searched = await searchFor(
    client,
    slug,
    people.filter(({ login }) => !known.has(login)),
  );
  if (!searched) return undefined;
  const found = [...searched, ...people.flatMap(({ login }) => known.get(login) ?? [])];
  const ids = new Set(found.map(({ id }) => id));
  const more = await searchFor(
    client,
    slug,
    await findRenamed(
      client,
      people.filter(({ id }) => !ids.has(id)),
    ),
  );
  return more && [...found, ...more];
}
