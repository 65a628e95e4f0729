import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { defaultLayout, packageFolderOf } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

const PAGE = readFileSync(new URL('../../../../docs/reference/layouts.md', import.meta.url), 'utf8');
const LOCAL = '{ local = { github = "local"; githubId = 7; }; }';
const NIXPKGS = {
  ...LISTS,
  'lib/default.nix': '{ }',
  'pkgs/by-name/sh/shared/package.nix':
    '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.first ]; }',
};

function documented(heading: string) {
  return parseConfig(/```yaml\n([^`]*)/.exec(PAGE.split(`### ${heading}`)[1] ?? '')?.[1], heading).layout;
}

async function mapOf(ownership: Ownership) {
  const found = await ownership.packages(await ownership.names());
  return Object.fromEntries([...found].map(([name, facts]) => [name, facts.complete ? idsOf(facts) : facts]));
}

function borrowing(heading: string, files: Record<string, string>) {
  return new Ownership(remote(folderOf(files)), documented(heading), { borrowed: remote(folderOf(NIXPKGS)) });
}

describe('the documented layouts', () => {
  it.each<[string, Record<string, string>, object]>([
    [
      'Modules in single files',
      {
        'modules/lib/maintainers.nix': LOCAL,
        'modules/programs/git.nix':
          '{ lib, config, ... }: { meta.maintainers = with lib; [ hm.maintainers.local maintainers.first ]; }',
        'modules/services/git/default.nix': '{ lib, ... }: { meta.maintainers = [ lib.maintainers.local ]; }',
        'modules/services/plain.nix': '{ config = { }; }',
        'modules/services/inner.nix':
          '{ lib, ... }: { config = lib.mkIf true { meta.maintainers = [ lib.maintainers.first ]; }; }',
      },
      {
        'programs/git': [1, 7],
        'services/git': [7],
        'services/plain': [],
        'services/inner': expect.objectContaining({ maintainers: [], likely: [{ id: 1, login: 'first' }] }),
      },
    ],
    [
      'Maintainers passed to a function',
      {
        'lib/maintainers.nix': LOCAL,
        'lib/default.nix': '{ lib }: { }',
        'plugins/by-name/one/default.nix':
          '{ lib, ... }: lib.nixvim.plugins.mkVimPlugin { maintainers = [ lib.maintainers.local ]; }',
        'plugins/by-name/two/default.nix':
          '{ lib, ... }: lib.nixvim.plugins.other { maintainers = [ lib.maintainers.local ]; }',
      },
      {
        one: [7],
        two: expect.objectContaining({ maintainers: [], reason: expect.stringContaining('layout.wrappers') }),
      },
    ],
    [
      'A file of metadata in each folder',
      {
        'stylix/maintainers.nix': LOCAL,
        'modules/one/meta.nix': '{ lib, ... }: { maintainers = [ lib.maintainers.second ]; }',
        'modules/two/meta.nix': '{ maintainers = [ ]; }',
        'modules/three/other.nix': '{ }',
      },
      { one: [2], two: [] },
    ],
    [
      'No list of its own',
      {
        'pkgs/by-name/one/package.nix': '{ lib, buildGoModule }: buildGoModule { meta.teams = [ lib.teams.synced ]; }',
        'pkgs/by-name/two/package.nix': '{ one }: one',
        'pkgs/by-name/shared/package.nix':
          '{ lib, shared }: shared.overrideAttrs (old: { meta.maintainers = old.meta.maintainers ++ [ lib.maintainers.third ]; })',
        'pkgs/by-name/unsure/package.nix': '{ shared }: shared',
      },
      {
        one: [2, 3],
        two: [2, 3],
        shared: [3],
        unsure: expect.objectContaining({ maintainers: [], complete: false }),
      },
    ],
    [
      'A list inside an extended',
      {
        'lib/default.nix': `{ inputs, ... }: inputs.nixpkgs.lib.extend (_: before: { maintainers = before.maintainers // ${LOCAL}; })`,
        'packages/one/package.nix':
          '{ flake, stdenv }: stdenv.mkDerivation { meta.maintainers = with flake.lib.maintainers; [ local first ]; }',
      },
      { one: [1, 7] },
    ],
  ])('%s', async (heading, files, expected) => {
    const ownership = borrowing(heading, files);
    expect(await mapOf(ownership)).toEqual(expected);
    const names = Object.keys(expected);
    expect([...(await borrowing(heading, files).packages([...names, 'none', '../x'])).keys()]).toEqual(names);
  });
});

describe('a borrowed list', () => {
  const FILES = {
    'maintainers/maintainer-list.nix': '{ second = { github = "namesake"; githubId = 8; }; }',
    'pkgs/by-name/own/package.nix': '{ lib }: { meta.maintainers = with lib.maintainers; [ first second ]; }',
    'pkgs/by-name/team/package.nix': '{ lib }: { meta.teams = [ lib.teams.manual ]; }',
    'pkgs/by-name/heir/package.nix': '{ shared }: shared',
  };

  it("yields to a handle of the repository's own, but not inside its own teams", async () => {
    expect(await mapOf(borrowing('No list of its own', FILES))).toEqual({ own: [1, 8], team: [2], heir: [] });
  });

  it('is named as the origin', async () => {
    const origin = await borrowing('No list of its own', FILES).origin('pkgs/by-name/heir');
    expect(origin).toEqual({ file: 'pkgs/by-name/sh/shared/package.nix', line: 1, borrowed: true });
  });

  it('leaves its people unknown when it is not at hand', async () => {
    const { own } = await mapOf(new Ownership(folderOf(FILES), documented('No list of its own')));
    expect(own).toMatchObject({ maintainers: [{ id: 8 }], reason: expect.stringContaining('NixOS/nixpkgs') });
  });
});

describe('an owners file as the map', () => {
  const FILES = {
    '.github/CODEOWNERS': '* @committer\n/services/mail/ @Keeper @example/post\n/services/free/\n*.md @writer\n',
    'services/mail/README.md': '',
    'services/web/main.go': '',
    'services/free/main.go': '',
  };
  const layout = documented('No Nix at all');

  it('takes ids from GitHub', async () => {
    const ids = { Keeper: [1], committer: [2], 'example/post': [3, 4] };
    const accounts = async (names) =>
      new Map(names.map((name) => [name, ids[name].map((id) => ({ id, login: name }))]));
    const ownership = new Ownership(remote(folderOf(FILES)), layout, { accounts });
    expect(await mapOf(ownership)).toEqual({ mail: [1, 3, 4], web: [2], free: [] });
    expect(await ownership.origin('services/mail/README.md')).toEqual({ file: '.github/CODEOWNERS', line: 2 });
    const change = (text) => ({ folder: 'services/web', files: new Map([['services/web/main.go', text]]) });
    expect(await ownership.afterChange([change('new'), change(null)])).toMatchObject([{ name: 'web' }, undefined]);
  });

  it('takes them from the list otherwise, and names whom it cannot place', async () => {
    const list = { 'maintainers/maintainer-list.nix': '{ a = { github = "keeper"; githubId = 1; }; }' };
    const { mail } = await mapOf(new Ownership(folderOf({ ...FILES, ...list }), layout));
    expect(mail).toMatchObject({ maintainers: [{ id: 1 }], logins: ['example/post'] });
  });

  it('must exist', async () => {
    await expect(mapOf(new Ownership(folderOf({ 'services/a/b': '' }), layout))).rejects.toThrow(
      'CODEOWNERS: no such file',
    );
  });
});

it.each([
  ['modules/**', 'modules/a/b.nix', 'modules/a/b.nix'],
  ['modules/**', 'modules/a/default.nix', 'modules/a'],
  ['modules/**', 'modules/a/fix.patch', undefined],
  ['modules/*/meta.nix', 'modules/a/deep/b.nix', 'modules/a'],
  ['pkgs/**/default.nix', 'pkgs/a/b/default.nix', 'pkgs/a/b'],
  ['pkgs/**/default.nix', 'pkgs/a/b/other.nix', undefined],
])('under %s, %s belongs to %s', (glob, path, folder) => {
  expect(packageFolderOf({ ...defaultLayout, packages: [glob] }, path)).toBe(folder);
});
