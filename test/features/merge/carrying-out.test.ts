import { afterEach, describe, expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { badGateway, rateLimited, type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { CHECK, keepersFile, REPOSITORY, worldFor } from './model/world.ts';

// What scenario steps cannot stage: faults, races, and the requests themselves.

const FIX = { 'pkgs/by-name/ap/apple/fix.patch': 'fix' };
const POLICY = { preset: false, queue: false, autoMerge: false, freeze: false, hiddenLog: false, triage: true };
let github: SimulatedGitHub;
afterEach(() => github.close());

function say(body, by = 'keeper', pull = 1) {
  github.advance(60_000);
  github.comment(pull, { by, body });
}

async function start({ policy = {}, world = {}, check = 'success', files = FIX, config = undefined } = {}) {
  github = await startGitHub({ ...worldFor({ ...POLICY, ...policy }), ...world });
  if (config) github.commit({ branch: 'master', files: { '.github/upkeep.yml': config } });
  github.open({ by: 'r-ryantm', title: 'apple: fix', files });
  github.checks(1, { [CHECK]: check });
}

function run(trigger = { kind: 'pull', number: 1 }, more = {}) {
  github.advance(60_000);
  const sleep = async (milliseconds) => github.advance(milliseconds);
  return runBot({ apiUrl: github.url, token: github.token, repository: REPOSITORY, trigger, sleep, ...more });
}

const SWEEP = { kind: 'sweep', all: false };
const isMerge = ({ query }) => query?.includes('mergePullRequest');

/** Counts the merge calls, and answers each in its place. */
function onMerge(answer) {
  const calls = [];
  github.intercept((request, serve) => (isMerge(request) ? answer(serve, calls.push(request)) : serve()));
  return calls;
}

describe('a merge call that fails', () => {
  test('in passing is tried five times under one reply', async () => {
    await start();
    say('/merge');
    const calls = onMerge(badGateway);
    const texts = new Set();
    for (let runs = 0; runs < 8; runs++) {
      await run();
      texts.add(
        github
          .pull(1)
          .comments.join()
          .replace(/<!--.*/, ''),
      );
    }
    expect(calls).toHaveLength(5);
    expect([...texts]).toEqual([expect.stringContaining('try again'), expect.stringContaining('HTTP 502')]);
  });

  test('for good is answered once', async () => {
    await start({ world: { requiredChecks: ['unseen'], protection: 'hidden' } });
    say('/merge');
    const calls = onMerge((serve) => serve());
    await run();
    await run();
    expect(calls).toHaveLength(1);
    expect(github.pull(1).comments).toEqual([expect.stringContaining('rule violations')]);
  });

  test('after it landed is reported as merged', async () => {
    await start();
    say('/merge');
    onMerge((serve) => serve() && badGateway());
    await run();
    expect(github.pull(1).comments).toEqual([expect.stringContaining('is merged')]);
  });

  test('on a rate limit is judged anew, not sent again', async () => {
    await start();
    say('/merge');
    const calls = onMerge(() => {
      say('/cancel');
      return rateLimited(5);
    });
    await run();
    await run();
    expect(calls).toHaveLength(1);
  });
});

test.each([
  ['the maintainers', () => github.commit({ branch: 'master', files: keepersFile(['cokeeper']) })],
  [
    'the configuration',
    () =>
      github.commit({
        branch: 'master',
        files: { '.github/upkeep.yml': 'preset: nixpkgs\nmerge: { branches: [staging] }' },
      }),
  ],
  ['the team', () => github.leave({ user: 'keeper', team: 'nixpkgs-maintainers' })],
  ['nothing', () => {}],
])('a sweep sees %s change between two merges', async (what, change) => {
  await start({ policy: { preset: true } });
  github.open({ by: 'r-ryantm', title: 'apple: fix', files: { 'pkgs/by-name/ap/apple/other.patch': 'other' } });
  github.checks(2, { [CHECK]: 'success' });
  for (const pull of [1, 2]) say('@NixOS/nixpkgs-merge-bot merge', 'keeper', pull);
  onMerge((serve, nth) => {
    const answer = serve();
    if (nth === 1) change();
    return answer;
  });
  await run(SWEEP);
  expect(github.pulls().filter(({ state }) => state === 'merged')).toHaveLength(what === 'nothing' ? 2 : 1);
});

test.each([
  ['the preset', true, '@NixOS/nixpkgs-merge-bot merge'],
  ['its own policy', false, '/merge'],
])('a command under %s costs at most 10 requests, reaction included', async (_, preset, command) => {
  await start({ policy: { preset } });
  await run();
  github.dropEvents();
  github.takeCounts();
  say(command);
  await run({ kind: 'event', ...github.takeEvents()[0] });
  const { reads, writes } = github.takeCounts();
  expect(github.pull(1).state).toBe('merged');
  expect(github.pull(1).allComments[0].reactions).toEqual(['ROCKET']);
  expect(reads + writes).toBeLessThanOrEqual(10);
});

test('a waiting command gets eyes, and a second run writes nothing', async () => {
  await start({ check: 'pending' });
  say('/merge');
  await run();
  expect(github.pull(1).allComments[0].reactions).toEqual(['EYES']);
  expect((await run()).requests.writes).toBe(0);
});

test.each([
  ['both post', /addComment/, () => github.checks(1, { [CHECK]: 'failure' })],
  ['one edits what the other has deleted', /updateIssueComment/, () => github.checks(1, { lint: 'pending' })],
])('a broken promise leaves one reply when two runs meet and %s', async (_, write, prepare) => {
  await start({ check: 'pending' });
  say('/merge');
  await run();
  prepare();
  github.intercept(async ({ query = '' }, serve) => {
    if (!write.test(query)) return serve();
    github.intercept();
    github.draft(1, { by: 'committer' });
    await run();
    return serve();
  });
  expect((await run()).pulls[0].errors).toEqual([]);
  expect(github.pull(1).comments).toEqual([expect.stringContaining('I cannot merge this')]);
});

test('a run that merges corrects the reply that another run was quicker to post', async () => {
  await start();
  say('/merge');
  github.intercept(async (request, serve) => {
    if (!isMerge(request)) return serve();
    github.intercept();
    github.checks(1, { lint: 'pending' });
    await run();
    expect(github.pull(1).comments).toEqual([expect.stringContaining('I will merge')]);
    return serve();
  });
  await run();
  expect(github.pull(1).comments).toEqual([expect.stringContaining('is merged')]);
});

test('a command that only goes on waiting costs a sweep no request of its own', async () => {
  await start({ check: 'pending' });
  await run(SWEEP);
  const without = (await run(SWEEP)).requests;
  say('/merge');
  await run(SWEEP);
  expect((await run(SWEEP)).requests).toEqual(without);
});

test('a dry run says what it would do, and writes nothing', async () => {
  await start();
  say('/merge');
  const { pulls, requests } = await run(undefined, { dryRun: true });
  expect(pulls[0]).toMatchObject({ outcome: 'merged', errors: [] });
  expect([requests.writes, github.pull(1).state]).toEqual([0, 'open']);
});

test('it merges by a method that the repository allows', async () => {
  await start({ world: { mergeMethods: ['squash'] } });
  say('/merge');
  await run();
  expect(github.pull(1).state).toBe('merged');
});

describe('past the first page', () => {
  const patches = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`pkgs/by-name/ap/apple/${n}.patch`, `${n}`]));

  test.each([
    ['a file outside', { ...patches(120), 'zz.nix': '' }, 'zz.nix'],
    ["GitHub's cap on files", patches(3001), 'too many files'],
  ])('%s refuses aloud', async (_, files, said) => {
    await start({ files });
    say('/merge');
    await run();
    expect(github.pull(1)).toMatchObject({ state: 'open', comments: [expect.stringContaining(said)] });
  });

  test('a command and an objection are found', async () => {
    await start();
    for (let n = 0; n < 110; n++) {
      github.comment(1, { by: 'stranger', body: 'Me too.' });
      github.review(1, { by: 'stranger', state: 'comment', body: 'Nice.' });
    }
    github.review(1, { by: 'committer', state: 'request-changes', body: 'No.' });
    say('/merge');
    await run();
    expect(github.pull(1).comments).toEqual([expect.stringContaining('`committer` asked for changes')]);
  });
});

describe('auto-merge', () => {
  async function armed(world = {}) {
    await start({ policy: { autoMerge: true }, check: 'pending', world });
    say('/merge');
    await run();
    return github.pull(1).autoMerge;
  }

  test('is not armed unless the repository opts in', async () => {
    await start({ check: 'pending', world: { requiredChecks: [CHECK] } });
    say('/merge');
    await run();
    expect(github.pull(1).autoMerge).toBe(false);
  });

  test('merges when the checks pass, and the reply follows', async () => {
    expect(await armed()).toBe(true);
    github.checks(1, { [CHECK]: 'success' });
    github.settle();
    await run(SWEEP);
    expect(github.pull(1).comments).toEqual([expect.stringContaining('is merged')]);
  });

  test.each([
    ["a committer's push", () => github.push(1, { by: 'committer', files: { 'pkgs/by-name/ap/apple/a': '' } })],
    ['cancel', () => say('/cancel')],
    ['a hold', () => say('/hold', 'cokeeper')],
    ['deleting the command', () => github.deleteComment(1, { by: 'keeper' })],
    ['the deadline', () => github.advance(73 * 3_600_000)],
    ['a person switching it off', () => github.autoMerge(1, { by: 'committer', enabled: false })],
  ])('is off after %s, and stays off', async (_, end) => {
    expect(await armed()).toBe(true);
    end();
    await run(SWEEP);
    await run(SWEEP);
    expect(github.pull(1).autoMerge).toBe(false);
  });

  test('that GitHub will not arm is given up, and the bot merges by itself', async () => {
    expect(await armed({ autoMerge: false })).toBe(false);
    await run();
    expect((await run()).requests.writes).toBe(0);
    github.checks(1, { [CHECK]: 'success' });
    await run();
    expect(github.pull(1).state).toBe('merged');
  });
});

test.each([
  ['our own entry is taken out', () => run(), 'open'],
  ["a committer's entry stays", () => github.merge(1, { by: 'committer' }), 'queued'],
])('on cancel in the queue, %s', async (_, enqueue, state) => {
  await start({ policy: { queue: true } });
  say('/merge');
  await enqueue();
  expect(github.pull(1).state).toBe('queued');
  say('/cancel');
  await run();
  expect(github.pull(1).state).toBe(state);
});

test.each([
  [10, 'is merged'],
  [11, 'causes 11 rebuilds'],
  [-1, 'not been counted'],
])('with a ceiling of 10, %i rebuilds in the comparison: %s', async (darwin, said) => {
  const merge = { maxRebuilds: 10, trustedAuthors: [{ login: 'r-ryantm' }] };
  await start({ config: JSON.stringify({ merge, comparison: { workflow: 'eval.yml' } }) });
  say('/merge');
  await run();
  expect(github.pull(1).comments).toEqual([expect.stringContaining('not been counted')]);
  const changed = {
    attrdiff: { added: [], changed: [], removed: [] },
    labels: {},
    rebuildsByKernel: { linux: [], darwin: [] },
  };
  const comparison = {
    'changed-paths.json': JSON.stringify({ ...changed, rebuildCountByKernel: { linux: 1, darwin } }),
    'maintainers.json': '{}',
  };
  github.workflowRun(1, { workflow: 'eval.yml', event: 'pull_request', artifacts: { comparison } });
  github.checks(1, { compare: 'success' });
  say('/merge');
  await run();
  expect(github.pull(1).comments[1]).toContain(said);
});

test.each([
  ['an older commit is refused', true, false, 'open'],
  ['an older commit may name the head', true, true, 'merged'],
  ['the head merges', false, false, 'merged'],
])('a command in a review of %s', async (_, isOld, namesHead, state) => {
  await start();
  const older = github.pull(1).head;
  github.push(1, { by: 'r-ryantm', files: { 'pkgs/by-name/ap/apple/late.patch': 'late' } });
  github.checks(1, { [CHECK]: 'success' });
  github.advance(60_000);
  const { head } = github.pull(1);
  const body = namesHead ? `/merge ${head}` : '/merge';
  github.review(1, { by: 'keeper', state: 'comment', body, commit: isOld ? older : head });
  await run();
  expect(github.pull(1)).toMatchObject({
    state,
    comments: [expect.stringContaining(state === 'open' ? 'for another commit' : 'is merged')],
  });
});
