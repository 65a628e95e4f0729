import type { Shard } from '../../../support/shard.ts';
import { withProposalMarker } from '../proposals/marker.ts';
import { wordPart } from '../wording/dashboard.ts';
import { type Entry, markerOf, STATUSES } from './data.ts';

// GitHub takes 65,536 characters.
const LONGEST_BODY = 65_000;
const LONGEST_DATA = 40_000;
const MOST_LOGS = 15;

/** A package that is skipped with no newer version in sight matters least, and a passing outage little more. */
function rankOf({ status, to, isOutage }: Entry): number {
  if (status === 'skipped' && to === undefined) return STATUSES.length + 1;
  return isOutage ? STATUSES.length : STATUSES.indexOf(status);
}

/** The largest count up to `most` that fits, by halving. */
function mostThatFit(most: number, fits: (count: number) => boolean): number {
  if (fits(most)) return most;
  let [low, high] = [0, most];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The text of one part with its data. Where room is short, what most needs a person stays. */
export function composePart(all: readonly Entry[], shard: Shard, next: string | undefined): string {
  let logs = 0;
  const entries = all
    .toSorted((one, other) => rankOf(one) - rankOf(other) || (one.name < other.name ? -1 : 1))
    .map((entry) => (entry.log && ++logs > MOST_LOGS ? { ...entry, log: undefined } : entry));
  function markerWith(count: number): string {
    const part = { shard, next, omitted: entries.length - count, entries: entries.slice(0, count) };
    return withProposalMarker('', markerOf(part));
  }
  const marker = markerWith(mostThatFit(entries.length, (count) => markerWith(count).length <= LONGEST_DATA));
  const room = LONGEST_BODY - marker.length;
  const shown = mostThatFit(entries.length, (count) => wordPart(entries, count, shard).length <= room);
  return wordPart(entries, shown, shard) + marker;
}

/**
 * A package whose turn has not come keeps what an earlier run learnt about the same update. So does one that fails
 * in the same way again, since its log may differ by no more than a time or a temporary path.
 */
export function carryOver(fresh: Entry, known: Entry | undefined): Entry {
  if (!known || known.from !== fresh.from) return fresh;
  const { maintainers } = fresh;
  if (fresh.status === 'waiting') {
    const isLasting = !known.isOutage && (fresh.to === undefined || fresh.to === known.to);
    if (!isLasting) return fresh;
    // It would have been looked at, had its pull request still been one of upkeep's open ones.
    return known.status === 'open' && known.reason === undefined ? fresh : { ...known, maintainers };
  }
  const isSame = fresh.status === known.status && fresh.to === known.to && fresh.reason === known.reason;
  return isSame && known.log ? { ...fresh, log: known.log } : fresh;
}
