import { existsSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readFromGitHub } from '../../../src/features/site/from-github.ts';
import { GENERATOR } from '../../../src/features/site/page/html.ts';
import { fromDashboard, withLookups } from '../../../src/features/site/updates.ts';
import { GitHubClient } from '../../../src/github/client/client.ts';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { REPOSITORY, start } from '../updates/proposals/support.ts';
import { FILES, fileOf, recipe, runReport, USERS } from './support.ts';

function access(github) {
  return { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY };
}

function byName({ packages }) {
  return Object.fromEntries(packages.map((each) => [each.name, each]));
}

async function startRepository() {
  const teams = { owners: { access: 'write', members: ['committer', 'keeper', 'helper'] } };
  const github = await startGitHub({
    repository: REPOSITORY,
    users: USERS,
    teams,
    mergeQueue: false,
    branches: { main: FILES },
  });
  onTestFinished(() => github.close());
  return github;
}

test.each([[[]], [['--repository', REPOSITORY]]])('without a token, %j gathers only the packages', async (args) => {
  const { code, stdout, read } = await runReport({}, args);
  expect(code).toBe(0);
  expect(stdout.match(/not gathered/g)).toHaveLength(4);
  expect(byName(read())).toMatchObject({
    shared: { maintainers: ['Keeper', 'helper-before-renaming'] },
    murky: { maintainers: [], doubt: expect.any(String) },
  });
  expect(byName(read()).lonely.doubt).toBeUndefined();
});

test("a job's newest verdict decides, however the job is named and the file is saved", async () => {
  const builds = [
    [9, 'hello.x86_64-linux', 0],
    [1, 'hello.x86_64-linux', 1],
    [2, 'nixpkgs.shared.x86_64-linux', 2],
    [3, 'nixpkgs.shared.x86_64-linux', null],
    [4, 'packages.x86_64-linux.lonely', 99],
    [5, 'murky', 4],
    [6, 'python3Packages.hello.x86_64-linux', 1],
  ].map(([id, job, buildstatus]) => ({ id, job, buildstatus, system: 'x86_64-linux' }));
  const file = Buffer.from(`\ufeff${JSON.stringify(builds)}\r\n`, 'utf16le');
  const report = (await runReport({ file }, ['--hydra', 'file', '--hydra-url', 'https://hydra.example/'])).read();
  expect(report.packages.flatMap((each) => each.builds ?? [])).toEqual([
    { job: 'packages.x86_64-linux.lonely', status: 'failed', url: 'https://hydra.example/build/4' },
    { job: 'nixpkgs.shared.x86_64-linux', status: 'a dependency failed', url: 'https://hydra.example/build/2' },
  ]);
  expect(report.parts.builds).toEqual({ state: 'partial', note: expect.stringContaining('3 of the 4') });
});

test('takes lookups from a file, but not an update that has landed since', async () => {
  const packages = {
    hello: { status: 'outdated', latest: '2.0' },
    shared: { status: 'outdated', latest: '1.0' },
    lonely: { status: 'failed', reason: 'no answer' },
  };
  const report = (await runReport({ file: JSON.stringify({ packages }) }, ['--outdated', 'file'])).read();
  expect(report.packages.filter(({ latest }) => latest)).toMatchObject([{ name: 'hello', latest: '2.0' }]);
  expect(byName(report).lonely.failure).toBe('The lookup failed: no answer');
  expect(report.parts).toMatchObject({ outdated: { state: 'partial' }, failed: { state: 'partial' } });
});

test("lookups keep the dashboard's failures, and a dashboard with gaps says so", () => {
  const entries = ['a', 'b'].map((name) => ({ name, status: 'failed', to: '2', reason: 'no build' }));
  const noted = fromDashboard({ number: 7, entries, omitted: 3, isComplete: true });
  const lookups = new Map(Object.entries({ a: { status: 'outdated', latest: '3' }, b: { status: 'current' } }));
  const { byName, failed } = withLookups(noted, lookups, new Set(['a', 'b']));
  expect([...byName]).toEqual([['a', { latest: '3', failure: 'no build' }]]);
  expect(failed).toEqual({ state: 'partial', note: expect.stringContaining('3 entries did not fit') });
});

test.each([
  [['--hydra', 'absent'], '', 'Could not read absent'],
  [['--hydra', 'file'], '<html>', 'Could not read file as JSON'],
  [['--hydra', 'file'], '[{"id":1,"buildstatus":0}]', 'file is not a list of Hydra builds. At 0.job'],
  [['--hydra', 'file', '--hydra-url', 'javascript:1'], '[]', 'must be an http or https address'],
  [['--outdated', 'file'], '{"packages":{"a":{}}}', 'At packages.a.status'],
  [['--repo', 'maintainers'], '', 'No package is at'],
])('refuses %j holding %j', async (args, file, message) => {
  const { code, stderr, path } = await runReport({ file }, args);
  expect([code, stderr, existsSync(path)]).toEqual([2, expect.stringContaining(message), false]);
});

test('replaces an earlier report and no other page', async () => {
  const foreign = await runReport({ 'upkeep-report/index.html': 'a home page' });
  expect([foreign.code, readFileSync(foreign.path, 'utf8')]).toEqual([2, 'a home page']);
  expect((await runReport({ 'upkeep-report/index.html': GENERATOR })).read().packages).toHaveLength(4);
});

test('reads the dashboard that an update sweep wrote', async () => {
  const { github, sweep } = await start(['hello']);
  await sweep();
  const report = (await runReport({}, [], access(github))).read();
  const [{ number }] = github.pulls();
  expect(byName(report).hello).toMatchObject({ latest: '1.1', pull: number });
  expect(report.parts.outdated.state).toBe('whole');
  expect(report.pulls).toMatchObject([{ number, waitingOn: ['Keeper'] }]);
});

test('a pull request waits on those who have yet to judge its head', async () => {
  const github = await startRepository();
  const files = { [fileOf('shared')]: recipe('shared', '[ keeper aide ]', '1.1') };
  for (const by of ['stranger', 'keeper', 'stranger', 'stranger']) github.open({ by, files });
  github.open({ by: 'stranger', files, draft: true });
  for (const name of ['asked', 'unrelated']) github.open({ by: 'stranger', files: { [name]: name } });
  for (const number of [3, 4]) github.review(number, { by: 'helper', state: 'approve' });
  github.push(4, { by: 'stranger', files: { more: 'more' } });
  github.request(6, { by: 'committer', user: 'keeper' });
  github.takeCounts();
  const { code, stderr, read } = await runReport({}, [], access(github));
  expect(stderr).toBe('');
  const [keeper, helper] = ['Keeper', 'helper-before-renaming'];
  expect(Object.fromEntries(read().pulls.map(({ number, waitingOn }) => [number, waitingOn]))).toEqual({
    1: [keeper, helper],
    2: [helper],
    3: [keeper],
    4: [keeper, helper],
    5: [],
    6: [keeper],
  });
  expect([code, read().parts.outdated.state]).toEqual([0, 'missing']);
  expect(github.takeCounts()).toMatchObject({ reads: 3, writes: 0 });
});

test('a refused token costs only the parts from GitHub', async () => {
  const { code, stderr, read } = await runReport({}, [], { ...access(await startRepository()), GITHUB_TOKEN: 'wrong' });
  expect([code, stderr]).toEqual([1, expect.stringContaining('error: Could not list open pull requests')]);
  expect(read().parts.pulls.state).toBe('missing');
});

test('keeps the pull requests that were read before GitHub refused', async () => {
  const github = await startRepository();
  for (let index = 0; index < 51; index++) github.open({ by: 'stranger', files: { note: `${index}` } });
  let requests = 0;
  github.intercept((_request, serve) => (++requests > 3 ? { status: 403, body: { message: 'No' } } : serve()));
  const client = new GitHubClient({ apiUrl: github.url, token: github.token, repository: REPOSITORY });
  const { outlines, errors } = await readFromGitHub(client);
  expect(errors).toEqual([expect.stringContaining('Could not read open pull requests')]);
  expect([outlines.pulls.length, outlines.total]).toEqual([50, 51]);
});
