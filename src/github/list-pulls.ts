import { z } from 'zod';
import type { GitHubClient } from './client.ts';
import { PAGE_INFO, type Page, PULL_FIELDS, pageOf, type RawPull, rawPull } from './pull-schema.ts';

const SWEEP_PAGE_SIZE = 25;
const HEADS_SEARCHED = 300;

async function* openPulls<T>(
  client: GitHubClient,
  selection: string,
  shape: z.ZodType<T>,
  first: number,
): AsyncGenerator<T> {
  const request = `query($owner: String!, $name: String!, $first: Int!, $after: String) {
    repository(owner: $owner, name: $name) {
      pullRequests(states: [OPEN], first: $first, after: $after, orderBy: { field: UPDATED_AT, direction: DESC }) {
        nodes { ${selection} } ${PAGE_INFO}
      }
    }
  }`;
  const reply = z.object({ repository: z.object({ pullRequests: pageOf(shape) }) });
  let after: string | null = null;
  do {
    const call = { doing: 'list open pull requests', request, parameters: { first, after } };
    const page: Page<T> = (await client.query(call, reply)).repository.pullRequests;
    yield* page.nodes;
    after = page.pageInfo.hasNextPage ? page.pageInfo.endCursor : null;
  } while (after !== null);
}

/** Most recently active first. */
export function listOpenPulls(client: GitHubClient): AsyncGenerator<RawPull> {
  return openPulls(client, PULL_FIELDS, rawPull, SWEEP_PAGE_SIZE);
}

/**
 * Check events do not name pull requests from forks, so we look among the recently active ones: a command
 * or a review puts its pull request there. The sweep finds any that this misses.
 */
export async function findPullsAt(client: GitHubClient, commit: string): Promise<number[]> {
  const shape = rawPull.pick({ number: true, headRefOid: true });
  const found: number[] = [];
  let seen = 0;
  for await (const pull of openPulls(client, 'number headRefOid', shape, 100)) {
    if (pull.headRefOid === commit) found.push(pull.number);
    seen++;
    if (seen === HEADS_SEARCHED || (seen % 100 === 0 && found.length > 0)) break;
  }
  return found;
}
