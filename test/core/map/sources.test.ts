import { describe, expect, onTestFinished, test } from 'vitest';
import { ownershipAt, takeMapWarnings } from '../../../src/core/map/ownership-at.ts';
import { openSession } from '../../../src/core/session.ts';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { folderWith } from '../../action/support.ts';
import { at, FILES, LIST, upkeep } from '../../cli/maps/support.ts';
import { hasNix, NO_NIX } from '../../nix/language/real-nix.ts';

async function start(config: string, files: Record<string, string> = FILES) {
  const main = { ...files, '.github/upkeep.yml': config, '.github/workflows/merge-group.yml': '' };
  const github = await startGitHub({
    repository: 'example/packages',
    users: { Keeper: 11, helper: 12, twin: 13, stranger: 15 },
    teams: { helpers: { access: 'triage', members: ['Keeper', 'helper'] } },
    mergeQueue: false,
    branches: { main },
    repositories: { 'example/lists': { branches: { trunk: { [LIST]: FILES[LIST] } } } },
  });
  onTestFinished(() => github.close());
  let tip = '';
  function commit() {
    tip = github.commit({ branch: 'main', files: { counter: tip } });
  }
  commit();
  async function read(name: string, { checkout = undefined, branch = 'main', commit = tip } = {}) {
    const access = { apiUrl: github.url, token: github.token, repository: 'example/packages', checkout };
    const session = await openSession({ ...access, trigger: { kind: 'sweep', all: true } });
    const facts = (await (await ownershipAt(session, { branch, commit })).packages([name])).get(name);
    return { ...facts, ids: facts.maintainers.map(({ id }) => id), warnings: takeMapWarnings(session) };
  }
  function publish(map: unknown, step = {}) {
    const artifacts = { maintainers: { 'maintainers.json': JSON.stringify(map) } };
    const run = { workflow: 'merge-group.yml', branch: 'main', event: 'merge_group', conclusion: 'success' } as const;
    github.workflowRun(0, { ...run, artifacts, ...step });
  }
  return { github, main, commit, read, publish };
}

describe('the maintainers artifact', () => {
  const MAP = { apple: [13], damson: [13, 12] };

  test.each([
    ['unknown', [11]],
    ['all', [13]],
  ])('made at the tip, answers for %s', async (use, apple) => {
    const { publish, read } = await start(`sources: { artifact: { use: ${use} } }`);
    publish(MAP);
    expect((await read('apple')).ids).toEqual(apple);
    expect((await read('berry')).ids).toEqual([11, 12]);
    expect(await read('damson')).toMatchObject({ complete: true, named: [{ login: 'helper' }, { login: 'twin' }] });
  });

  test('older than the tip, names people to ping and grants nothing', async () => {
    const { publish, commit, read } = await start('sources: { artifact: { use: all } }');
    publish(MAP);
    commit();
    expect((await read('apple')).ids).toEqual([11]);
    expect(await read('damson')).toMatchObject({ ids: [], complete: false, likely: [{ id: 12 }, { id: 13 }] });
  });

  test("a branch without one falls back to the default branch's, past a release branch that is missing", async () => {
    const { github, publish, commit, read } = await start('sources: { artifact: { use: all } }');
    const old = github.commit({ branch: 'main', files: { old: '' } });
    commit();
    publish(MAP);
    expect(await read('damson', { branch: 'staging-26.05', commit: old })).toMatchObject({ ids: [], likely: [{}, {}] });
  });

  test.each([
    [MAP, { event: 'pull_request' }],
    [MAP, { conclusion: 'failure' }],
    [MAP, { workflow: 'other.yml' }],
    [MAP, { expired: true }],
    [{ damson: ['helper'] }, {}],
  ])('%j from the run %j is not used, and the run says so', async (map, step) => {
    const { publish, read } = await start('sources: { artifact: { use: all } }');
    publish(map, step);
    const { ids, likely, warnings } = await read('damson');
    expect([ids, likely, warnings]).toEqual([[], undefined, [expect.stringContaining('"maintainers"')]]);
  });
});

test('the bot runs Nix only in a checkout of the base commit', async ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const { github, main, read, commit } = await start('sources: { nix: { use: unknown } }');
  const base = folderWith({});
  github.checkOut(base);
  expect(await read('damson', { checkout: base })).toMatchObject({ ids: [12], complete: true, warnings: [] });
  commit();
  for (const checkout of [undefined, folderWith(main), base]) {
    expect(await read('damson', { checkout })).toMatchObject({
      ids: [],
      warnings: [expect.stringContaining('checkout')],
    });
  }
});

test('a borrowed list is read from GitHub, by the bot and by a command with a token', async () => {
  const config = 'layout: { borrow: { repository: example/lists } }';
  const own = { [at('apple')]: FILES[at('apple')] };
  const { github, read } = await start(config, own);
  expect(await read('apple')).toMatchObject({ ids: [11], complete: true });
  const folder = folderWith({ ...own, '.github/upkeep.yml': config });
  const args = ['map', '--format', 'nixpkgs'];
  expect((await upkeep(folder, args, { GITHUB_API_URL: github.url, GH_TOKEN: github.token })).json()).toEqual({
    apple: [11],
  });
  const refused = await upkeep(folder, args, { GITHUB_API_URL: github.url, GH_TOKEN: 'wrong' });
  expect([refused.json(), refused.stderr]).toEqual([{}, expect.stringContaining('HTTP 401')]);
});

test('in an owners file that is the map, a bare login counts only for a collaborator', async () => {
  const { read } = await start('layout: { packages: [apps/*], ownersFile: OWNERS }', {
    OWNERS: '/apps/one @keeper @stranger @absent\n/apps/two @example/helpers\n/apps/three @other/helpers',
    'apps/one/file': '',
    'apps/two/file': '',
    'apps/three/file': '',
  });
  expect(await read('one')).toMatchObject({ ids: [11], complete: false, logins: ['stranger', 'absent'] });
  expect(await read('two')).toMatchObject({ ids: [11, 12], complete: true });
  expect(await read('three')).toMatchObject({ ids: [], complete: false });
});
