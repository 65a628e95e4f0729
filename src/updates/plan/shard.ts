import { createHash } from 'node:crypto';

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

/** Reads `i/n`. */
export function parseShard(text: string): Shard | undefined {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}

/** By name alone, so that a package stays in its shard while others come and go. */
export function isInShard(name: string, shard: Shard | undefined): boolean {
  return !shard || createHash('sha256').update(name).digest().readUInt32BE() % shard.count === shard.index - 1;
}
