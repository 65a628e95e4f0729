import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { runBot } from '../../src/jobs/run.ts';
import { startGitHub } from '../../src/simulator/github/index.ts';
import { loadScenario } from '../../src/simulator/scenario/load.ts';

const { world } = loadScenario(fileURLToPath(new URL('../scenarios/main.yml', import.meta.url)));
const MERGE = '@NixOS/nixpkgs-merge-bot merge';
const fix = { 'pkgs/by-name/ap/apple/fix.patch': 'fix' };

async function start(overrides = {}) {
  const github = await startGitHub({ ...world, ...overrides });
  onTestFinished(() => github.close());
  const sleep = async (milliseconds) => github.advance(milliseconds);
  const access = { apiUrl: github.url, token: github.token, repository: world.repository, sleep };
  return {
    github,
    sweep: (options = {}) => runBot({ ...access, trigger: { kind: 'sweep', all: false }, ...options }),
    open(files = fix) {
      const pull = github.open({ by: 'r-ryantm', title: 'apple: fix', files });
      github.checks(pull, { 'no PR failures': 'success' });
      github.advance(60_000);
      return pull;
    },
  };
}

test('a second sweep over unchanged state writes nothing', async () => {
  const { github, sweep, open } = await start();
  github.comment(open(), { by: 'author', body: MERGE });
  const waiting = open();
  github.checks(waiting, { 'no PR failures': 'pending' });
  github.comment(waiting, { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.takeCounts().writes).toBeGreaterThan(0);
  await sweep();
  expect(github.takeCounts().writes).toBe(0);
});

test('a dry run reports the very changes that a real run makes', async () => {
  const { github, sweep, open } = await start();
  github.comment(open(), { by: 'keeper', body: MERGE });
  const dry = await sweep({ dryRun: true });
  expect(github.takeCounts().writes).toBe(0);
  expect((await sweep()).pulls[0].changes).toEqual(dry.pulls[0].changes);
  expect(github.pulls()[0].state).toBe('merged');
});

test('a command and an objection past the first page both count', async () => {
  const { github, sweep, open } = await start();
  const pull = open();
  for (let count = 0; count < 101; count++) {
    github.comment(pull, { by: 'author', body: 'Ping.' });
    github.review(pull, { by: 'author', state: 'comment', body: 'A thought.' });
  }
  github.review(pull, { by: 'committer', state: 'request-changes' });
  github.comment(pull, { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.pulls()[0]).toMatchObject({ state: 'open', comments: [expect.stringContaining('`committer` asked')] });
});

test('a stray file past the first page refuses', async () => {
  const { github, sweep, open } = await start();
  const patches = Array.from({ length: 101 }, (_, index) => [`pkgs/by-name/ap/apple/${index}.patch`, 'fix']);
  github.comment(open({ ...Object.fromEntries(patches), 'shell.nix': '{ }' }), { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.pulls()[0]).toMatchObject({ state: 'open', comments: [expect.stringContaining('shell.nix')] });
});

test('a full sweep pages through every pull request, however old, and a plain one skips the idle', async () => {
  const { github, sweep, open } = await start();
  for (let count = 0; count < 27; count++) open();
  github.advance(30 * 86_400_000);
  expect((await sweep()).pulls).toEqual([]);
  const report = await sweep({ trigger: { kind: 'sweep', all: true } });
  expect(report.pulls.flatMap(({ errors }) => errors)).toEqual([]);
  expect(report.pulls).toHaveLength(27);
  expect(github.pulls().map(({ reviewers }) => reviewers)).toEqual(Array(27).fill(['cokeeper', 'keeper']));
});

test('a sweep that runs out of quota stops and says so', async () => {
  const { sweep, open } = await start({ quota: 20 });
  for (let count = 0; count < 12; count++) open();
  const report = await sweep();
  expect(report.stopped).toMatch(/rate limit/i);
  expect(report.pulls.length).toBeLessThan(12);
});

test('a merge queue is used, and the reply follows it', async () => {
  const { github, sweep, open } = await start({ mergeQueue: true });
  const number = open();
  github.comment(number, { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.pulls()[0]).toMatchObject({ state: 'queued', comments: [expect.stringContaining('merge queue')] });
  github.settle();
  await sweep({ trigger: { kind: 'pull', number } });
  expect(github.pulls()[0]).toMatchObject({ state: 'merged', comments: [expect.stringContaining('is merged')] });
});

test('a push to a queued pull request is not queued again', async () => {
  const { github, sweep, open } = await start({ mergeQueue: true });
  const pull = open();
  github.comment(pull, { by: 'keeper', body: MERGE });
  await sweep();
  github.advance(60_000);
  github.push(pull, { by: 'r-ryantm', files: { 'pkgs/by-name/ap/apple/more.patch': 'more' } });
  github.checks(pull, { 'no PR failures': 'success' });
  await sweep();
  expect(github.pulls()[0]).toMatchObject({
    state: 'open',
    comments: [expect.stringContaining('left the merge queue')],
  });
});

test('a maintainer list too long for GraphQL is read whole', async () => {
  const { master } = world.branches;
  const list = 'maintainers/maintainer-list.nix';
  const padded = `${'# A long preamble.\n'.repeat(40_000)}${master[list]}`;
  const { github, sweep, open } = await start({ branches: { master: { ...master, [list]: padded } } });
  github.comment(open(), { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.pulls()[0].state).toBe('merged');
});
