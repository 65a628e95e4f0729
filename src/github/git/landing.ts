import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';
import { readPart } from '../repository/repository.ts';

export interface Landing {
  title: string;
  state: 'open' | 'merged' | 'closed';
  base: string;
  /** What it became on its base. Null until it is merged. */
  commit: string | null;
}

const pull = z.object({
  title: z.string(),
  state: z.enum(['OPEN', 'MERGED', 'CLOSED']),
  baseRefName: z.string(),
  mergeCommit: z.object({ oid: z.string() }).nullable(),
});

export async function readLanding(client: GitHubClient, number: number): Promise<Landing> {
  const { pullRequest: found } = await readPart(client, {
    doing: `read pull request #${number}`,
    selection: `pullRequest(number: ${number}) { title state baseRefName mergeCommit { oid } }`,
    shape: z.object({ pullRequest: pull }),
  });
  const state = ({ OPEN: 'open', MERGED: 'merged', CLOSED: 'closed' } as const)[found.state];
  return { title: found.title, state, base: found.baseRefName, commit: found.mergeCommit?.oid ?? null };
}
