import { expect, test } from 'vitest';
import { findCompanions } from '../../src/map/companions.ts';
import { FolderTree } from '../../src/map/folder-tree.ts';
import { defaultLayout } from '../../src/map/layout.ts';
import { Ownership } from '../../src/map/ownership.ts';
import { folderWith } from '../action/support.ts';

const NAMES = ['apple', 'apple-pie', 'berry', 'a*', 'c++', '[ab]', 'programs/git', 'programs/git/extra', 'team-list'];

async function whose(pattern: string, path: string) {
  const asked: string[] = [];
  const found = await findCompanions({ ...defaultLayout, companions: pattern.split(' ') }, [path], async (names) => {
    asked.push(...names);
    return new Map(names.filter((name) => NAMES.includes(name)).map((name) => [name, { name }]));
  });
  expect(asked.length).toBeLessThanOrEqual(24);
  return found.has(path) ? (found.get(path)?.name ?? 'anyone') : 'nobody';
}

test.each([
  ['tests/{name}.nix', 'tests/apple.nix', 'apple'],
  ['tests/{name}.nix', 'tests/apple-pie.nix', 'apple-pie'],
  ['tests/{name}.nix', 'tests/apple-tart.nix', 'nobody'],
  ['tests/{name}.nix', 'tests/Apple.nix', 'nobody'],
  ['tests/{name}.nix', 'tests/apple.nix/inside', 'nobody'],
  ['tests/{name}.nix', 'tests/apple.nix\n', 'nobody'],
  ['tests/{name}.nix', 'other/tests/apple.nix', 'nobody'],
  ['tests/{name}.nix', 'tests/a*.nix', 'a*'],
  ['tests/{name}.nix', 'tests/ab.nix', 'nobody'],
  ['tests/{name}.nix', 'tests/c++.nix', 'c++'],
  ['tests/{name}.nix', 'tests/[ab].nix', '[ab]'],
  ['tests/{name}.nix', 'tests/a.nix', 'nobody'],
  ['tests/{name}*.nix', 'tests/apple-slow.nix', 'apple'],
  ['tests/{name}*.nix', 'tests/applesauce.nix', 'nobody'],
  ['tests/{name}*.nix', 'tests/apple-pie-slow.nix', 'apple-pie'],
  ['tests/lib{name}Test.nix', 'tests/libappleTest.nix', 'apple'],
  ['{docs,tests}/{name}.{md,nix}', 'docs/berry.md', 'berry'],
  ['{name}/**', 'berry/a/b', 'berry'],
  ['tests/{name}/{name}.nix', 'tests/apple/apple.nix', 'apple'],
  ['tests/{name}/{name}.nix', 'tests/apple/berry.nix', 'nobody'],
  ['tests/{name}/**', 'tests/programs/git/a/b.nix', 'programs/git'],
  ['tests/{name}/**', 'tests/programs/git/extra/b.nix', 'programs/git/extra'],
  ['tests/{name}/**', 'tests/apple/.config/settings', 'apple'],
  ['tests/{name}/**', 'tests/apple/.gitattributes', 'nobody'],
  ['tests/{name}/**', 'tests/apple/OWNERS', 'nobody'],
  ['tests/{name}/** tests/*/{name}.nix', 'tests/apple/berry.nix', 'nobody'],
  ['**/{name}.nix', 'maintainers/team-list.nix', 'nobody'],
  ['news/*.md', 'news/apple.md', 'anyone'],
  ['news/*.md', 'news/deep/apple.md', 'nobody'],
  ['news/*.md news/{name}.md', 'news/apple.md', 'apple'],
  ['**/*{name}* **', `tests/${'a-'.repeat(15)}apple`, 'nobody'],
  ['tests/{name}/**', `tests/apple/${'a/'.repeat(2000)}b`, 'nobody'],
  ['tests/{name}/**', `tests/apple/${'a-'.repeat(60)}b.nix`, 'apple'],
])('case %#: under %s', async (pattern, path, owner) => {
  expect(await whose(pattern, path)).toBe(owner);
});

test("a companion's package is among those to tell of a change to it", async () => {
  const files = { 'pkgs/by-name/ap/apple/package.nix': '{ stdenv }: stdenv.mkDerivation { name = "apple"; }' };
  const layout = { ...defaultLayout, companions: ['docs/{name}.md'] };
  const ownership = new Ownership(new FolderTree(folderWith(files)), layout);
  const found = await ownership.maintainersOfFiles(['docs/apple.md', 'docs/berry.md']);
  expect([...found.values()].map((packages) => packages.map(({ name }) => name))).toEqual([['apple'], []]);
});
