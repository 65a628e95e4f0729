import * as z from 'zod';
import type { Person } from '../ownership/types.ts';
import type { GitHubClient } from './client.ts';
import { failedWith } from './errors.ts';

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
