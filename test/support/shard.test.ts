import { expect, test } from 'vitest';
import { isInShard, parseShard } from '../../src/support/shard.ts';

test.each(['2/4', ' 2 / 4 ', '02/4'])('%j is the second of four', (text) => {
  expect(parseShard(text)).toEqual({ index: 2, count: 4 });
});

test.each(['', '2', '0/4', '5/4', '1/0', '-1/4', '1.5/4', '1/2/3', '1/257', '/4'])('%j is no shard', (text) => {
  expect(parseShard(text)).toBeUndefined();
});

test('every number and every name is in exactly one shard, and the shards are about even', () => {
  const items = Array.from({ length: 500 }, (_, index) => [index + 1, `package-${index}`]).flat();
  const shards = [1, 2, 3, 4, 5].map((index) => items.filter((item) => isInShard(item, { index, count: 5 })));
  expect(shards.flat().toSorted()).toEqual(items.toSorted());
  for (const shard of shards) expect(shard.length).toBeGreaterThan(150);
});
