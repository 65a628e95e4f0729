import { describe, expect, test } from 'vitest';
import { defaultLayout, packageFolderOf } from '../../src/map/layout.ts';
import { Ownership } from '../../src/map/ownership.ts';
import { folderOf, LISTS, remote } from './trees.ts';

test.each([
  ['pkgs/by-name/he/hello/package.nix', 'pkgs/by-name/he/hello'],
  ['pkgs/by-name/he/hello/patches/a.patch', 'pkgs/by-name/he/hello'],
  ['pkgs/by-name/he/hello', undefined],
  ['pkgs/by-name/README.md', undefined],
  ['pkgs/by-name/../../x', undefined],
  ['x/pkgs/by-name/he/hello/package.nix', undefined],
])('the package folder of %s', (path, folder) => {
  expect(packageFolderOf(defaultLayout, path)).toBe(folder);
});

test('patterns of different depths are tried in turn', () => {
  const layout = { ...defaultLayout, packages: ['pkgs/*', 'extra/{a,b}/*'] };
  const folders = ['pkgs/x/y/z', 'extra/b/x/y', 'extra/c/x/y'].map((path) => packageFolderOf(layout, path));
  expect(folders).toEqual(['pkgs/x', 'extra/b/x', undefined]);
});

describe.each([
  [['pkgs/*', 'pkgs/py/*', 'pkgs/py/*/plugins/*.nix']],
  [['pkgs/py/*/plugins/*.nix', 'pkgs/py/*', 'pkgs/*']],
  [['pkgs/*/default.nix', 'pkgs/**/default.nix', 'pkgs/py/*/plugins/*.nix']],
])('packages inside packages, as %j', (packages) => {
  const files = {
    ...LISTS,
    'pkgs/py/default.nix': '{ lib }: { meta.maintainers = [ lib.maintainers.first ]; }',
    'pkgs/py/patches/a.patch': '',
    'pkgs/py/web/default.nix': '{ lib }: { meta.maintainers = [ lib.maintainers.second ]; }',
    'pkgs/py/web/plugins/auth.nix': '{ lib }: { meta.maintainers = [ lib.maintainers.third ]; }',
  };
  const open = () => new Ownership(remote(folderOf(files)), { ...defaultLayout, packages });

  test.each([
    ['default.nix', 'pkgs/py', 1],
    ['patches/a.patch', 'pkgs/py', 1],
    ['new/folder/a.patch', 'pkgs/py', 1],
    ['web/default.nix', 'pkgs/py/web', 2],
    ['web/deep/a.patch', 'pkgs/py/web', 2],
    ['web/plugins/README', 'pkgs/py/web', 2],
    ['web/plugins/auth.nix', 'pkgs/py/web/plugins/auth.nix', 3],
  ])('%s belongs to %s', async (file, folder, id) => {
    const path = `pkgs/py/${file}`;
    expect((await open().maintainersOfFiles([path])).get(path)).toMatchObject([{ folder, maintainers: [{ id }] }]);
    const declaring = folder.endsWith('.nix') ? folder : `${folder}/default.nix`;
    expect(await open().origin(path)).toMatchObject({ file: declaring });
    expect(await open().origin(folder)).toMatchObject({ file: declaring });
  });

  test('a change that makes a package of a folder takes the folder from the package around it', async () => {
    const folders = await open().foldersOf(['pkgs/py/patches/a.patch', 'pkgs/py/patches/default.nix']);
    expect([...folders.values()]).toEqual(['pkgs/py/patches', 'pkgs/py/patches']);
  });

  test('a very deep path costs no request for each level', async () => {
    const tree = remote(folderOf(files));
    await new Ownership(tree, { ...defaultLayout, packages }).foldersOf([`pkgs/py/${'a/'.repeat(1000)}b`]);
    expect(tree.batches).toHaveLength(1);
  });
});

describe('layout.exclude', () => {
  const MODULE = '{ lib, ... }: { meta.maintainers = [ lib.maintainers.first ]; }';
  const files = {
    ...LISTS,
    'modules/apps/git.nix': MODULE,
    'modules/apps/web/default.nix': MODULE,
    'modules/apps/web/helper.nix': '{ }',
    'modules/apps/web/deep/part.nix': '{ }',
    'modules/news/default.nix': MODULE,
    'modules/news/2026/entry.nix': '{ }',
  };
  const HELPERS = 'modules/apps/*/**/!(default).nix';

  test.each([
    [['modules/**'], ['modules/news', HELPERS], ['apps/git', 'apps/web'], 'news'],
    [['modules/**'], ['**/news/**', '**/web'], ['apps/git'], 'apps/web/helper'],
    [['modules/**/default.nix'], ['modules/news/default.nix'], ['apps/web'], 'news'],
    [['modules/*/default.nix', 'modules/apps/*/default.nix'], ['modules/n*'], ['web'], 'news'],
    [['modules/*'], ['modules/news/**'], ['apps'], 'news'],
  ])('%j without %j is neither listed nor found by name', async (packages, exclude, names, gone) => {
    const tree = folderOf(files);
    const layout = { ...defaultLayout, packages };
    expect(await new Ownership(tree, layout).names()).toContain(gone);
    expect(await new Ownership(tree, { ...layout, exclude }).names()).toEqual(names);
    expect((await new Ownership(tree, { ...layout, exclude }).packages([gone])).size).toBe(0);
  });

  test('an excluded file belongs to no package, and pings the module beside it', async () => {
    const layout = { ...defaultLayout, packages: ['modules/**'], exclude: [HELPERS] };
    const helper = 'modules/apps/web/helper.nix';
    expect(packageFolderOf(layout, helper)).toBeUndefined();
    const found = await new Ownership(folderOf(files), layout).maintainersOfFiles([helper]);
    expect(found.get(helper)).toMatchObject([{ maintainers: [{ id: 1 }] }]);
  });

  test('it belongs to a package that has the whole folder, unless that is excluded too', () => {
    const layout = { ...defaultLayout, packages: ['modules/**', 'modules/apps/*/default.nix'], exclude: [HELPERS] };
    const part = 'modules/apps/web/deep/part.nix';
    expect(packageFolderOf(layout, part)).toBe('modules/apps/web');
    expect(packageFolderOf({ ...layout, exclude: ['modules/apps/web'] }, part)).toBeUndefined();
  });
});
