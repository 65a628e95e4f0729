import * as z from 'zod';
import type { Person } from '../../map/types.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';

/** Whoever holds a login today. */
export async function findAccount(client: GitHubClient, login: string): Promise<Person | undefined> {
  try {
    return await client.get(
      { doing: `look up ${login}`, request: 'GET /users/{username}', parameters: { username: login } },
      z.object({ id: z.number(), login: z.string() }),
    );
  } catch (error) {
    if (failedWith(error, 'not-found')) return undefined;
    throw error;
  }
}
