import { createHash } from 'node:crypto';
import * as z from 'zod';
import { Batches } from '../client/batches.ts';
import type { GitHubClient } from '../client/client.ts';
import { connections, type RawPull, rawPull } from '../pulls/pull-schema.ts';
import { byNumber } from '../pulls/read-pull.ts';

// A mark tells whether a pull request is still as it was read, for a fifth of the points of reading it again.

export const MARKS_AT_ONCE = 100;

// Checks, the queue and the base all change without moving the time of update.
const FIELDS = `state updatedAt baseRefName baseRef { target { oid } } isInMergeQueue
  ${connections.checks.select('first: 100')}`;
const marked = z.looseObject(
  rawPull.pick({ state: true, updatedAt: true, baseRefName: true, baseRef: true, isInMergeQueue: true }).shape,
);
type Marked = z.infer<typeof marked>;

/** Undefined where the checks cannot all be seen. */
export function markOf(raw: Marked | RawPull): string | undefined {
  const checks = connections.checks.page.safeParse(raw).data;
  if (!checks || checks.pageInfo.hasNextPage) return undefined;
  const { state, updatedAt, baseRefName, baseRef, headRefOid, isInMergeQueue } = raw;
  const parts = [state, updatedAt, baseRefName, baseRef, headRefOid, isInMergeQueue, checks.nodes];
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64');
}

/** Reads the present marks. One that cannot be read is undefined. */
export function markReader(client: GitHubClient): (numbers: number[]) => Promise<Map<number, string | undefined>> {
  const batches = new Batches(client, { ...byNumber(FIELDS, marked, 'Mark'), isHeavy: true }, MARKS_AT_ONCE);
  return async (numbers) => {
    const answers = [...(await batches.read(numbers))];
    return new Map(answers.map(([number, raw]) => [number, raw instanceof Error ? undefined : markOf(raw)]));
  };
}
