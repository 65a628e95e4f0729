import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';

const BATCH_SIZE = 100;

const account = z.object({ databaseId: z.number().nullish(), login: z.string().optional() }).nullable();

/** Today's login of each id that is a person's account. One request and one point for every hundred. */
export async function readLogins(client: GitHubClient, ids: readonly number[]): Promise<Map<number, string>> {
  const logins = new Map<number, string>();
  const request = 'query($ids: [ID!]!) { nodes(ids: $ids) { ... on User { databaseId login } } }';
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    const parameters = { ids: ids.slice(start, start + BATCH_SIZE).map((id) => btoa(`04:User${id}`)) };
    const call = { doing: "look up the maintainers' accounts", request, parameters };
    const { nodes } = await client.queryAllowingMissing(call, z.object({ nodes: z.array(account) }));
    for (const node of nodes) if (node?.databaseId && node.login) logins.set(node.databaseId, node.login);
  }
  return logins;
}

export interface Signed {
  signature: string;
  payload: string;
}

export async function readSignature(client: GitHubClient, commit: string): Promise<Signed | undefined> {
  const call = {
    doing: `read the signature of ${commit.slice(0, 7)}`,
    request: 'GET /repos/{owner}/{repo}/git/commits/{commit_sha}',
    parameters: { commit_sha: commit },
  };
  const verification = z.object({ signature: z.string().nullable(), payload: z.string().nullable() });
  const { signature, payload } = (await client.get(call, z.object({ verification }))).verification;
  return signature && payload ? { signature, payload } : undefined;
}

/** Armoured, as they were uploaded. */
export async function readGpgKeys(client: GitHubClient, login: string): Promise<string[]> {
  const call = {
    doing: `read the GPG keys of ${login}`,
    request: 'GET /users/{username}/gpg_keys',
    parameters: { username: login },
  };
  try {
    const keys = await client.getAll(call, z.object({ raw_key: z.string().nullish() }));
    return keys.flatMap((key) => key.raw_key ?? []);
  } catch (error) {
    if (failedWith(error, 'not-found')) return [];
    throw error;
  }
}
