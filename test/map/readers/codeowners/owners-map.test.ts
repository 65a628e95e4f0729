import { expect, test } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

const MAIL = 'services/mail';
const FILES = ['README.md', 'a', 'src/main.c', 'src/deep/er/x.c'].map((file) => `${MAIL}/${file}`);

function open(later: string) {
  const files = { ...LISTS, ...Object.fromEntries(FILES.map((path) => [path, ''])), OWNERS: `* @first\n${later}\n` };
  return new Ownership(remote(folderOf(files)), { ...defaultLayout, packages: ['services/*'], ownersFile: 'OWNERS' });
}

test.each([
  ['/services/mail/ @second', [2], []],
  ['/services/mail @second', [2], []],
  ['/services/mail/** @second', [2], []],
  ['/services/mail/**/* @second', [2], []],
  ['mail/ @second', [2], []],
  ['/services/*/ @second', [2], []],
  ['/services/mail/', [], []],
  ['/services/* @second', [1], []],
  ['/services/mail/* @second', [1], ['README.md', 'a']],
  ['/services/*/* @second', [1], ['README.md', 'a']],
  ['/services/mail/? @second', [1], ['a']],
  ['/services/mail/*/ @second', [1], ['src/main.c', 'src/deep/er/x.c']],
  ['/services/mail/**/*.c @second', [1], ['src/main.c', 'src/deep/er/x.c']],
  ['deep/ @second', [1], ['src/deep/er/x.c']],
  ['/services/mail/src/deep/', [1], ['src/deep/er/x.c']],
  ['/services/mail/src/ @First @second', [1], []],
  ['/services/mail/src/ @second\n/services/mail/src/deep/ @first', [1], ['src/main.c']],
  ['/services/mail/src/ @second\n/services/mail/ @third', [3], []],
  ['*.md @second', [1], []],
  ['*.md', [1], ['README.md']],
  ['/services/mail/src/ @second\n*.c @first', [1], ['src/main.c', 'src/deep/er/x.c']],
  ['/services/mail/src/deep/ @second, @third', [1], ['src/deep/er/x.c']],
  ['!/services/mail/a', [1], ['a']],
  ['/services/mail/ second\n/services/mail/ @third', [3], []],
])('after %j the folder is with %j, less %j', async (later, ids, taken) => {
  const facts = (await open(later).packages(['mail'])).get('mail');
  expect([idsOf(facts), facts?.complete]).toEqual([ids, true]);
  const folders = await open(later).foldersOf(FILES);
  expect(FILES.filter((path) => folders.get(path) !== MAIL)).toEqual(taken.map((file) => `${MAIL}/${file}`));
});

test.each([
  ['/services/mail/ @second, @third', '"@second," is no owner'],
  ['/services/ second', '"second" is no owner'],
  ['!/services/mail/', 'a pattern cannot start with !'],
])('%j is skipped, and gives the folder to no earlier line', async (later, cause) => {
  expect((await open(later).packages(['mail'])).get('mail')).toMatchObject({
    maintainers: [],
    complete: false,
    reason: expect.stringContaining(`OWNERS:2 was skipped: ${cause}`),
  });
});
