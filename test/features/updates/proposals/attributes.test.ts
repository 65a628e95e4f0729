import { expect, test } from 'vitest';
import { recipe, start } from './support.ts';

const FILE = 'pkgs/tools/shell/default.nix';
const files = {
  'pkgs/top-level/all-packages.nix':
    '{ lib, ... }: res: pkgs: super: with pkgs; { shell = callPackage ../tools/shell { }; shell-full = shell.override { }; }',
  [FILE]: recipe('hello'),
};
const selection = { scope: 'all' };

test('a sweep of all attributes opens one pull request for each definition, and leaves it to a committer', async () => {
  const { github, settle, titles, dashboard } = await start(['hello'], { files });
  await settle();
  expect(titles()).toEqual(['hello: 1.0 -> 1.1']);
  const { opened } = await settle({ selection });
  expect(titles().sort()).toEqual(['hello: 1.0 -> 1.1', 'shell: 1.0 -> 1.1']);
  const { body } = github.pull(opened[0]);
  expect(body).toContain('The same version is that of `shell-full`');
  expect(body).toContain('ask a committer');
  expect(JSON.stringify(dashboard() ?? '')).not.toContain('shell-full');
});

test('another name for an attribute gets no second pull request', async () => {
  const { settle, titles } = await start(['hello'], { files });
  await settle({ selection: { names: ['shell'] } });
  const { byName } = await settle({ selection: { names: ['shell-full'] } });
  expect(titles()).toEqual(['shell: 1.0 -> 1.1']);
  expect(byName['shell-full']).toMatchObject({ status: 'open', reason: 'that pull request makes it already' });
});
