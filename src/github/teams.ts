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
