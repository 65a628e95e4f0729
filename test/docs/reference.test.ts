import { expect, test } from 'vitest';
import { fill } from '../../scripts/reference/markdown.js';
import { parseConfig } from '../../src/config/load.ts';
import { DEFAULT_CONFIG_PATH } from '../../src/config/paths.ts';
import { run } from '../action/support.ts';
import { nodesOf } from './pages.ts';

test('the schema and the generated tables are current, and every key, flag and input is described', async () => {
  const { code, stderr } = await run(process.execPath, ['scripts/write-reference.js', '--check']);
  expect(code, stderr).toBe(0);
});

test('a page keeps its own text, and must have one place for each generated part', () => {
  const page = 'Mine.\n<!-- generated: a -->\nold\n<!-- end -->\nMine too.\n';
  expect(fill('p.md', page, { a: '$& new' })).toBe(page.replace('old', () => '\n$& new\n'));
  expect(() => fill('p.md', page, { a: '', b: '' })).toThrow('p.md needs the lines <!-- generated: b -->');
  expect(() => fill('p.md', page, {})).toThrow('"a" is defined nowhere');
});

test('the invalid configuration gives the messages shown', () => {
  const blocks = nodesOf('code').filter(({ page }) => page === 'docs/reference/configuration.md');
  const at = blocks.findIndex(({ node }) => node.meta === 'invalid');
  expect(() => parseConfig(blocks[at].node.value, DEFAULT_CONFIG_PATH)).toThrow(blocks[at + 1].node.value);
});
