import { expect, it } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

const FILES = {
  ...LISTS,
  'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { sets.tool = pkgs.callPackage ../tools/tool { }; }',
  'pkgs/by-name/ap/apple/package.nix': `{ lib, stdenv }: stdenv.mkDerivation {
    meta.maintainers = [ ];
    meta.teams = [ lib.teams.manual ];
  }`,
  'pkgs/python/snake/default.nix': `{ lib, buildPythonPackage }: buildPythonPackage {
    version = "3";
    meta.maintainers = [ lib.maintainers.first ];
  }`,
  'pkgs/tools/tool/default.nix': '{ callPackage }: callPackage ./generic.nix { }',
  'pkgs/tools/tool/generic.nix':
    '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.third ]; }',
  'pkgs/tools/tool/deps.nix': '{ a = 1; }',
  'pkgs/tools/tool/orphan/default.nix': '{ stdenv }: stdenv.mkDerivation { }',
  'pkgs/ocaml/camel/default.nix': `{ release }: { lib, buildDunePackage }:
    let people = lib.maintainers; in buildDunePackage (final: rec {
      chosen = people.second;
      meta = with lib; { maintainers = [ chosen maintainers.third ]; };
    })`,
  'pkgs/collection.nix': `{ lib, make }: { ${[...'abcd'].map((name) => `${name} = make { meta.maintainers = [ lib.maintainers.first ]; };`).join('')} }`,
  'nixos/modules/db/store.nix': `{ config, lib, pkgs, ... }: {
    config = lib.mkIf config.enable { };
    meta = { maintainers = [ lib.maintainers.first ]; teams = [ lib.teams.manual ]; };
  }`,
  'nixos/modules/db/follower.nix': '{ pkgs, ... }: { meta.maintainers = pkgs.apple.meta.maintainers; }',
  'nixos/modules/db/plain.nix': '{ lib, ... }: { options.teams = lib.mkOption { }; }',
  'broken/default.nix': '{ maintainers = ',
};

it.each<[string, [string, number[]][]]>([
  ['pkgs/by-name/ap/apple/fix.patch', [['apple', [2]]]],
  ['pkgs/python/snake/default.nix', [['snake', [1]]]],
  ['pkgs/python/snake/patches/old/fix.patch', [['snake', [1]]]],
  ['pkgs/tools/tool/deps.nix', [['tool', [3]]]],
  ['pkgs/tools/tool/orphan/fix.patch', [['orphan', []]]],
  ['pkgs/ocaml/camel/default.nix', [['camel', [2, 3]]]],
  ['nixos/modules/db/store.nix', [['store', [1, 2]]]],
  ['nixos/modules/db/store.md', [['store', [1, 2]]]],
  ['nixos/modules/db/follower.nix', [['follower', [2]]]],
  ['pkgs/collection.nix', []],
  ['pkgs/top-level/all-packages.nix', []],
  ['maintainers/maintainer-list.nix', []],
  ['broken/default.nix', []],
  ['README.md', []],
])('the maintainers of %s', async (path, expected) => {
  const found = await new Ownership(remote(folderOf(FILES)), defaultLayout).maintainersOfFiles([path]);
  expect(found.get(path)?.map((facts) => [facts.name, idsOf(facts)])).toEqual(expected);
});

it('reads Python and NixOS modules from one batch', async () => {
  const tree = remote(folderOf(FILES));
  await new Ownership(tree, defaultLayout).maintainersOfFiles([
    'pkgs/python/snake/a.patch',
    'nixos/modules/db/store.nix',
  ]);
  expect(tree.batches).toHaveLength(1);
});

it.each([
  ['pkgs/by-name/ap/apple', { file: 'pkgs/by-name/ap/apple/package.nix', line: 3 }],
  ['pkgs/python/snake', { file: 'pkgs/python/snake/default.nix', line: 3 }],
  ['pkgs/tools/tool/deps.nix', { file: 'pkgs/tools/tool/generic.nix', line: 1 }],
  ['pkgs/ocaml/camel/default.nix', { file: 'pkgs/ocaml/camel/default.nix', line: 4 }],
  ['README.md', undefined],
])('the origin of %s', async (path, origin) => {
  expect(await new Ownership(remote(folderOf(FILES)), defaultLayout).origin(path)).toEqual(origin);
});

it('answers the same from a remote tree, however long the chain of imports', async () => {
  const chain = Array.from({ length: 12 }, (_, link) => [`chain/${link}.nix`, `import ./${link + 1}.nix`]);
  const far = '{ lib }: import ./0.nix { meta.maintainers = [ lib.maintainers.first ]; }';
  const tree = remote(
    folderOf({ ...FILES, ...Object.fromEntries(chain), 'chain/12.nix': 'x: x', 'chain/far.nix': far }),
  );
  const found = await new Ownership(tree, defaultLayout).maintainersOfFiles(['chain/far.nix']);
  expect(found.get('chain/far.nix')).toMatchObject([{ maintainers: [{ id: 1 }], complete: true }]);
});

it('finds a derivation by its attribute', async () => {
  const ownership = new Ownership(remote(folderOf(FILES)), defaultLayout);
  expect(await ownership.attribute('sets.tool')).toMatchObject({ maintainers: [{ id: 3 }], origin: { line: 1 } });
  expect([await ownership.attribute('sets'), await ownership.attribute('no.such')]).toEqual([undefined, undefined]);
});
