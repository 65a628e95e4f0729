import { expect, test } from 'vitest';
import { folderWith } from '../../action/support.ts';
import { repositoryWith, upkeep } from '../../cli/maps/support.ts';
import { start, world } from '../../jobs/sweep/harness.ts';

const { master } = world.branches;

function clone() {
  const { folder, git, write } = repositoryWith(master);
  git('branch', '-m', 'master');
  for (const name of ['staging', 'release-26.05', 'nixos-unstable']) git('branch', name);
  function commit(message, files) {
    write(files);
    git('add', '-A');
    git('commit', '-q', '--allow-empty', '-m', message);
    return git('rev-parse', 'HEAD');
  }
  async function check(...args) {
    const result = await upkeep(folder, ['check', '--json', ...args]);
    const { findings } = result.json();
    const text = findings.flatMap(({ problems }) => problems.map((each) => each.text)).join('\n');
    return { code: result.code, found: findings.map(({ key, level }) => `${key} ${level}`), text };
  }
  return { folder, git, write, commit, check };
}

test('check judges the commits and the uncommitted edits of a branch', async () => {
  const { git, write, commit, check } = clone();
  git('switch', '-qc', 'topic');
  commit('apple: fix', { 'pkgs/by-name/ap/apple/fix.patch': 'fix' });
  expect(await check()).toMatchObject({ code: 0, found: [] });
  write({ 'pkgs/by-name/fi/fig/package.nix': '{ stdenv }: stdenv.mkDerivation { pname = "fig"; version = "v1"; }' });
  expect(await check()).toMatchObject({ code: 0, found: ['new-packages warning'] });
  expect((await check('--strict')).code).toBe(1);
  git('-c', 'user.email=nowhere', 'commit', '-q', '--allow-empty', '-m', 'apple: fix more');
  git('mv', 'lib/default.nix', 'moved.nix');
  const { code, found, text } = await check();
  expect([code, found]).toEqual([1, ['commits error', 'new-packages warning', 'owners note']]);
  expect(text).toContain('e-mail address');
});

test('check finds the wrong base, and takes a remote branch for the branch', async () => {
  const { git, commit, check } = clone();
  git('switch', '-q', 'staging');
  git('update-ref', 'refs/remotes/origin/staging', commit('lib: grow', { 'lib/big.nix': '{ }' }));
  git('switch', '-qc', 'topic');
  git('branch', '-D', 'staging');
  commit('apple: fix', { a: 'a' });
  expect(await check()).toMatchObject({ code: 1, found: ['base error'], text: expect.stringContaining('`staging`') });
  expect(await check('--base', 'origin/staging')).toMatchObject({ code: 0, found: [] });
  expect((await check('--base', 'nixos-unstable')).text).toContain('channel');
});

test('check compares what real git cherry-picks', async () => {
  const { git, commit, write, check } = clone();
  git('mv', 'maintainers/team-list.nix', 'maintainers/teams é.nix');
  const original = commit('a: add', { 'a "b".txt': '-- one\ntwo\n', blob: Buffer.from([0, 1]), z: 'z\n' });
  git('switch', '-qc', 'backport', 'release-26.05');
  git('cherry-pick', '-x', original);
  expect(await check('--base', 'release-26.05')).toMatchObject({ code: 0, found: [] });
  write({ 'a "b".txt': '-- uno\ntwo\n', blob: Buffer.from([0, 2]) });
  git('commit', '-qa', '--amend', '--no-edit');
  const { found, text } = await check('--base', 'release-26.05');
  expect(found).toEqual(['cherry-picks warning']);
  expect(text).toContain('@@ a "b".txt\n- +-- one\n+ +-- uno\n@@ blob');
});

test('in a plain folder, check judges the owners file', async () => {
  const sound = await upkeep(folderWith(master), ['check']);
  expect([sound.code, sound.stdout]).toEqual([0, expect.stringContaining('Findings: 0')]);
  const faulty = await upkeep(folderWith({ ...master, 'ci/OWNERS': '/gone\u001b[2J @keeper' }), ['check']);
  expect([faulty.code, faulty.stdout]).toEqual([1, expect.stringMatching(/ci\/OWNERS:1.*matches no file/)]);
  expect(faulty.stdout).not.toContain('\u001b');
});

test.each([
  ['{ lib }: { meta = with lib; { teams = [ teams.goe ]; }; }', 'names `goe`'],
  ['{ lib }: { version = "1" }', 'package.nix:1:26'],
])('check finds the fault in %s, in a change and in a plain folder', async (text, said) => {
  const files = { 'pkgs/by-name/ap/apple/package.nix': text };
  const { write, check } = clone();
  write(files);
  expect(await check()).toEqual({ code: 1, found: ['packages error'], text: expect.stringContaining(said) });
  const plain = await upkeep(folderWith({ ...master, ...files }), ['check']);
  expect([plain.code, plain.stdout]).toEqual([1, expect.stringContaining(said)]);
});

test('check refuses a base that it cannot find', async () => {
  for (const folder of [clone().folder, folderWith(master)]) {
    const { code, stderr } = await upkeep(folder, ['check', '--base=--output=x']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('--base')]);
  }
});

test('track follows a pull request from its base to the channels', async () => {
  const others = {
    'staging-next': 'master',
    'nixos-unstable-small': 'master',
    'nixos-26.05': 'master',
    'nixos-topic': 'master',
  };
  const { github } = await start({ branches: { ...world.branches, ...others } });
  const env = { GITHUB_TOKEN: github.token, GITHUB_API_URL: github.url, GITHUB_REPOSITORY: world.repository };
  const track = (...args) => upkeep(folderWith({}), ['track', ...args], env);
  const pull = github.open({ by: 'author', title: 'apple: fix', files: { a: 'a' }, base: 'staging' });
  expect(await track('1')).toMatchObject({ code: 1, stdout: expect.stringContaining('Not merged yet') });
  github.merge(pull, { by: 'committer', method: 'squash' });
  github.commit({ branch: 'staging-next', merges: 'staging' });
  github.commit({ branch: 'master', merges: 'staging-next' });
  github.commit({ branch: 'nixos-unstable-small', merges: 'master' });
  github.commit({ branch: 'release-26.11', from: 'master' });
  const result = await track('#1', '--json');
  expect(result.code).toBe(0);
  expect(result.json().branches.map(({ name, kind, reached }) => `${name} ${kind} ${reached}`)).toEqual([
    'staging branch true',
    'staging-next branch true',
    'master branch true',
    'release-26.11 branch true',
    'nixos-unstable channel false',
    'nixos-unstable-small channel true',
  ]);
  expect((await track('1')).stdout).toMatch(/nixos-unstable +channel +not yet/);
  expect(await track('9')).toMatchObject({ code: 1, stderr: expect.stringContaining('#9') });
});
