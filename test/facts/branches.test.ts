import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/load.ts';
import { classifyBranch, isBranchMerge, primaryBranchFor, secondaryBranchesFor } from '../../src/facts/branches.ts';

const nixpkgs = parseConfig('preset: nixpkgs', 'upkeep.yml');
const plain = parseConfig('', 'upkeep.yml');

test.each([
  ['master', 'development primary', 'unstable', 0],
  ['release-26.05', 'development primary', '26.05', 1],
  ['staging-nixos-26.05', 'development secondary', '26.05', 2],
  ['haskell-updates', 'development secondary', 'unstable', 3],
  ['staging-next', 'development secondary', 'unstable', 4],
  ['nixpkgs-26.05-darwin', 'channel', '26.05', Infinity],
  ['nixos-unstable-small', 'channel', 'unstable', Infinity],
  ['python-updates', 'wip', 'unstable', Infinity],
  ['backport-123-to-release-26.05', 'wip', '26.05', Infinity],
  ['release-26.055', 'wip', 'unstable', Infinity],
  ['constructor', 'wip', 'unstable', Infinity],
])('%s is %s', (name, type, version, order) => {
  const stable = version !== 'unstable';
  expect(classifyBranch(name, nixpkgs, 'master')).toMatchObject({ type: type.split(' '), version, stable, order });
});

test('without the preset only the default branch is a development branch', () => {
  const types = ['main', 'main-26.05', 'master', 'staging'].map((name) => classifyBranch(name, plain, 'main').type);
  expect(types).toEqual([['development', 'primary'], ['wip'], ['wip'], ['wip']]);
});

test('a channel leads to the development branches of its release', () => {
  const stable = classifyBranch('nixos-26.05-small', nixpkgs, 'master');
  expect(primaryBranchFor(stable, nixpkgs, 'master')).toBe('release-26.05');
  expect(secondaryBranchesFor(stable, nixpkgs)).toContain('staging-next-26.05');
  expect(primaryBranchFor(classifyBranch('nixos-unstable', nixpkgs, 'master'), nixpkgs, 'master')).toBe('master');
});

test.each([
  [false, true],
  [true, false],
])('staging-next into master, fork %s: branch merge %s', (isFork, expected) => {
  const head = { branch: 'staging-next', commit: 'a', repository: undefined, isFork };
  expect(isBranchMerge({ head, base: { branch: 'master', commit: 'b' } }, nixpkgs, 'master')).toBe(expected);
});
