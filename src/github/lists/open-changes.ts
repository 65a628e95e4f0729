import * as z from 'zod';
import type { OpenChange } from '../../facts/own-branch.ts';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { GitHubError } from '../client/errors.ts';
import { inRepository } from '../client/in-repository.ts';
import { PAGE_SIZE, walk } from '../client/walk.ts';
import { PAGE_INFO, rawCursor } from '../issues/dashboard.ts';

// Anyone's open pull requests, with the files that they change.

const CHANGE = `number closed title headRefOid headRefName isCrossRepository
  files(first: ${PAGE_SIZE}) { ${PAGE_INFO} nodes { path } }`;

const rawChange = z.object({
  number: z.number(),
  closed: z.boolean(),
  title: z.string(),
  headRefOid: z.string(),
  headRefName: z.string(),
  isCrossRepository: z.boolean(),
  files: z.object({ pageInfo: rawCursor, nodes: z.array(z.object({ path: z.string() })) }).nullable(),
});

function changeOf(raw: z.infer<typeof rawChange>): OpenChange {
  return {
    number: raw.number,
    title: raw.title,
    head: raw.headRefOid,
    branch: raw.isCrossRepository ? undefined : raw.headRefName,
    paths: raw.files?.nodes.map(({ path }) => path) ?? [],
    hasMorePaths: raw.files?.pageInfo !== null,
  };
}

async function list(client: GitHubClient, order: string, most: number): Promise<OpenChange[]> {
  const filter = `states: OPEN, orderBy: { ${order} }`;
  const changes: OpenChange[] = [];
  for await (const raw of walk(client, 'list the open pull requests', ['pullRequests', filter, CHANGE], rawChange))
    if (changes.push(changeOf(raw)) === most) break;
  return changes;
}

/** One request and one point for every hundred. */
export function listOpenChanges(client: GitHubClient): Promise<OpenChange[]> {
  return list(client, 'field: CREATED_AT, direction: ASC', Number.POSITIVE_INFINITY);
}

/** The page of those that were touched last. */
export async function listLatestChanges(client: GitHubClient): Promise<{ changes: OpenChange[]; isAll: boolean }> {
  const changes = await list(client, 'field: UPDATED_AT, direction: DESC', PAGE_SIZE);
  return { changes, isAll: changes.length < PAGE_SIZE };
}

function askAbout(numbers: readonly number[]): Call {
  const fields = numbers.map((number, index) => `${aliasOf(index)}: pullRequest(number: ${number}) { ${CHANGE} }`);
  return { doing: 'read the pull requests that make an update', request: inRepository([], fields.join('\n')) };
}

/** Those of these numbers that are open and can be read. */
export async function readOpenChanges(client: GitHubClient, numbers: readonly number[]): Promise<OpenChange[]> {
  const answers = await new Batches(client, { call: askAbout, shape: rawChange }, PAGE_SIZE).read(numbers);
  return [...answers.values()].flatMap((raw) => (raw instanceof GitHubError || raw.closed ? [] : changeOf(raw)));
}
