import { expect, test } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { selectPackages } from '../../../../src/features/updates/plan/select.ts';
import { WorkTree } from '../../../../src/features/updates/work-tree.ts';
import { folderOf } from '../../../map/trees.ts';

test.each([
  ['pkgs/python/web/default.nix', ['web']],
  ['pkgs/python/patches/a.patch', ['python']],
  ['pkgs/python', ['python', 'web']],
])('among packages inside packages, the path %s selects %j', async (path, names) => {
  const { root } = folderOf({
    'pkgs/python/default.nix': '{ }',
    'pkgs/python/patches/a.patch': '',
    'pkgs/python/web/default.nix': '{ }',
  });
  const tree = new WorkTree(root, parseConfig('layout: { packages: [pkgs/*, pkgs/python/*] }', 'upkeep.yml'));
  expect((await selectPackages(tree, { paths: [path] })).map((each) => each.package.name)).toEqual(names);
});
