import { describe, expect, it } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { plainPackageIn } from '../../../../src/map/readers/nix/plain/read.ts';
import { folderOf, idsOf, remote } from '../../trees.ts';

const FOLDER = 'pkgs/by-name/su/subject';
const HEAD = '{ lib, stdenv, python3, release ? "1" }:';

/** No synced teams and no `meta.teams`; not everyone has an id, and not every team has members. */
const FILES = {
  'lib/default.nix': '{ systems.equals = a: b: a.system == b.system; }',
  'maintainers/maintainer-list.nix': `{
    ann = { github = "ann"; githubId = 1; };
    bob = { github = "bob"; githubId = 2; };
    cyd = { github = "cyd"; githubId = 3; };
    nameOnly = { github = "name-only"; };
    mailOnly = { email = "someone@example.org"; };
  }`,
  'maintainers/team-list.nix': `{ lib }: with lib.maintainers; {
    fruit = { members = [ bob cyd ]; githubTeams = [ "fruit" ]; shortName = "Fruit"; };
    mixed = { members = [ bob mailOnly ]; };
    dormant = { scope = "Nothing yet"; };
  }`,
};

function withMeta(meta: string) {
  return `stdenv.mkDerivation rec { version = "1"; meta = with lib; { ${meta} }; }`;
}

async function read(body: string, files: Record<string, string> = {}) {
  const tree = folderOf({ ...FILES, [`${FOLDER}/package.nix`]: `${HEAD}\n${body}\n`, ...files });
  const facts = (await new Ownership(remote(tree), defaultLayout).packagesIn([FOLDER])).get(FOLDER);
  const isPlain = plainPackageIn(tree, FOLDER) !== undefined;
  return { ids: idsOf(facts), complete: facts?.complete, version: facts?.version, isPlain };
}

describe('a package of an older tree', () => {
  it.each(['{ }', '{ callPackage, ... }: { other = callPackage ../other { }; }', 'final: previous: { }'])(
    'is read beside an all-packages.nix of another shape: %s',
    async (text) => {
      const files = { 'pkgs/top-level/all-packages.nix': text };
      const found = await read(withMeta('maintainers = [ maintainers.ann ];'), files);
      expect(found).toMatchObject({ ids: [1], complete: true });
    },
  );

  it.each<[string, number[]]>([
    [withMeta('maintainers = with maintainers; [ ann ];'), [1]],
    [withMeta('maintainers = teams.fruit.members;'), [2, 3]],
    [withMeta('maintainers = with maintainers; [ ann bob ] ++ teams.fruit.members;'), [1, 2, 3]],
    [withMeta('maintainers =\n  lib.teams.fruit.members\n  ++ (with maintainers; [ ann ]);'), [1, 2, 3]],
    [withMeta('maintainers = with maintainers; [\n  ann # not bob\n];'), [1]],
    ['with lib; stdenv.mkDerivation { version = "1"; meta = { maintainers = [ maintainers.bob ]; }; }', [2]],
    [
      'with python3.pkgs; buildPythonApplication { version = "1"; meta = { maintainers = [ lib.maintainers.bob ]; }; }',
      [2],
    ],
    ['stdenv.mkDerivation (\n  final:\n  let version = "1"; in { inherit version; }\n)', []],
  ])('needs no evaluation: %s', async (body, ids) => {
    expect(await read(body)).toEqual({ ids, complete: true, version: '1', isPlain: true });
  });

  it.each<[string, number[]]>([
    ['with maintainers; [ ann nameOnly mailOnly ]', [1]],
    ['teams.mixed.members', [2]],
  ])('is incomplete if someone has no id: %s', async (list, ids) => {
    expect(await read(withMeta(`maintainers = ${list};`))).toMatchObject({ ids, complete: false });
  });

  it('is incomplete if it asks for members that a team does not have', async () => {
    const body = withMeta('maintainers = [ maintainers.ann ] ++ teams.dormant.members;');
    expect(await read(body)).toMatchObject({ ids: [1], complete: false });
  });

  it('does not mistake a person called teams for the teams', async () => {
    const list = `${FILES['maintainers/maintainer-list.nix']} // { teams.fruit.members = [ { githubId = 9; } ]; }`;
    const body = withMeta('maintainers = with maintainers; teams.fruit.members;');
    expect(await read(body, { 'maintainers/maintainer-list.nix': list })).toMatchObject({ ids: [9], complete: true });
  });

  it.each<[string, number[], string]>([
    ['callPackage ../by-name/su/subject/package.nix { release = "2"; }', [1], '2'],
    ['callPackage ../by-name/su/subject/package.nix { stdenv = clangStdenv; }', [1], '1'],
    ['stdenv.mkDerivation { version = "3"; meta.maintainers = lib.teams.fruit.members; }', [2, 3], '3'],
  ])('is called by all-packages.nix as %s', async (call, ids, version) => {
    const body = 'stdenv.mkDerivation { version = release; meta.maintainers = [ lib.maintainers.ann ]; }';
    const top = `{ lib, ... }: res: pkgs: super: with pkgs; { subject = ${call}; }`;
    expect(await read(body, { 'pkgs/top-level/all-packages.nix': top })).toMatchObject({
      ids,
      complete: true,
      version,
    });
  });
});

describe('the modelled lib', () => {
  it.each<[string, string | null]>([
    ['(genAttrs [ "a" "b" ] (name: name + "1")).b', 'b1'],
    ['(genAttrs [ "a" ] id).b or "none"', 'none'],
    ['toString (attrNames (genAttrs [ "b" "a" "b" ] id))', 'a b'],
    ['(genAttrs [ "a" unknown ] id).b or "none"', null],
    ['toString (attrValues (getAttrs [ "b" ] { a = 1; b = 2; }))', '2'],
    [
      'toString (attrNames (filterAttrs (name: value: name == "a" || value) { a = false; b = false; c = true; }))',
      'a c',
    ],
    ['(filterAttrs (_: value: value != "x") { a = "x"; }).a or "none"', 'none'],
    ['(filterAttrs (_: value: value != "x") { a = "y"; b = unknown; }).a', 'y'],
    ['(filterAttrs (_: _: unknown) { a = "y"; }).a or "none"', null],
    ['(filterAttrs (_: _: true) (unknown // { a = "y"; })).b or "none"', null],
    ['toString (attrNames (filterAttrs (_: value: value) { a = true; b = unknown; }))', null],
    ['toString (systems.equals stdenv.hostPlatform stdenv.buildPlatform)', '1'],
    ['toString (systems.equals stdenv.hostPlatform { system = "x86_64-linux"; })', '1'],
    ['toString (systems.equals stdenv.hostPlatform { system = "i686-linux"; })', ''],
  ])('%s', async (expression, version) => {
    const body = `let unknown = builtins.currentTime; in stdenv.mkDerivation { version = with lib; ${expression}; }`;
    expect(await read(body)).toMatchObject({ version });
  });
});
