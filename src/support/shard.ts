/** Part `index` of `count`, from 1. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** The most jobs that an Actions matrix can have. */
const MOST_SHARDS = 256;

export const SHARD_FORM = `i/n, with i from 1 to n and n at most ${MOST_SHARDS}, such as 2/4`;

export function parseShard(text: string): Shard | undefined {
  const [index = 0, count = 0] = /^(\d+) *\/ *(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  return index >= 1 && index <= count && count <= MOST_SHARDS ? { index, count } : undefined;
}

function hashOf(name: string): number {
  return [...name].reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) % 1_000_003, 0);
}

/** Depends on the item alone, so shards agree even when each sees a slightly different list. */
export function isInShard(item: number | string, { index, count }: Shard): boolean {
  return (typeof item === 'number' ? item : hashOf(item)) % count === index - 1;
}
