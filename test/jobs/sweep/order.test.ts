import { describe, expect, test } from 'vitest';
import { turnAt } from '../../../src/jobs/sweep/turn.ts';
import { APPLE, DAY, HOUR, MERGE, MINUTE, pullsRead, start, world } from './harness.ts';

const SMALL_ROTATION = 'sweep: { rotation: 1 }';

/** Pull request 1 is older than the hundred that a sweep always lists. */
async function buried(prepare) {
  const started = await start({ config: SMALL_ROTATION });
  const { github, open, openMany } = started;
  await prepare(started, open(undefined, 'pending'));
  github.advance(MINUTE);
  const others = openMany(105);
  github.advance(DAY);
  return { ...started, others };
}

function firstAction(github) {
  return github.takeBotActions()[0]?.pull;
}

describe('commands come first', () => {
  test('one whose event was lost, however much has happened since', async () => {
    const { github, sweep, stateOf } = await buried(({ github }, pull) => {
      github.checks(pull, { 'no PR failures': 'success' });
      github.comment(pull, { by: 'keeper', body: MERGE });
    });
    await sweep();
    expect([firstAction(github), stateOf(1)]).toEqual([1, 'merged']);
  });

  test('one that waited for checks, even with only the reserve left', async () => {
    const { github, sweep, stateOf, untended } = await buried(async ({ github, sweep }, pull) => {
      github.comment(pull, { by: 'keeper', body: MERGE });
      await sweep();
    });
    github.checks(1, { 'no PR failures': 'success' });
    github.spend('graphql', 4500);
    expect(await sweep()).toMatchObject({ failures: [], paused: expect.stringContaining('reserve') });
    expect([stateOf(1), untended().length]).toEqual(['merged', 105]);
  });

  test('one told to wait, under more comments than are read', async () => {
    const { github, open, openMany, sweep, stateOf } = await start({ config: SMALL_ROTATION, quota: 100 });
    const pull = open();
    github.comment(pull, { by: 'keeper', body: `${MERGE} after 20d` });
    await sweep();
    expect(stateOf(pull)).toBe('open');
    github.advance(20 * DAY);
    for (const other of openMany(105)) github.comment(other, { by: 'stranger', body: 'Works for me.' });
    github.takeBotActions();
    await sweep();
    expect([firstAction(github), stateOf(pull)]).toEqual([pull, 'merged']);
  });

  test('a reply left saying "queued" is settled after the pull request has merged', async () => {
    const { github, open, sweep } = await start({ mergeQueue: true });
    github.comment(open(), { by: 'keeper', body: MERGE });
    github.advance(MINUTE);
    await sweep();
    github.settle();
    await sweep();
    expect(github.pulls()[0]).toMatchObject({ state: 'merged', comments: [expect.stringContaining('"merged"')] });
    expect(await sweep()).toMatchObject({ numbers: [], writes: 0 });
  });
});

describe('a command is judged on a fresh reading', () => {
  const config = '.github/upkeep.yml';
  const handedOver = world.branches.master[APPLE].replace('keeper cokeeper', 'cokeeper');
  test.each([
    ['nothing', () => {}, 'merged'],
    ['an objection', (github) => github.review(1, { by: 'committer', state: 'request-changes' }), 'open'],
    [
      'the policy',
      (github) =>
        github.commit({ branch: 'master', files: { [config]: 'preset: nixpkgs\nmerge: { enabled: false }' } }),
      'open',
    ],
    ['the maintainers', (github) => github.commit({ branch: 'master', files: { [APPLE]: handedOver } }), 'open'],
    ['the team', (github) => github.leave({ team: 'nixpkgs-maintainers', user: 'keeper' }), 'open'],
  ])('when %s changes after the page was read', async (_name, change, state) => {
    const { github, open, sweep, stateOf } = await start();
    github.comment(open(), { by: 'keeper', body: MERGE });
    let isChanged = false;
    github.intercept(({ query }, serve) => {
      const answer = serve();
      // The files are the last thing read for a page.
      if (!isChanged && query?.includes('on Blob') && !query.includes('viewer')) {
        isChanged = true;
        change(github);
      }
      return answer;
    });
    await sweep();
    expect([isChanged, stateOf(1)]).toEqual([true, state]);
  });
});

test('what people changed comes before the rest, and what only the bot changed does not', async () => {
  const { github, openMany, sweep, fullSweep } = await start({ config: SMALL_ROTATION });
  openMany(12);
  await fullSweep();
  github.advance(MINUTE);
  github.review(4, { by: 'committer', state: 'approve' });
  const { numbers } = await sweep();
  expect(numbers[0]).toBe(4);
  expect(numbers.length).toBeLessThanOrEqual(2);
});

test('a label that a person adds in the middle of a run survives it, and the next', async () => {
  const { github, open, sweep } = await start();
  const pull = open();
  const theirs = ['1.severity: security', '9.needs: reviewer'];
  github.intercept(({ isWrite }, serve) => {
    if (isWrite) github.intercept();
    if (isWrite) for (const name of theirs) github.label(pull, { by: 'committer', name });
    return serve();
  });
  expect((await sweep()).writes).toBeGreaterThan(0);
  await sweep();
  expect(github.pulls()[0].labels).toEqual(expect.arrayContaining([...theirs, '2.status: merge-bot eligible']));
});

describe('the rotation', () => {
  test.each([1, 5, 10, 15, 30, 60, 120, 360, 1440])('leaves no wide gap with a run every %i minutes', (period) => {
    for (const runs of [10, 40, 160]) {
      const turns = Array.from({ length: runs }, (_, run) => turnAt(Date.UTC(2027, 0) + run * period * MINUTE)).sort(
        (a, b) => a - b,
      );
      const gaps = turns.map((turn, index) => (turns[index + 1] ?? turns[0] + 1) - turn);
      expect(Math.max(...gaps) * runs).toBeLessThan(3.5);
    }
  });

  test('reaches idle pull requests far beyond the listed ones, with runs dropped', async () => {
    const { github, openMany, sweep } = await start({ config: 'sweep: { rotation: 40 }' });
    const unread = new Set(openMany(230));
    github.advance(30 * DAY);
    github.intercept((request, serve) => {
      for (const number of pullsRead(request)) unread.delete(number);
      return serve();
    });
    const began = github.now().getTime();
    for (let slot = 0; slot < 30 && unread.size > 0; slot++) {
      // A schedule does not slip by the time that its runs take.
      github.advance(began + (slot + 1) * 30 * MINUTE - github.now().getTime());
      if (slot % 2 === 0) expect((await sweep({ dryRun: true })).numbers.length).toBeLessThanOrEqual(140);
    }
    expect([...unread]).toEqual([]);
  });

  test.each([false, true])('gets everywhere on a quota that no run can finish on (all: %s)', async (all) => {
    const { github, openMany, run, untended } = await start({ quota: 40 });
    openMany(60);
    const first = await run({ kind: 'sweep', all });
    expect(first).toMatchObject({ failures: [], paused: expect.stringContaining('reserve') });
    expect(first.quotas.rest.remaining).toBeGreaterThanOrEqual(8);
    for (let runs = 0; runs < 15 && untended().length > 0; runs++) {
      github.advance(HOUR);
      await run({ kind: 'sweep', all });
    }
    expect(untended()).toEqual([]);
  });
});
