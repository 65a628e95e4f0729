import { describe, expect, it } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { NixReader } from '../../../../src/map/readers/nix/reader.ts';
import { select } from '../../../../src/nix/language/attrs.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

const FOLDER = 'pkgs/by-name/su/subject';
const FILE = `${FOLDER}/package.nix`;
const TABLES = {
  'lib/default.nix': '{ systems.doubles = import ./systems/doubles.nix; }',
  'lib/systems/doubles.nix': '{ linux = [ "x86_64-linux" "odd-linux" ]; }',
  'lib/licenses.nix': `{ lib }: {
    mit = { shortName = "mit"; spdxId = "MIT"; free = true; };
    house = { shortName = "house"; free = false; };
    OR = licenses: { licenseType = "compound"; operator = "OR"; inherit licenses; };
    AND = licenses: { licenseType = "compound"; operator = "AND"; inherit licenses; };
  }`,
};

function packageWith(meta: string, builder = 'stdenv.mkDerivation') {
  return `{ lib, stdenv, rustPlatform, buildGoModule, elsewhere }: ${builder} { version = "1"; meta = with lib; { ${meta} }; }`;
}

async function detailsOf(source: string, files = {}) {
  const tree = remote(folderOf({ ...LISTS, ...files, [FILE]: source }));
  const found = await new Ownership(tree, defaultLayout).details([FOLDER]);
  return { ...found.get(FOLDER), batches: tree.batches.length };
}

describe('details', () => {
  it.each<[string, object]>([
    ['', { licenses: [], unfree: false, broken: false, supported: true, platforms: null, knownVulnerabilities: [] }],
    ['license = licenses.mit;', { licenses: [{ name: 'mit', spdxId: 'MIT', free: true }], unfree: false, batches: 1 }],
    ['license = [ licenses.mit licenses.unfree ];', { unfree: true }],
    ['license = licenses.cc-by-nc-40;', { unfree: true }],
    ['license = licenses.neverHeardOf;', { licenses: null, unfree: null, broken: false }],
    ['license = "some text";', { licenses: [{ name: 'some text', free: true }], unfree: false }],
    [
      'platforms = platforms.linux;',
      { supported: true, platforms: expect.arrayContaining(['aarch64-linux']), batches: 1 },
    ],
    ['platforms = platforms.darwin;', { supported: false }],
    ['badPlatforms = platforms.linux;', { supported: false }],
    ['platforms = [ "x86_64-linux" ] ++ elsewhere;', { supported: true, platforms: null }],
    ['platforms = platforms.darwin ++ elsewhere;', { supported: null }],
    ['broken = stdenv.hostPlatform.isLinux;', { broken: true }],
    ['broken = elsewhere;', { broken: null, unfree: false }],
    ['knownVulnerabilities = [ "a hole" ];', { knownVulnerabilities: ['a hole'] }],
    ['knownVulnerabilities = optional elsewhere "a hole";', { knownVulnerabilities: null }],
  ])('without tables: %s', async (meta, expected) => {
    expect(await detailsOf(packageWith(meta))).toMatchObject(expected);
  });

  it.each<[string, object]>([
    [
      'license = licenses.house; platforms = platforms.linux;',
      { unfree: true, platforms: ['x86_64-linux', 'odd-linux'], batches: 1 },
    ],
    ['license = with licenses; OR [ house mit ];', { unfree: false, licenses: [{ name: 'house' }, { name: 'mit' }] }],
    ['license = with licenses; AND [ house mit ];', { unfree: true }],
    ['license = licenses.unfree;', { unfree: null }],
  ])("with the repository's tables: %s", async (meta, expected) => {
    expect(await detailsOf(packageWith(meta), TABLES)).toMatchObject(expected);
  });

  it.each([
    ['buildGoModule', '', true, null],
    ['buildGoModule', 'platforms = [ "a-b" ];', false, ['a-b']],
    ['rustPlatform.buildRustPackage', 'platforms = platforms.linux;', true, null],
    ['rustPlatform.buildRustPackage', 'platforms = platforms.darwin;', false, null],
  ])('under %s: %s', async (builder, meta, supported, platforms) => {
    expect(await detailsOf(packageWith(meta, builder))).toMatchObject({ supported, platforms, batches: 1 });
  });
});

it('leaves platforms and their tables alone when asked to', async () => {
  const source = packageWith('license = licenses.house; platforms = platforms.linux;');
  const tree = remote(folderOf({ ...LISTS, ...TABLES, [FILE]: source }));
  const found = await new Ownership(tree, defaultLayout).details([FOLDER], { platforms: false });
  expect(found.get(FOLDER)).toMatchObject({ unfree: true, platforms: null, supported: null });
  expect(tree.batches.flat().filter(({ path }) => path.includes('systems'))).toEqual([]);
});

describe('after a change', () => {
  const BASE = {
    ...LISTS,
    [FILE]: `{ lib, stdenv }: stdenv.mkDerivation {
      inherit (lib.importJSON ./pin.json) version;
      meta = import ./meta.nix lib;
    }`,
    [`${FOLDER}/pin.json`]: '{"version": "1"}',
    [`${FOLDER}/meta.nix`]: 'lib: { maintainers = [ lib.maintainers.first ]; }',
    'pkgs/by-name/he/heir/package.nix': '{ subject }: subject',
  };
  const TAKEOVER = { [`${FOLDER}/meta.nix`]: 'lib: { maintainers = [ lib.maintainers.third ]; broken = true; }' };

  function change(files: Record<string, string | null>, folder = FOLDER) {
    return { folder, files: new Map(Object.entries(files)) };
  }

  it('reads each change by itself, and the lists once', async () => {
    const tree = remote(folderOf(BASE));
    const ownership = new Ownership(tree, defaultLayout);
    const found = await ownership.afterChange([
      change(TAKEOVER),
      change({ [`${FOLDER}/pin.json`]: '{"version": "2"}' }),
      change({ [FILE]: null }),
      change({ [FILE]: '{ a = ; }' }),
      change({ 'pkgs/by-name/ne/new/package.nix': '{ subject }: subject' }, 'pkgs/by-name/ne/new'),
    ]);
    expect(found).toMatchObject([
      { maintainers: [{ id: 3 }], version: '1', broken: true },
      { maintainers: [{ id: 1 }], version: '2', broken: false },
      undefined,
      { complete: false, broken: null, reason: expect.stringMatching(/^pkgs\/by-name\/su\/subject\/package.nix:1/) },
      { name: 'new', maintainers: [{ id: 1 }] },
    ]);
    tree.reads.length = 0;
    await ownership.afterChange(Array.from({ length: 50 }, () => change(TAKEOVER)));
    expect(tree.reads.filter((path) => path.startsWith('maintainers/')).length).toBeLessThan(5);
  });

  it.each([
    ['its own files', TAKEOVER],
    ['a file that asks for its heir', { ...TAKEOVER, [FILE]: '{ heir }: heir' }],
    ['the list', { 'maintainers/maintainer-list.nix': '{ first = { github = "stranger"; githubId = 9; }; }' }],
  ])('leaves nothing behind of a change to %s', async (_, files) => {
    const ownership = new Ownership(folderOf(BASE), defaultLayout);
    await ownership.afterChange([change(files)]);
    const found = await ownership.packages(['subject', 'heir']);
    expect([...found.values()].map(idsOf)).toEqual([[1], [1]]);
  });

  it('sees a maintainer whom the same change adds to the list', async () => {
    const files = { ...TAKEOVER, 'maintainers/maintainer-list.nix': '{ third.githubId = 9; }' };
    const [found] = await new Ownership(remote(folderOf(BASE)), defaultLayout).afterChange([change(files)]);
    expect(idsOf(found)).toEqual([9]);
  });

  it('follows a redefinition in all-packages.nix', async () => {
    const top =
      '_: _: pkgs: _: { subject = (pkgs.callPackage ../by-name/su/subject/package.nix { }).overrideAttrs { version = "7"; }; }';
    const tree = folderOf({ ...BASE, 'pkgs/top-level/all-packages.nix': top });
    const [found] = await new Ownership(tree, defaultLayout).afterChange([change(TAKEOVER)]);
    expect(found).toMatchObject({ maintainers: [{ id: 3 }], version: '7' });
  });

  it('finds no way from a changed file back into the base tree', async () => {
    const files = { [FILE]: 'import ../../../../../pkgs/by-name/he/heir/package.nix' };
    const [found] = await new Ownership(folderOf(BASE), defaultLayout).afterChange([change(files)]);
    expect(found?.reason).toContain('leaves the repository');
  });
});

it('inspects a package under an overlay', async () => {
  const source = (url: string) => `{ stdenv, fetchurl }: stdenv.mkDerivation { src = fetchurl { url = "${url}"; }; }`;
  const overlay = 'final: previous: { fetchurl = args: args; }';
  const reader = new NixReader(folderOf({ [FILE]: source('old') }), defaultLayout, { overlay });
  const url = (pkg) => select(select(pkg, 'src'), 'url');
  expect(await reader.inspect(FOLDER, url, new Map([[FILE, source('new')]]))).toBe('new');
  expect(await reader.inspect(FOLDER, url)).toBe('old');
  expect(await reader.inspect('pkgs/by-name/no/none', url)).toBeUndefined();
});

it('lists the roster, and says what it cannot read', async () => {
  const list = '{ second = { github = "second"; githubId = 2; keys = [ { fingerprint = "AB"; } ]; }; odd = 5; }';
  const tree = remote(folderOf({ ...LISTS, 'maintainers/maintainer-list.nix': list }));
  const { maintainers, teams, problems } = await new Ownership(tree, defaultLayout).roster();
  expect([...maintainers]).toEqual([['second', { github: 'second', githubId: 2, keys: [{ fingerprint: 'AB' }] }]]);
  expect(teams.get('synced')).toMatchObject({ slug: 'the-slug', members: [{ id: 2 }, { id: 3 }], complete: true });
  expect(problems).toEqual([expect.stringContaining('maintainers.odd')]);
  expect(tree.batches).toHaveLength(1);
});
