import { z } from 'zod';
import type { Person } from '../ownership/types.ts';
import { aliasOf } from './batches.ts';
import type { GitHubClient } from './client.ts';
import { failedWith } from './errors.ts';
import { PAGE_INFO, pageOf } from './pull-schema.ts';

export interface TeamSearch {
  slug: string;
  /** Matches logins and names in part. Without it, everyone. */
  text?: string;
}

const BATCH_SIZE = 200;

const team = z.object({ members: pageOf(z.object({ databaseId: z.number(), login: z.string() })) }).nullable();

/** The members that each search finds, child teams included; undefined where they are unreadable or exceed a page. */
export async function searchTeams(
  client: GitHubClient,
  searches: readonly TeamSearch[],
): Promise<(Person[] | undefined)[]> {
  const fields = searches.map(({ slug, text }, index) => {
    const filter = text === undefined ? '' : `, query: ${JSON.stringify(text)}`;
    return `${aliasOf(index)}: team(slug: ${JSON.stringify(slug)}) {
      members(first: 100${filter}) { nodes { databaseId login } ${PAGE_INFO} }
    }`;
  });
  const call = {
    doing: 'read the teams',
    request: `query($organization: String!) { organization(login: $organization) { ${fields.join('\n')} } }`,
    parameters: { organization: client.owner },
  };
  try {
    const { organization } = await client.query(
      call,
      z.object({ organization: z.record(z.string(), team).nullable() }),
    );
    return searches.map((_, index) => {
      const members = organization?.[aliasOf(index)]?.members;
      if (!members || members.pageInfo.hasNextPage) return undefined;
      return members.nodes.map(({ databaseId, login }) => ({ id: databaseId, login }));
    });
  } catch (error) {
    if (failedWith(error, 'forbidden', 'not-found')) return searches.map(() => undefined);
    throw error;
  }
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
    if (pages.includes(undefined)) return undefined;
    found.push(...pages.flatMap((page) => page ?? []));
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

/** Members of a team, among them all of `people` who are in it. Undefined when searching cannot tell. */
export async function findMembers(
  client: GitHubClient,
  slug: string,
  people: readonly Person[],
): Promise<Person[] | undefined> {
  const found = await searchFor(client, slug, people);
  if (!found) return undefined;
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
