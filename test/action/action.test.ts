import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { SimulatedGitHub } from '../../src/simulator/github/index.ts';
import { manifest, runAction } from './run-action.ts';
import { FILES, withCommand, withUpdate } from './small-repository.ts';
import { folderWith } from './support.ts';

const SCHEDULE = { name: 'schedule', payload: {} };

function lastEvent(github: SimulatedGitHub, name: string) {
  return github.takeEvents().findLast((event) => event.name === name);
}

test('labels, pings, refuses a stranger and merges for the maintainer', async () => {
  const github = await withUpdate();
  const opened = await runAction(github, lastEvent(github, 'pull_request_target'));
  expect(opened).toMatchObject({ code: 0, outputs: { merged: '[]' } });
  expect(github.pulls()[0]).toMatchObject({
    reviewers: ['keeper'],
    labels: expect.arrayContaining(['package update']),
  });

  github.checks(1, { build: 'success' });
  github.comment(1, { by: 'stranger', body: '/merge' });
  expect(await runAction(github, lastEvent(github, 'issue_comment'))).toMatchObject({ code: 0 });
  expect(github.pulls()[0]).toMatchObject({ state: 'open', comments: [expect.stringContaining('keeper')] });

  github.advance(60_000);
  github.comment(1, { by: 'keeper', body: '/merge' });
  const merged = await runAction(github, lastEvent(github, 'issue_comment'));
  expect(github.pulls()[0].state).toBe('merged');
  expect(merged).toMatchObject({ code: 0, stderr: '', outputs: { merged: '[1]', queued: '[]' } });
  expect(Object.keys(merged.outputs)).toEqual(
    Object.keys(manifest.outputs).filter((name) => !['map', 'remake', 'opened', 'report'].includes(name)),
  );
  expect(merged.summary).toMatch(/Quota spent: \d+ GraphQL points/);
  expect(merged.summary).toMatch(/<li>merge [0-9a-f]{7}<\/li>/);
  expect(merged.stdout + merged.summary).not.toContain(github.token);
});

describe('a waiting command is carried out', () => {
  test.each([
    ['status', (sha) => ({ sha, state: 'success' })],
    ['check_run', (sha) => ({ check_run: { head_sha: sha, status: 'completed' } })],
    ['check_suite', (sha) => ({ check_suite: { head_sha: sha, status: 'completed' } })],
    ['workflow_run', (sha) => ({ workflow_run: { head_sha: sha, status: 'completed', pull_requests: [] } })],
    ['pull_request_review', () => ({ pull_request: { number: 1 } })],
    ['schedule', () => ({ schedule: '17,47 * * * *' })],
    ['workflow_dispatch', () => ({ inputs: { pull: '1' } })],
    ['workflow_dispatch', () => ({ inputs: { pull: '' } })],
  ])('on %s', async (name, payloadFor) => {
    const github = await withCommand();
    const payload = payloadFor(lastEvent(github, 'status').payload.sha);
    expect(await runAction(github, { name, payload })).toMatchObject({ code: 0, outputs: { merged: '[1]' } });
    expect(github.pulls()[0].state).toBe('merged');
  });

  test('through the merge queue', async () => {
    const github = await withCommand({ mergeQueue: true });
    expect((await runAction(github, SCHEDULE)).outputs).toMatchObject({ merged: '[]', queued: '[1]' });
    expect(github.pulls()[0].state).toBe('queued');
  });
});

test.each(['sweep', 'full-sweep'])('the job %s takes its shard, whatever the event', async (job) => {
  const github = await withUpdate();
  github.advance(20 * 24 * 3_600_000);
  const push = { name: 'push', payload: {} };
  expect((await runAction(github, push, { job, shard: '1/2' })).outputs.changes).toBe('0');
  await runAction(github, push, { job, shard: '2/2' });
  expect(github.pulls()[0].reviewers).toEqual(['keeper']);
});

test('a sweep without quota succeeds and says that it is not finished', async () => {
  const github = await withUpdate();
  github.spend('graphql', 4900);
  const result = await runAction(github, SCHEDULE);
  expect(result).toMatchObject({ code: 0, outputs: { finished: 'false' }, summary: expect.stringContaining('Paused') });
});

test('the job map writes the map of the checkout', async () => {
  const workspace = { GITHUB_WORKSPACE: folderWith(FILES), GITHUB_SHA: 'a'.repeat(40), RUNNER_TEMP: folderWith({}) };
  const { code, outputs } = await runAction(await withUpdate(), SCHEDULE, { job: 'map' }, workspace);
  expect([code, JSON.parse(readFileSync(outputs.map, 'utf8'))]).toEqual([0, { hello: [11] }]);
});

test('an event that calls for nothing costs no request', async () => {
  const github = await withCommand();
  expect((await runAction(github, { name: 'push', payload: {} })).code).toBe(0);
  expect(github.takeCounts()).toMatchObject({ reads: 0, writes: 0 });
});

test('a dry run says what it would do and writes nothing', async () => {
  const github = await withCommand();
  const result = await runAction(github, SCHEDULE, { 'dry-run': 'true' });
  expect(result).toMatchObject({ code: 0, outputs: { merged: '[]' }, summary: expect.stringContaining('would merge') });
  expect(Number(result.outputs.changes)).toBeGreaterThan(0);
  expect(github.takeCounts().writes).toBe(0);
});

test('the config input picks the policy', async () => {
  const github = await withCommand({ files: { 'ci/bot.yml': 'merge: { enabled: false }' } });
  expect((await runAction(github, SCHEDULE, { config: 'ci/bot.yml' })).code).toBe(0);
  expect(github.pulls()[0].state).toBe('open');
});

test('a misspelt key fails visibly, and only the command is answered', async () => {
  const github = await withCommand({ files: { '.github/upkeep.yml': '\nmrege: {}' } });
  const { code, stdout } = await runAction(github, SCHEDULE);
  expect([code, github.takeCounts().writes]).toEqual([1, 1]);
  expect(stdout).toMatch(/upkeep\.yml:2.*merge/);
  expect(github.pull(1)).toMatchObject({ state: 'open', comments: [expect.stringContaining('mrege')] });
});

describe('fails visibly and writes nothing', () => {
  test.each([
    ['a missing configuration', { inputs: { config: 'absent.yml' } }, /absent\.yml/],
    ['an unknown job', { inputs: { job: 'sweeep' } }, /one of auto, sweep, full-sweep/],
    ['a shard counted from 0', { inputs: { shard: '0/4' } }, /shard.*i from 1 to n/],
    ['a misspelt dry-run', { inputs: { 'dry-run': 'ture' } }, /true or false/],
    ['no token', { inputs: { token: '' } }, /token.*empty/],
    ['a wrong token', { inputs: { token: 'wrong' } }, /401/],
    ['an unreadable event', { env: { GITHUB_EVENT_PATH: 'absent.json' } }, /absent\.json/],
    ['an event that is no JSON', { env: { GITHUB_EVENT_PATH: import.meta.filename } }, /event at .*action\.test/],
    ['no API address', { env: { GITHUB_API_URL: '' } }, /GITHUB_API_URL/],
    ['an absent pull request', { event: { name: 'workflow_dispatch', payload: { inputs: { pull: '99' } } } }, /#99/],
  ])('on %s', async (_name, { inputs, env, event = SCHEDULE }, cause) => {
    const github = await withCommand();
    const { code, stdout, summary } = await runAction(github, event, inputs, env);
    expect(code).toBe(1);
    expect(stdout.match(/^::error::.*/m)?.[0]).toMatch(cause);
    expect(summary).toMatch(cause);
    expect(github.takeCounts().writes).toBe(0);
  });
});
