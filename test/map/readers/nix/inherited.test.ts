import { describe, expect, test } from 'vitest';
import { ProvidedOwnership } from '../../../../src/core/map/provided-ownership.ts';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

function recipe(meta: string) {
  return `{ lib, stdenv, ... }: stdenv.mkDerivation { name = "x"; meta = with lib; { ${meta} }; }`;
}

const THEIRS = {
  ...LISTS,
  'pkgs/by-name/he/hello/package.nix': recipe('maintainers = [ maintainers.first ];'),
  'pkgs/by-name/te/teamed/package.nix': recipe('teams = [ teams.synced ];'),
  'pkgs/by-name/sp/spelt/package.nix': recipe('maintainers = [ { github = "first"; githubId = 1; } ];'),
  'pkgs/top-level/all-packages.nix': `{ lib, ... }: res: pkgs: super: with pkgs; {
    buildKernel = attrs: callPackage ../kernel.nix { } attrs;
    buildWith = attrs: callPackage ../by-name/he/hello/package.nix attrs;
    theirCallPackage = callPackage;
  }`,
  'pkgs/kernel.nix': `{ stdenv }: { lib, people ? [ ], ... }: stdenv.mkDerivation {
    name = "kernel"; meta.maintainers = people ++ lib.teams.manual.members; }`,
};
const FOLDER = 'pkgs/by-name/mi/mine';

function filesOf(body: string) {
  return {
    [`${FOLDER}/package.nix`]: `{ lib, stdenv, pkgs, hello, teamed, spelt, sibling, buildKernel, buildWith,
      theirCallPackage, mystery }@args: with lib.maintainers; ${body}`,
    [`${FOLDER}/inner.nix`]: recipe('maintainers = [ maintainers.third ];'),
    'pkgs/by-name/si/sibling/package.nix': recipe('maintainers = [ maintainers.own ];'),
    'maintainers/maintainer-list.nix': '{ own = { github = "own"; githubId = 9; }; }',
  };
}

function layoutOf(inheritMaintainers: boolean) {
  return { ...defaultLayout, borrow: { repository: 'big/packages', inheritMaintainers } };
}

function made(attributes: string) {
  return `stdenv.mkDerivation { name = "mine"; ${attributes} }`;
}

test.each([
  ['hello', [], [1]],
  ['hello.overrideAttrs { name = "mine"; }', [], [1]],
  ['hello.override { }', [], [1]],
  ['hello.override { inherit lib; }', [], [1]],
  ['teamed.overrideAttrs { }', [], [2, 3]],
  ['spelt', [], [1]],
  [made('inherit (hello) meta;'), [], [1]],
  [made('meta = hello.meta // { description = "mine"; };'), [], [1]],
  [made('meta = { inherit (teamed.meta) teams; };'), [], [2, 3]],
  [made('meta.maintainers = hello.meta.maintainers ++ [ own third ];'), [3, 9], [1, 3, 9]],
  [made('meta.maintainers = lib.unique (hello.meta.maintainers ++ [ first ]);'), [1], [1]],
  [made('meta = teamed.meta // { maintainers = [ second ]; };'), [2], [2, 3]],
  [made('meta.teams = [ lib.teams.synced ];'), [2, 3], [2, 3]],
  [made('meta.maintainers = lib.teams.synced.members;'), [2, 3], [2, 3]],
  [made('meta.maintainers = [ pkgs.lib.maintainers.first { github = "new"; githubId = 7; } ];'), [1, 7], [1, 7]],
  ['buildKernel args', [], [2]],
  ['buildWith args', [], [1]],
  ['buildKernel (args // { people = [ first ]; })', [1], [1, 2]],
  ['theirCallPackage ./inner.nix { }', [3], [3]],
  ['sibling.overrideAttrs { }', [9], [9]],
])('%s is maintained by %j, or by %j where that is inherited', async (body, own, all) => {
  const files = filesOf(body);
  function open(inherits: boolean) {
    return new Ownership(remote(folderOf(files)), layoutOf(inherits), { borrowed: remote(folderOf(THEIRS)) });
  }
  const facts = (await open(false).packages(['mine'])).get('mine');
  expect([idsOf(facts), facts?.complete, facts?.onlyInherited]).toEqual([own, true, own.length ? undefined : true]);
  expect(facts?.teams.length).toBe(body.includes('[ lib.teams') ? 1 : 0);
  const entry = `${FOLDER}/package.nix`;
  const [after] = await open(false).afterChange([{ folder: FOLDER, files: new Map([[entry, files[entry]]]) }]);
  expect(idsOf(after)).toEqual(own);
  expect(idsOf((await open(true).packages(['mine'])).get('mine'))).toEqual(all);
});

test('a file outside the patterns pings nobody whom it inherits', async () => {
  const tree = folderOf({ 'overlay/hello.nix': '{ hello }: hello.overrideAttrs { }' });
  const ownership = new Ownership(tree, layoutOf(false), { borrowed: folderOf(THEIRS) });
  const found = await ownership.maintainersOfFiles(['overlay/hello.nix']);
  expect(found.get('overlay/hello.nix')?.flatMap(idsOf)).toEqual([]);
});

describe('another source of the map', () => {
  async function told(body: string, ids: number[], inherits = false) {
    const people = ids.map((id) => ({ id, login: String(id) }));
    const source = {
      use: 'all' as const,
      improve: async (packages) =>
        packages.map((facts) => ({ ...facts, maintainers: people, named: people, complete: true })),
    };
    const options = { borrowed: folderOf(THEIRS) };
    const ownership = new ProvidedOwnership(folderOf(filesOf(body)), layoutOf(inherits), options, [source]);
    const facts = (await ownership.packages(['mine'])).get('mine');
    return [idsOf(facts), facts?.complete];
  }

  test('brings in nobody who is inherited, or may be', async () => {
    expect(await told('hello', [1])).toEqual([[], true]);
    expect(await told('mystery', [1])).toEqual([[], false]);
    expect(await told('mystery { meta.maintainers = [ own ]; }', [1, 9])).toEqual([[9], false]);
  });

  test('confirms those whom the file names, and anyone where maintainers are inherited', async () => {
    expect(await told('mystery { meta.maintainers = [ first ]; }', [1])).toEqual([[1], true]);
    expect(await told('mystery', [1], true)).toEqual([[1], true]);
  });
});
