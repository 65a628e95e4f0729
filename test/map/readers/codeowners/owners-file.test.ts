import { expect, test } from 'vitest';
import { ownersOf, parseOwners, readOwners } from '../../../../src/map/readers/codeowners/owners-file.ts';
import { NotFetched, type Tree, UnreadableFile } from '../../../../src/map/tree.ts';

const owners = (text: string, path: string) => ownersOf(parseOwners(text), path);

test.each([
  ['*', ['a', 'a/b/c', '.hidden'], []],
  ['*.js', ['a.js', 'x/y/a.js', '.js'], ['a.jsx', 'a.JS', 'ajs']],
  ['/build/logs/', ['build/logs/a', 'build/logs/a/b'], ['build/logs', 'x/build/logs/a']],
  ['docs/*', ['docs/a.md'], ['docs/a/b.md', 'x/docs/a.md', 'docs']],
  ['docs/*/', ['docs/a/b', 'docs/a/b/c'], ['docs/a']],
  ['apps/', ['apps/a', 'x/apps/a/b'], ['apps', 'myapps/a']],
  ['/apps', ['apps', 'apps/a/b'], ['x/apps', 'apps2']],
  ['a/b', ['a/b', 'a/b/c'], ['x/a/b']],
  ['**/logs', ['logs', 'logs/a', 'x/y/logs/a/b'], ['xlogs/a']],
  ['a/**/b', ['a/b', 'a/x/y/b', 'a/x/b/c'], ['a/xb', 'x/a/b']],
  ['a/**', ['a/b', 'a/b/c'], ['a']],
  ['/a**b', ['ab', 'axb'], ['a/b']],
  ['/a?c', ['abc'], ['ac', 'a/c']],
  ['/[ab].c', ['[ab].c'], ['a.c']],
  ['/{a,b}+(c)', ['{a,b}+(c)'], ['a']],
  ['/my\\ file', ['my file'], ['my']],
  ['/c#/', ['c#/a'], ['c/a']],
  ['!a', [], ['a', 'b', '!a']],
  ['\\#a', [], ['#a']],
  ['/', [], ['a', 'a/b']],
])('the pattern %s', (pattern, covered, others) => {
  expect([...covered, ...others].filter((path) => owners(`${pattern} @a`, path).length > 0)).toEqual(covered);
});

test('the last match wins, and one without accounts clears', () => {
  const text = '* @all\n/a/ @a @org/team @a\n/a/free\n/a/mail x@example.org';
  expect(['b', 'a/x', 'a/free/x', 'a/mail'].map((path) => owners(text, path))).toEqual([
    ['all'],
    ['a', 'org/team'],
    [],
    [],
  ]);
});

test.each(['\n', '\r\n', '\r'])('comments, spacing and invalid lines, with %j line ends', (end) => {
  const lines = ['\uFEFF# * @no', '', '  *\t@a\u00A0x@example.org @b # @c', '* nobody', '* @x,@y', '#* @no'];
  expect(owners(lines.join(end), 'f')).toEqual(['a', 'b']);
});

test('patterns that make a backtracking matcher hang are answered', () => {
  expect(owners(`${'*a'.repeat(200)}b @a`, 'a'.repeat(4000))).toEqual([]);
  expect(owners(`${'**/a/'.repeat(200)}b @a`, `${'a/'.repeat(2000)}c`)).toEqual([]);
});

test('the first candidate that exists is read, in one batch', async () => {
  const files: Record<string, string> = { empty: '', one: '* @one', two: '* @two' };
  let batches = 0;
  const tree: Tree = {
    read(path) {
      if (batches === 0) throw new NotFetched({ kind: 'file', path });
      if (path === 'binary') throw new UnreadableFile('binary is not text');
      return files[path];
    },
    list: () => undefined,
    async fetch() {
      batches++;
    },
  };
  expect(ownersOf(await readOwners(tree, ['absent', 'one', 'two', 'binary']), 'f')).toEqual(['one']);
  expect(batches).toBe(1);
  expect(await readOwners(tree, ['empty', 'one'])).toEqual([]);
  expect(await readOwners(tree, ['absent'])).toEqual([]);
  await expect(readOwners(tree, ['binary', 'one'])).rejects.toThrow('not text');
});
