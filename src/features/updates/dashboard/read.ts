import type { GitHubClient } from '../../../github/client/client.ts';
import {
  type FoundIssue,
  listOpenIssuesBy,
  type Post,
  readThread,
  searchIssuesSaying,
  type Thread,
} from '../../../github/issues/dashboard.ts';
import { readProposalMarker } from '../proposals/marker.ts';
import { type Entry, type Part, readPart, SIGNATURE } from './data.ts';

export interface Dashboard {
  number: number;
  url: string;
  /** Of all shards, sorted by name. A package that is up to date has none. */
  entries: Entry[];
  /** How many entries did not fit. */
  omitted: number;
  /** Every shard's part is there, and nobody else has edited one. */
  isComplete: boolean;
}

export function isDashboard({ body, isOfficial }: FoundIssue): boolean {
  return isOfficial && readProposalMarker(body).dashboard !== undefined;
}

/** Believed only when the dashboard's own author wrote it last. */
export function partIn(thread: Thread, { body, author, writer }: Post): Part | undefined {
  return author !== undefined && author === thread.author && writer === author ? readPart(body) : undefined;
}

/**
 * The open dashboard's data, in two or three requests; undefined without one. With `login`, that account's dashboard
 * is looked for first. Any token will do.
 */
export async function readDashboard(client: GitHubClient, login?: string): Promise<Dashboard | undefined> {
  const own = login ? (await listOpenIssuesBy(client, login)).find(isDashboard) : undefined;
  const found = own ?? (await searchIssuesSaying(client, SIGNATURE)).find((each) => each.isOpen && isDashboard(each));
  if (!found) return undefined;
  const thread = await readThread(client, found.number);
  const all = [thread, ...thread.comments].flatMap((post) => partIn(thread, post) ?? []);
  // A change in the number of shards leaves both kinds of part for a moment.
  const count = all.at(-1)?.shard.count;
  const parts = [...new Map(all.filter(({ shard }) => shard.count === count).map((p) => [p.shard.index, p])).values()];
  return {
    number: thread.number,
    url: thread.url,
    entries: parts.flatMap(({ entries }) => entries).sort((one, other) => (one.name < other.name ? -1 : 1)),
    omitted: parts.reduce((sum, { omitted }) => sum + omitted, 0),
    isComplete: parts.length === count,
  };
}
