import { expect, test } from 'vitest';
import { APPLE, MERGE, start as startSweeping, world } from '../../jobs/sweep/harness.ts';

const FIX = { 'pkgs/by-name/ap/apple/fix.patch': 'fix' };
const KERNEL = 'pkgs/os-specific/linux/kernel';

async function start({ config = '', ...options } = {}) {
  const { master, ...others } = world.branches;
  const configured = { ...master, '.github/upkeep.yml': `preset: nixpkgs\n${config}` };
  const branches = { master: configured, ...others, 'staging-nixos': 'master' };
  const started = await startSweeping({ branches, ...options });
  const { github, run } = started;
  async function events() {
    const reports = [];
    for (const event of github.takeEvents()) reports.push(await run({ kind: 'event', ...event }));
    return reports;
  }
  /** The requests that only the checks make. */
  async function requestsOf(work) {
    const seen = [];
    github.intercept((request, serve) => {
      const text = `${request.path} ${request.query ?? ''}`;
      if (/matching-refs|aheadBy|changedFilesIfAvailable|\/commits\/|\/statuses\/|\/reviews/.test(text))
        seen.push(request.path);
      return serve();
    });
    await work();
    github.intercept();
    return seen;
  }
  const states = (pull) => github.pull(pull).allReviews.map(({ state }) => state);
  return { ...started, events, requestsOf, states };
}

function compare(github, pull, linux, changed = []) {
  const content = {
    attrdiff: { added: [], changed, removed: [] },
    rebuildCountByKernel: { linux, darwin: 0 },
    rebuildsByKernel: { linux: changed, darwin: [] },
  };
  const artifacts = { comparison: { 'changed-paths.json': JSON.stringify(content) } };
  github.workflowRun(pull, { workflow: 'pull-request-target.yml', artifacts });
  github.checks(pull, { 'Eval Summary': 'success' });
}

test('rebuilds are weighed against the base', async () => {
  const { github, fullSweep } = await start();
  const TESTS = ['nixosTests.simple-vm'];
  const home = { head: 'wip-home-assistant', by: 'committer' };
  const cases = [
    [{}, 499, [], undefined],
    [{}, 500, [], /possibly a mass rebuild.*`staging`/],
    [{}, 1000, [], /1000 packages: a mass rebuild.*`staging`/],
    [{ base: 'release-26.05' }, 1000, [], /`staging-26.05`/],
    [{ base: 'staging' }, 9000, TESTS, undefined],
    [{}, 3, TESTS, /NixOS tests.*`staging-nixos`\./],
    [{}, 600, TESTS, /`staging-nixos`, or.*`staging`/],
    [{ base: 'staging-nixos' }, 600, TESTS, undefined],
    [{ base: 'staging-nixos' }, 600, [], /possibly/],
    [{ head: 'master' }, 1000, [], /mass rebuild/],
    [{ files: { [`${KERNEL}/xanmod-kernels.nix`]: '{ }' } }, 2000, TESTS, undefined],
    [{ files: { [`${KERNEL}/xanmod-kernels.nix`]: '{ }', a: 'a' } }, 2000, [], /mass rebuild/],
    [home, 1500, [], undefined],
    [{ ...home, by: 'author' }, 1500, [], /mass rebuild/],
  ];
  const pulls = cases.map(([step, count, changed], index) => {
    const pull = github.open({ by: 'author', title: `apple: fix ${index}`, files: FIX, ...step });
    compare(github, pull, count, changed);
    return pull;
  });
  expect((await fullSweep()).failures).toEqual([]);
  const said = pulls.map((pull) => github.pull(pull).reviews.find((body) => body.includes('Too many rebuilds')));
  expect(said).toEqual(cases.map(([, , , pattern]) => pattern && expect.stringMatching(pattern)));
  expect((await fullSweep()).writes).toBe(0);
});

test('a rebuild finding stands until the new head has been compared', async () => {
  const { github, open, fullSweep, states } = await start();
  const pull = open();
  compare(github, pull, 2000);
  await fullSweep();
  github.push(pull, { by: 'r-ryantm', files: FIX });
  await fullSweep();
  expect(states(pull)).toEqual(['CHANGES_REQUESTED']);
  compare(github, pull, 2);
  await fullSweep();
  expect(states(pull)).toEqual(['DISMISSED']);
});

test('a sweep batches the checks, and repeats them only for a new head', async () => {
  const count = 100;
  const { github, fullSweep, requestsOf } = await start();
  for (let index = 0; index < count; index++) {
    const step = { by: 'author', title: 'apple: fix', files: { [`pkgs/by-name/ap/apple/${index}.patch`]: 'fix' } };
    if (index % 10 === 0) {
      github.commit({ branch: 'master', files: step.files });
      github.open({ ...step, base: 'release-26.05', picks: 'master' });
    } else {
      github.open({ ...step, commits: index % 3 === 0 ? [{ files: { [APPLE]: '{ }' } }] : [] });
    }
  }
  let first: Awaited<ReturnType<typeof fullSweep>>;
  const requests = await requestsOf(async () => (first = await fullSweep()));
  expect(requests.filter((path) => !path.includes('/statuses/')).length).toBeLessThanOrEqual(0.06 * count);
  expect(first.failures).toEqual([]);
  expect(first.reads).toBeLessThanOrEqual(0.2 * count);
  expect(first.points).toBeLessThanOrEqual(0.3 * count);
  expect(github.pulls().flatMap(({ reviews }) => reviews)).toEqual([]);
  github.commit({ branch: 'master', files: { a: 'a' } });
  expect(await requestsOf(fullSweep)).toEqual([]);
  github.push(2, { by: 'author', files: FIX });
  expect((await requestsOf(fullSweep)).length).toBeGreaterThan(0);
});

test('a merge command on a checked head costs the checks nothing', async () => {
  const { github, open, events, requestsOf, stateOf } = await start();
  const pull = open();
  github.push(pull, { by: 'r-ryantm', files: FIX });
  github.checks(pull, { 'no PR failures': 'success' });
  expect((await requestsOf(events)).length).toBeGreaterThan(0);
  github.advance(60_000);
  github.comment(pull, { by: 'keeper', body: MERGE });
  expect(await requestsOf(events)).toEqual([]);
  expect(stateOf(pull)).toBe('merged');
});

test("a copy of the bot's review or status by someone else is not believed", async () => {
  const { github, fullSweep, states } = await start();
  const files = { 'ci/OWNERS': '/gone @keeper' };
  const first = github.open({ by: 'author', title: 'ci: own', files });
  await fullSweep();
  const second = github.open({ by: 'keeper', title: 'ci: own', files });
  github.review(second, { by: 'lib-owner', state: 'request-changes', body: github.pull(first).reviews[0] });
  github.dismiss(second, { by: 'committer', of: 'lib-owner' });
  github.status(second, { name: 'upkeep/checks', result: 'success', by: 'committer', description: 'Passed.' });
  await fullSweep();
  expect(states(second)).toEqual(['DISMISSED', 'CHANGES_REQUESTED']);
  expect(github.pull(second).statuses['upkeep/checks']).toBe('failure');
});

test('two pull requests with one head are each checked, and do not fight over its status', async () => {
  const { github, fullSweep, states } = await start();
  github.commit({ branch: 'staging', files: { a: 'a' }, message: 'a: add' });
  const right = github.open({ by: 'author', title: 'apple: fix', files: FIX, base: 'staging', head: 'topic' });
  github.push(right, { by: 'author', files: { b: 'b' } });
  const wrong = github.open({ by: 'author', title: 'apple: fix', head: 'topic' });
  await fullSweep();
  await fullSweep();
  expect([states(right), states(wrong)]).toEqual([[], ['CHANGES_REQUESTED']]);
  expect(github.pull(wrong).statuses['upkeep/checks']).toBe('failure');
  expect((await fullSweep()).writes).toBe(0);
});

test("on the bot's own pull request a finding is a comment", async () => {
  const { github, fullSweep, states } = await start();
  const branch = 'upkeep/update/apple';
  github.commit({ branch, from: 'master', files: FIX, message: 'No colon' });
  const reply = await fetch(`${github.url}/repos/${world.repository}/pulls`, {
    method: 'POST',
    headers: { authorization: `token ${github.token}`, 'content-type': 'application/json' },
    body: JSON.stringify({ title: 'apple: fix', head: branch, base: 'master' }),
  });
  const { number } = await reply.json();
  expect((await fullSweep()).failures).toEqual([]);
  expect(states(number)).toEqual(['COMMENTED']);
  expect(github.pull(number).statuses['upkeep/checks']).toBe('failure');
});

test('two runs at once leave one review standing', async () => {
  const { github, run, states } = await start();
  const number = github.open({ by: 'author', title: 'No colon', files: FIX });
  await Promise.all([run({ kind: 'pull', number }), run({ kind: 'pull', number })]);
  await run({ kind: 'pull', number });
  expect(states(number).filter((state) => state !== 'DISMISSED')).toEqual(['CHANGES_REQUESTED']);
});

test('without the permission for statuses, a finding is said once and still stops a merge', async () => {
  const { github, open, fullSweep, states, stateOf } = await start({ permissions: { statuses: 'read' } });
  const pull = open();
  github.push(pull, { by: 'r-ryantm', message: 'No colon', files: FIX });
  github.checks(pull, { 'no PR failures': 'success' });
  github.advance(60_000);
  github.comment(pull, { by: 'keeper', body: MERGE });
  expect([(await fullSweep()).failures, (await fullSweep()).failures]).toEqual([[], []]);
  expect([states(pull), stateOf(pull)]).toEqual([['CHANGES_REQUESTED'], 'open']);
});

test('as a required check, the result is set on the head and on the merge group', async () => {
  const { github, open, events, requestsOf } = await start({
    config: 'checks: { status: true }',
    mergeQueue: true,
    token: 'app',
  });
  const pull = open();
  await events();
  const { head, statuses } = github.pull(pull);
  expect(statuses['upkeep/checks']).toBe('success');
  github.comment(pull, { by: 'keeper', body: MERGE });
  await events();
  expect(await requestsOf(events)).toEqual([expect.stringMatching(new RegExp(`/statuses/(?!${head})`))]);
});

test('failJob fails the run of an event, but not a sweep', async () => {
  const { github, run, fullSweep } = await start({ config: 'checks: { failJob: true }' });
  const [bad, good] = ['No colon', 'apple: fix'].map((title) => github.open({ by: 'author', title, files: FIX }));
  expect((await run({ kind: 'pull', number: bad })).failures).toEqual([expect.stringContaining('commits')]);
  expect((await run({ kind: 'pull', number: good })).failures).toEqual([]);
  expect((await fullSweep()).failures).toEqual([]);
});

test('a dry run says what it would do and writes nothing', async () => {
  const { github, fullSweep } = await start();
  github.open({ by: 'author', title: 'No colon', files: FIX });
  const report = await fullSweep({ dryRun: true });
  expect(report.pulls[0].changes).toContain('post the review "commits"');
  expect(report.writes).toBe(0);
});
