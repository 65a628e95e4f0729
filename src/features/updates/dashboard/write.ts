import { apply, type Writer } from '../../../core/pass.ts';
import type { Session } from '../../../core/session.ts';
import { failedWith } from '../../../github/client/errors.ts';
import {
  closeSpareDashboard,
  deletePart,
  editDashboard,
  editPart,
  listOpenIssuesBy,
  openDashboard,
  type Post,
  readThread,
  searchIssuesSaying,
  type Thread,
} from '../../../github/issues/dashboard.ts';
import { postComment } from '../../../github/writes/triage-writes.ts';
import { createdItem } from '../../../github/writes/update-writes.ts';
import type { Shard } from '../../../support/shard.ts';
import { readProposalMarker, withProposalMarker } from '../proposals/marker.ts';
import { TITLE, wordFailures, wordShardedBody, wordSpare } from '../wording/dashboard.ts';
import { composePart } from './compose.ts';
import { type Entry, NO_DATA, type Part, readPart, SIGNATURE } from './data.ts';
import { isDashboard, partIn } from './read.ts';

// GitHub has no way to edit a text only if it is unchanged. So each text has one writer: a run without shards keeps
// the issue's description, and each shard a comment of its own.

const MOST_MENTIONED = 30;

export interface Findings {
  entries: readonly Entry[];
  shard: Shard;
  next: string | undefined;
}

/** Oldest first. An edit may have taken the marker away, but seldom the opening words too. */
async function findOwn({ client, repository }: Session): Promise<number[]> {
  const issues = await listOpenIssuesBy(client, repository.botLogin);
  return issues.filter((issue) => isDashboard(issue) || issue.body.includes(SIGNATURE)).map(({ number }) => number);
}

function shardOf({ body }: Post): Shard | undefined {
  return readPart(body)?.shard;
}

/** What earlier runs left on the dashboard. */
export async function readParts(session: Session): Promise<Part[]> {
  const [number] = await findOwn(session);
  if (number === undefined) return [];
  const thread = await readThread(session.client, number);
  return [thread, ...thread.comments].flatMap((post) => partIn(thread, post) ?? []);
}

/** The dashboard's number. Shards may each open one at the same moment; all then settle on the oldest. */
async function findOrOpen(writer: Writer, body: string, isWanted: boolean): Promise<number | string | undefined> {
  const { session } = writer;
  let numbers = await findOwn(session);
  if (numbers.length === 0) {
    if (!isWanted) return undefined;
    const earlier = await searchIssuesSaying(session.client, SIGNATURE, session.repository.botLogin);
    const closed = earlier.find((issue) => !issue.isOpen && isDashboard(issue));
    if (closed) return `The dashboard, #${closed.number}, is closed. Reopen it, or set proposals.dashboard to false.`;
    const opened = await apply(writer, openDashboard(TITLE, body), createdItem);
    if (!opened) return undefined;
    numbers = [...new Set([...(await findOwn(session)), opened.number])];
  }
  const [oldest = 0, ...spare] = numbers;
  for (const number of spare) await apply(writer, closeSpareDashboard(number, wordSpare(oldest)));
  return oldest;
}

async function writePart(writer: Writer, thread: Thread, text: string, body: string, shard: Shard): Promise<void> {
  if (thread.body !== body) await apply(writer, editDashboard(thread.number, body));
  const parts = thread.comments.filter(({ author, body }) => author === thread.author && readPart(body));
  const [own, ...doubles] = parts.filter(
    (part) => shardOf(part)?.count === shard.count && shardOf(part)?.index === shard.index,
  );
  if (shard.count > 1 && !own)
    await apply(writer, postComment(thread.number, text, "add this shard's part to the dashboard"));
  else if (own && own.body !== text) await apply(writer, editPart(own.id, text));
  for (const { id } of [...doubles, ...parts.filter((part) => shardOf(part)?.count !== shard.count)]) {
    await apply(writer, deletePart(id)).catch((error: unknown) => {
      // Another shard was quicker.
      if (!failedWith(error, 'not-found')) throw error;
    });
  }
}

function keyOf({ name, from, to }: Entry): string {
  return `${name}@${to ?? from}`;
}

/** In a new comment, which surely notifies, and once for each version. An outage is nothing that anyone can fix. */
async function mentionOnFailure(writer: Writer, thread: Thread, entries: readonly Entry[]): Promise<void> {
  const wanting = writer.session.config.proposals.mentionOnFailure;
  const own = thread.comments.filter(({ author }) => author === thread.author);
  const told = new Set(own.flatMap(({ body }) => readProposalMarker(body).failures ?? []));
  const failures = entries
    .filter((entry) => entry.status === 'failed' && !entry.isOutage && !told.has(keyOf(entry)))
    .map((entry) => {
      const maintainers = entry.maintainers.map((login) => login.toLowerCase());
      return { entry, logins: wanting.filter((login) => maintainers.includes(login.toLowerCase())) };
    })
    .filter(({ logins }) => logins.length > 0);
  for (let start = 0; start < failures.length; start += MOST_MENTIONED) {
    const some = failures.slice(start, start + MOST_MENTIONED);
    const text = withProposalMarker(wordFailures(some), { failures: some.map(({ entry }) => keyOf(entry)) });
    await apply(writer, postComment(thread.number, text, 'tell maintainers of failed updates'));
  }
}

/** Returns a notice if the dashboard was left alone. */
export async function writeDashboard(writer: Writer, { entries, shard, next }: Findings): Promise<string | undefined> {
  const text = composePart(entries, shard, next);
  const body = shard.count > 1 ? withProposalMarker(wordShardedBody(), NO_DATA) : text;
  const found = await findOrOpen(writer, body, entries.length > 0 || next !== undefined || shard.count > 1);
  if (typeof found !== 'number') return found;
  const thread = await readThread(writer.session.client, found);
  await writePart(writer, thread, text, body, shard);
  await mentionOnFailure(writer, thread, entries);
  return undefined;
}
