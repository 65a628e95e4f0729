import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { runAction } from '../../action/run-action.ts';
import { REPOSITORY } from '../../action/small-repository.ts';
import { folderWith } from '../../action/support.ts';
import { reportIn } from '../../features/site/support.ts';
import { at, FILES, recipe, repositoryWith, upkeep } from './support.ts';

const ALL = 'pkgs/top-level/all-packages.nix';
const collection = (version: string) => `{ lib, ... }: _: pkgs: _: with pkgs; {
  shell = stdenv.mkDerivation { version = "1"; meta.maintainers = [ lib.maintainers.helper ]; };
  tool = stdenv.mkDerivation { version = "${version}"; meta.maintainers = [ lib.maintainers.twin ]; };
}`;
const NIX = { ...FILES, [ALL]: collection('1') };
const PROW = {
  '.github/upkeep.yml': 'layout: { format: prow }',
  'mail/OWNERS': '{ approvers: [Keeper], reviewers: [reader] }',
  'mail/keys/OWNERS': 'approvers: [helper]',
  'mail/keys/a/b/c/main.c': '1',
};
const REMOTE = ['--repository', REPOSITORY];

async function serve(files: Record<string, string>) {
  const github = await startGitHub({
    repository: REPOSITORY,
    users: {},
    teams: {},
    mergeQueue: false,
    branches: { main: files },
  });
  onTestFinished(() => github.close());
  const env = { GITHUB_TOKEN: github.token, GITHUB_API_URL: github.url };
  return { github, env, ask: (...args: string[]) => upkeep(folderWith({}), [...args, ...REMOTE], env) };
}

test.each([
  ['Nix', NIX, ['who', 'pkgs/by-name/ap/apple'], /Keeper\n.*package.nix:5\nOwners +committer/],
  ['Nix', NIX, ['map'], /berry +1.0 +Keeper, helper/],
  ['Prow', PROW, ['who', 'mail/keys/a'], /helper, keeper\nAlso pinged +reader/],
  ['Prow', PROW, ['maintainer', 'keeper', '--packages'], /packages +mail\n +mail\/keys/],
])('%s on GitHub gives the answer of a checkout (%#)', async (_, files, args, answer) => {
  const remote = await (await serve(files)).ask(...args);
  expect(remote).toMatchObject({ code: 0, stdout: expect.stringMatching(answer) });
  expect(remote.stdout).toBe((await upkeep(folderWith(files), args)).stdout);
});

test('pings goes by the changed lines of a collection, in git and on GitHub', async () => {
  const change = { [ALL]: collection('2'), [at('apple')]: recipe('apple', '[ helper ]') };
  const expected = { Keeper: ['apple'], twin: ['tool'] };
  const { folder, commit } = repositoryWith(NIX);
  commit(change);
  expect((await upkeep(folder, ['pings', 'HEAD~', 'HEAD', '--json'])).json()).toEqual(expected);
  const { github, ask } = await serve(NIX);
  github.commit({ branch: 'topic', from: 'main', files: change });
  expect((await ask('pings', 'main', 'topic', '--json')).json()).toEqual(expected);
});

test('pings finds a change at any depth, and names a revision that is not there', async () => {
  const { github, ask } = await serve(PROW);
  github.commit({ branch: 'main', files: { 'mail/keys/a/b/c/main.c': '2' } });
  expect((await ask('pings', 'main~', 'main')).stdout).toMatch(/helper +mail\/keys\nkeeper .*\nreader/);
  expect(await ask('pings', 'main', 'absent')).toMatchObject({ code: 2, stderr: expect.stringContaining('"absent"') });
});

test('a folder is read unless --repository is typed, and for the report wherever it has packages', async () => {
  const { env, ask } = await serve(PROW);
  const [folder, inWorkflow] = [folderWith(NIX), { ...env, GITHUB_REPOSITORY: REPOSITORY }];
  expect((await upkeep(folder, ['who', 'apple'], inWorkflow)).code).toBe(0);
  expect((await ask('who', 'mail', '--repo', folder)).code).toBe(2);
  expect((await upkeep(folder, ['report', '--json', ...REMOTE], env)).json().packages).toBe(4);
  expect((await ask('report', '--repo', '.')).code).toBe(2);
  expect((await ask('report', '--json')).json().packages).toBe(2);
});

test('the whole package set is in maintainer and report, from a checkout alone', async () => {
  const folder = folderWith(NIX);
  const found = await upkeep(folder, ['maintainer', 'twin', '--packages', '--scope', 'all', '--json']);
  expect(found.json().packages).toEqual(['tool']);
  expect((await upkeep(folder, ['report', '--scope', 'all', '--json'])).json().packages).toBe(6);
  const refused = await (await serve(NIX)).ask('map', '--scope', 'all');
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('needs a checkout') });
});

async function reportJob(files: Record<string, string>, workspace: Record<string, string>, scope = 'layout') {
  const env = { GITHUB_WORKSPACE: folderWith(workspace), RUNNER_TEMP: folderWith({}) };
  const { github } = await serve(files);
  const { outputs, stdout } = await runAction(github, { name: 'schedule', payload: {} }, { job: 'report', scope }, env);
  return outputs.report ? reportIn(join(outputs.report, 'index.html')).packages.map(({ name }) => name) : stdout;
}

test("the Action's report needs a checkout only for the whole package set", async () => {
  const components = {
    ...PROW,
    '.github/upkeep.yml': 'layout: { format: component-owners }',
    '.github/component_owners.yml': 'components: { mail/keys: [keeper] }',
  };
  expect(await reportJob(components, {})).toEqual(['mail/keys']);
  expect(await reportJob(NIX, NIX, 'all')).toEqual(['apple', 'berry', 'cherry', 'damson', 'shell', 'tool']);
  expect(await reportJob(NIX, {}, 'all')).toContain('run actions/checkout');
});
