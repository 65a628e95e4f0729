import { createHash } from 'node:crypto';
import type { ProposalConfig } from '../../../config/sections/proposals.ts';
import type { Shard } from '../../../support/shard.ts';

/** Counts of upkeep's own pull requests. */
export interface Tally {
  open: number;
  /** Those of this hour, in any state. */
  recent: { isOpen: boolean; isInShard: boolean }[];
}

/** A number that all shards agree on within an hour, and that falls evenly whatever the schedule. */
function lotOf(hour: number): number {
  return createHash('sha256').update(String(hour)).digest().readUInt32BE();
}

/**
 * How many pull requests this shard may still open. The hour's room is dealt out from how things stood when the
 * hour began, so shards reach the same deal whether they run at once or one after another.
 */
export function roomFor({ open, recent }: Tally, config: ProposalConfig, shard: Shard, hour: number): number {
  const openBefore = open - recent.filter(({ isOpen }) => isOpen).length;
  const room = Math.min(config.newPerHour, config.maxOpen - openBefore);
  const share = Math.floor((room + ((shard.index + lotOf(hour)) % shard.count)) / shard.count);
  const unused = share - recent.filter(({ isInShard }) => isInShard).length;
  return Math.max(0, Math.min(unused, config.newPerHour - recent.length, config.maxOpen - open));
}

/** Starts sorted packages where the last run had to stop. Without that memory, each hour has a start of its own. */
export function inTurn<T extends { name: string }>(sorted: readonly T[], next: string | undefined, hour: number): T[] {
  const start = next === undefined ? lotOf(hour) % sorted.length : sorted.filter(({ name }) => name < next).length;
  return [...sorted.slice(start), ...sorted.slice(0, start)];
}
