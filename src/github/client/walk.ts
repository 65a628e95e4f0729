import * as z from 'zod';
import { PAGE_INFO, rawCursor } from '../issues/dashboard.ts';
import type { GitHubClient } from './client.ts';
import { failedWith } from './errors.ts';
import { inRepository } from './in-repository.ts';

export const PAGE_SIZE = 100;
const SMALLEST_PAGE = 10;

/** Walks a connection of the repository, in smaller pages once GitHub times out. */
export async function* walk<T>(
  client: GitHubClient,
  doing: string,
  [field, filter, selection]: [string, string, string],
  node: z.ZodType<T>,
): AsyncGenerator<T> {
  const request = inRepository(
    ['$first: Int!', '$after: String'],
    `list: ${field}(first: $first, after: $after, ${filter}) { ${PAGE_INFO} nodes { ${selection} } }`,
  );
  const shape = z.object({ repository: z.object({ list: z.object({ pageInfo: rawCursor, nodes: z.array(node) }) }) });
  const parameters: { first: number; after: string | null } = { first: PAGE_SIZE, after: null };
  for (;;) {
    const reply = await client.query({ doing, request, parameters }, shape).catch((error: unknown) => {
      if (!failedWith(error, 'transient') || parameters.first < 2 * SMALLEST_PAGE) throw error;
      parameters.first = Math.floor(parameters.first / 2);
    });
    if (!reply) continue;
    yield* reply.repository.list.nodes;
    parameters.after = reply.repository.list.pageInfo;
    if (!parameters.after) return;
  }
}
