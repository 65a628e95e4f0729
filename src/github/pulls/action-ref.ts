import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';

const present = z.object({}).nullable();

/** What a ref of the repository that hosts the Action holds. Undefined if the token cannot see that repository. */
export async function readActionRef(
  client: GitHubClient,
  repository: string,
  ref: string,
): Promise<'bundle' | 'source' | 'nothing' | undefined> {
  const [owner, name] = repository.split('/').map((part) => JSON.stringify(part));
  const file = (path: string): string => `object(expression: ${JSON.stringify(`${ref}:${path}`)}) { oid }`;
  const { host } = await client.queryAllowingMissing(
    {
      doing: `read ${repository}@${ref}`,
      request: `query { host: repository(owner: ${owner}, name: ${name}) {
        action: ${file('action.yml')} bundle: ${file('dist/action.js')}
      } }`,
    },
    z.object({ host: z.object({ action: present, bundle: present }).nullable() }),
  );
  if (!host) return undefined;
  return host.bundle ? 'bundle' : host.action ? 'source' : 'nothing';
}
