import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import type { Tree } from '../../../../src/map/tree.ts';
import { folderOf, LISTS, remote } from '../../trees.ts';

const SUBJECT = 'pkgs/by-name/su/subject/package.nix';
const HEAD = '{ lib, stdenv, base, elsewhere, callPackage, makeThing, buildGoModule, python3Packages, extra ? false }:';
const FILES = {
  ...LISTS,
  'pkgs/top-level/all-packages.nix':
    '{ lib, ... }: res: pkgs: super: with pkgs; { makeThing = callPackage ../make-thing { }; }',
  'pkgs/make-thing/default.nix':
    '{ lib, stdenv }: args: stdenv.mkDerivation (args // { meta.maintainers = [ lib.maintainers.third ]; })',
  'pkgs/by-name/ba/base/package.nix': `{ lib, stdenv, release ? "1" }:
    stdenv.mkDerivation (final: { version = release; meta.maintainers = [ lib.maintainers.first ]; })`,
};

function treeOf(files: Record<string, string>) {
  return folderOf({ ...FILES, ...files });
}

async function subjectOf(tree: Tree) {
  return (await new Ownership(tree, defaultLayout).packages(['subject'])).get('subject');
}

function withBody(body: string, files = {}) {
  return treeOf({ [SUBJECT]: `${HEAD} with lib.maintainers; ${body}`, ...files });
}

describe('a package', () => {
  it.each<[string, number[], boolean, string | null]>([
    ['stdenv.mkDerivation { version = "1"; meta.maintainers = [ second first first ]; }', [1, 2], true, '1'],
    ['stdenv.mkDerivation { version = "1"; meta.maintainers = [ first offline ]; }', [1], false, '1'],
    ['stdenv.mkDerivation { }', [], true, null],
    [
      'buildGoModule (final: { n = "4"; version = "v${final.n}"; meta.teams = [ lib.teams.manual ]; })',
      [2],
      true,
      'v4',
    ],
    ['python3Packages.buildPythonApplication { inherit (base) meta version; }', [1], true, '1'],
    ['base.override { release = "2"; }', [1], true, '2'],
    ['base.overrideAttrs (old: { meta.maintainers = old.meta.maintainers ++ [ second ]; })', [1, 2], true, '1'],
    [
      '(base.overrideAttrs (final: old: { version = old.version + "b"; })).override { release = "3"; }',
      [1],
      true,
      '3b',
    ],
    ['makeThing { version = "5"; meta.maintainers = [ first ]; }', [3], true, '5'],
    ['callPackage ../../ba/base/package.nix { }', [1], true, '1'],
    [
      'stdenv.mkDerivation { meta.maintainers = lib.optional extra first ++ lib.optional stdenv.isLinux second; }',
      [2],
      true,
      null,
    ],
    ['let first = second; in stdenv.mkDerivation { meta.maintainers = [ first ]; }', [2], true, null],
    ['stdenv.mkDerivation { meta.maintainers = [ first ] ++ elsewhere.meta.maintainers; }', [1], false, null],
    [
      'stdenv.mkDerivation { meta.maintainers = if elsewhere then [ first second ] else [ second third ]; }',
      [2],
      false,
      null,
    ],
    ['stdenv.mkDerivation { meta.maintainers = [ first misspelt ]; }', [1], false, null],
    ['stdenv.mkDerivation { meta = { maintainers = [ first ]; } // elsewhere.meta; }', [], false, null],
    ['elsewhere { version = "1"; meta.maintainers = [ first ]; }', [], false, null],
    ['let loop = x: loop x; in stdenv.mkDerivation { version = "1"; meta = loop 1; }', [], false, '1'],
  ])('%s', async (body, ids, complete, version) => {
    const tree = withBody(body);
    const facts = await subjectOf(tree);
    expect(facts).toMatchObject({ maintainers: ids.map((id) => ({ id })), complete, version });
    expect(facts?.reason === undefined).toBe(complete);
    expect(await subjectOf(remote(tree))).toEqual(facts);
  });

  it('tells those named in person from the members of a synced team', async () => {
    const tree = withBody(
      'stdenv.mkDerivation { meta = { maintainers = [ second ]; teams = [ lib.teams.synced ]; }; }',
    );
    const members = [
      { id: 2, login: 'second' },
      { id: 3, login: 'third' },
    ];
    expect(await subjectOf(tree)).toMatchObject({
      maintainers: members,
      named: [{ id: 2 }],
      teams: [{ name: 'synced', slug: 'the-slug', members }],
    });
  });

  it('is what all-packages.nix redefines it to be', async () => {
    const tree = withBody('base', {
      'pkgs/top-level/all-packages.nix':
        '{ lib }: res: pkgs: super: { subject = super.subject.overrideAttrs { meta = { }; }; }',
    });
    expect(await subjectOf(tree)).toMatchObject({ maintainers: [], complete: true, version: '1' });
  });

  it('may come from a scope that passes its own callPackage on', async () => {
    const tree = treeOf({
      [SUBJECT]: `{ makeScopeWithSplicing' }: (makeScopeWithSplicing' {
        f = self: rec { inherit (self) callPackage; inner = callPackage ({ base }: base) { }; };
      }).inner`,
    });
    expect(await subjectOf(tree)).toMatchObject({ maintainers: [{ id: 1 }], complete: true });
  });

  it.each([
    ['meta.maintainers = lib.teams.bare.members;', false],
    ['meta.maintainers = lib.teams.bare.members or [ ];', true],
    ['meta.teams = [ lib.teams.bare ];', true],
  ])('with a team of no members: %s', async (meta, complete) => {
    const tree = withBody(`stdenv.mkDerivation { ${meta} }`, { 'maintainers/team-list.nix': '{ bare.scope = "x"; }' });
    expect(await subjectOf(tree)).toMatchObject({ maintainers: [], complete });
  });

  it('names the place of a syntax error', async () => {
    expect((await subjectOf(withBody('{ a = ; }')))?.reason).toContain(`${SUBJECT}:1`);
  });
});

describe('a tree', () => {
  it('answers for a simple package from one batch, without listing anything', async () => {
    const tree = remote(withBody('buildGoModule { version = "1"; meta.teams = [ lib.teams.synced ]; }'));
    const found = await new Ownership(tree, defaultLayout).packagesIn([dirname(SUBJECT)]);
    expect([...found.keys()]).toEqual([dirname(SUBJECT)]);
    expect(tree.batches).toHaveLength(1);
    expect(tree.batches.flat().every(({ kind }) => kind === 'file')).toBe(true);
  });

  it('takes a default.nix where there is no package.nix, and leaves out a folder with neither', async () => {
    const tree = remote(treeOf({ 'pkgs/by-name/ol/old/default.nix': '{ base }: base' }));
    const found = await new Ownership(tree, defaultLayout).packagesIn(['pkgs/by-name/ol/old', 'pkgs/by-name/no/none']);
    expect([...found.keys()]).toEqual(['pkgs/by-name/ol/old']);
  });

  it('finds packages in another layout', async () => {
    const tree = treeOf({
      'apps/one/default.nix': '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.third ]; }',
      'apps/two/package.nix': '{ one }: one',
    });
    const layout = { ...defaultLayout, packages: ['apps/*'] };
    expect(await new Ownership(remote(tree), layout).names()).toEqual(['one', 'two']);
    const found = await new Ownership(remote(tree), layout).packages(['two', 'three', '../apps']);
    expect([...found.values()]).toMatchObject([{ name: 'two', folder: 'apps/two', maintainers: [{ id: 3 }] }]);
  });
});
