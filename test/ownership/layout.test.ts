import { expect, test } from 'vitest';
import { defaultLayout, packageFolderOf } from '../../src/ownership/layout.ts';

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
