import type { Session } from '../../core/session.ts';
import { HOUR } from '../../github/client/budget.ts';
import {
  type Ends,
  LISTED_AT_ONCE,
  type Listed,
  type Listing,
  listActivity,
  listAllNumbers,
  listNumbersOnPage,
} from '../../github/lists/list-pulls.ts';
import { rotate } from './turn.ts';

const MOST_RECENT = 1000;
/** A pull request's time of update can trail the event that caused it. */
const SAME_MOMENT_MS = 2000;

export interface Recent {
  /** Most recently updated first. */
  pulls: Listed[];
  /** How many are open in all. */
  total: number;
}

/** Those updated within `sweep.changedHours`, and the rest of the page on which that time ends. */
export async function listRecent({ client, config }: Session, first: Listing<Listed> | undefined): Promise<Recent> {
  const since = client.githubTime - Math.max(1, config.sweep.changedHours) * HOUR;
  const recent: Recent = { pulls: [], total: 0 };
  for await (const { nodes, totalCount } of listActivity(client, first)) {
    recent.pulls.push(...nodes);
    recent.total = totalCount;
    if (recent.pulls.length >= MOST_RECENT || (nodes.at(-1)?.updatedAt ?? 0) < since) break;
  }
  return recent;
}

/** When the bot wrote to it. Labels are added in one request, as are reviewers, but each is removed by itself. */
export function ownWrites({ events }: Listed, botLogin: string): number[] {
  const writes = new Map<string, number>();
  for (const [index, { kind, at, by }] of events.entries()) {
    if (by === botLogin) writes.set(`${kind} ${at} ${kind === 'UnlabeledEvent' ? index : ''}`, at);
  }
  return [...writes.values()];
}

/** False when the last thing that happened to it was the bot's own doing. */
export function wasChangedByOthers(pull: Listed, botLogin: string): boolean {
  return pull.updatedAt > Math.max(-Infinity, ...ownWrites(pull, botLogin)) + SAME_MOMENT_MS;
}

/** `count` open pull requests, or all if there are no more, oldest first from the place that `turn` names. */
export async function listRotation(
  { client }: Session,
  { pulls, total }: Recent,
  count: number,
  turn: number,
  first: Ends | undefined,
): Promise<number[]> {
  const listed = [...new Set(pulls.map(({ number }) => number))].sort((one, other) => one - other);
  if (listed.length >= total) return rotate(listed, turn).slice(0, count);
  if (count >= total) return rotate(await listAllNumbers(client, first), turn);
  const start = Math.floor(turn * total);
  const pages = Math.ceil(total / LISTED_AT_ONCE);
  const numbers: number[] = [];
  const skipped = start % LISTED_AT_ONCE;
  for (let step = 0; step <= pages && numbers.length < skipped + count; step++) {
    numbers.push(...(await listNumbersOnPage(client, ((Math.floor(start / LISTED_AT_ONCE) + step) % pages) + 1)));
  }
  return numbers.slice(skipped, skipped + count);
}
