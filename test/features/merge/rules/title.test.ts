import { expect, test } from 'vitest';
import { isMarkedUnfinished } from '../../../../src/features/merge/rules/commands/title.ts';

const holds = (title, name = 'apple') => isMarkedUnfinished({ pull: { title }, touched: { packages: [{ name }] } });

test.each([
  'WIP: apple: fix',
  'wip: apple',
  'WIP apple: fix',
  '[WIP] apple: fix',
  '🚧 WIP - apple: fix',
  '[Backport release-26.05] [wip] apple: fix',
  '[RFC/WIP] apple: fix',
  'apple: WIP fix',
  'apple: 1.0 -> 1.1 (WIP)',
  'apple: 1.0 -> 1.1 WIP',
  'Work in progress: apple',
  'Draft: apple: fix',
  '[Draft] apple: fix',
  'DNM apple: fix',
  'apple: DNM, testing CI',
  'do not merge apple',
  '[do-not-merge] apple: fix',
  "apple: fix, don't merge",
  'apple: fix (don’t merge yet)',
  'apple: DO NOT MERGE testing CI',
  'apple: fix - not ready to merge',
])('%j holds', (title) => expect(holds(title)).toBe(true));

test.each([
  ['wipe: 1.0 -> 1.1', 'wipe'],
  ['wip-tools: 1.0 -> 1.1', 'other'],
  ['wip: 1.0 -> 1.1', 'wip'],
  ['draft: 0.16 -> 0.17', 'draft'],
  ['swip: 1.0 -> 1.1', 'other'],
  ['dnmalloc: fix', 'other'],
  ['apple: 1.0 -> 1.1-wip', 'apple'],
  ['apple: support the new draft', 'apple'],
  ['apple: wipe the cache', 'apple'],
  ['apple: do not merge stdout and stderr', 'apple'],
])('%j does not', (title, name) => expect(holds(title, name)).toBe(false));

test('a package of that name can still be marked', () => expect(holds('wip: 1.0 -> 1.1 [WIP]', 'wip')).toBe(true));
