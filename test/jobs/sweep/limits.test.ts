import { describe, expect, test } from 'vitest';
import { badGateway, partial, rateLimited } from '../../../src/simulator/github/index.ts';
import { HOUR, MERGE, MINUTE, pullsRead, start } from './harness.ts';

function after(count, answer) {
  let seen = 0;
  return (_request, serve) => (++seen > count ? answer : serve());
}

test.each([
  ['grow until a reply takes six seconds', '', 0, [20, 30, 30, 10]],
  ['stay at twenty while replies are slow', '', 4000, [20, 20, 20, 20, 10]],
  ['keep to sweep.pageSize', 'sweep: { pageSize: 25 }', 0, [20, 25, 25, 20]],
])('pages %s', async (_name, config, delay, expected) => {
  const { github, openMany, fullSweep } = await start({ config });
  openMany(90);
  const sizes = [];
  github.intercept((request, serve) => {
    const { length } = pullsRead(request);
    if (length > 0 && sizes.push(length)) github.advance(delay);
    return serve();
  });
  expect((await fullSweep({ dryRun: true })).failures).toEqual([]);
  expect(sizes).toEqual(expected);
});

describe('a page shrinks', () => {
  test.each([
    ['times out', () => badGateway()],
    ['drops the connection', () => 'drop'],
    ['answers in part', (serve) => partial(serve(), ['repository', 'e2', 'reviews'])],
  ])('when GitHub %s above a size', async (_name, fail) => {
    const { github, openMany, fullSweep, untended } = await start({ config: 'sweep: { pageSize: 12 }' });
    openMany(36);
    const failed = [];
    github.intercept((request, serve) => {
      if (pullsRead(request).length <= 4) return serve();
      failed.push(pullsRead(request).length);
      return fail(serve);
    });
    expect((await fullSweep()).failures).toEqual([]);
    expect(untended()).toEqual([]);
    // It learns: the pages after the first do not each start over at full size.
    expect(failed.filter((size) => size === 12)).toHaveLength(1);
  });

  test.each([
    ['times out', () => badGateway()],
    ['lacks its reviews', (serve, index) => partial(serve(), ['repository', `e${index}`, 'reviews'])],
  ])('down to the one pull request that always %s', async (_name, fail) => {
    const { github, openMany, fullSweep, untended } = await start();
    openMany(16);
    github.intercept((request, serve) => {
      const index = pullsRead(request).indexOf(7);
      return index < 0 ? serve() : fail(serve, index);
    });
    expect((await fullSweep()).failures).toEqual([expect.stringMatching(/^#7: Could not read pull request #7/)]);
    expect(untended()).toEqual([7]);
  });

  test('down to the files of one pull request that cannot be read', async () => {
    const { github, open, openMany, fullSweep, untended } = await start();
    openMany(3);
    const bad = open(
      Object.fromEntries([1, 2, 3, 4, 5].map((index) => [`pkgs/by-name/be/berry/huge-${index}.nix`, '{ }'])),
    );
    github.intercept(({ body }, serve) => (JSON.stringify(body ?? '').includes('berry/huge') ? badGateway() : serve()));
    expect((await fullSweep()).failures).toEqual([expect.stringMatching(/^#4: .*berry\/huge/)]);
    expect(untended()).toEqual([bad]);
  });

  test('but an outage ends the run instead of trying every pull request', async () => {
    const { github, openMany, fullSweep } = await start();
    openMany(50);
    github.intercept(after(1, badGateway()));
    const { stopped, reads } = await fullSweep();
    expect(stopped).toContain('502');
    expect(reads).toBeLessThan(25);
  });
});

describe('writes', () => {
  function watch(github) {
    const statuses = [];
    github.intercept(({ isWrite }, serve) => {
      const answer = serve();
      if (isWrite) statuses.push(answer.status);
      return answer;
    });
    return statuses;
  }

  test("never meet GitHub's limits, and leave room for a merge, over several runs in an hour", async () => {
    const { github, openMany, run, sweep, stateOf } = await start();
    const [number] = openMany(270);
    const statuses = watch(github);
    for (let runs = 0; runs < 2; runs++) {
      expect(await sweep()).toMatchObject({ failures: [], paused: expect.stringContaining('writes') });
      github.advance(10 * MINUTE);
    }
    expect(statuses.length).toBeGreaterThanOrEqual(400);
    github.comment(number, { by: 'keeper', body: MERGE });
    await run({ kind: 'pull', number });
    expect(stateOf(number)).toBe('merged');
    expect(statuses).not.toContain(403);
  });

  test('of many commands at once stay under the limit per minute', async () => {
    const { github, openMany, sweep } = await start();
    for (const number of openMany(32)) github.comment(number, { by: 'keeper', body: MERGE });
    expect(await sweep()).toMatchObject({ failures: [] });
    expect(github.pulls().map(({ state, comments }) => [state, comments.length])).toEqual(
      Array(32).fill(['merged', 1]),
    );
  });

  test('are waited for in a full sweep, which reads again what has aged meanwhile', async () => {
    const { github, openMany, fullSweep, untended } = await start({ config: 'sweep: { writesPerHour: 20 }' });
    const numbers = openMany(15);
    const sleep = async (milliseconds) => {
      if (milliseconds > MINUTE)
        for (const number of untended()) github.review(number, { by: 'committer', state: 'approve' });
      github.advance(milliseconds);
    };
    const report = await fullSweep({ sleep });
    expect([report.paused, report.numbers.length, untended()]).toEqual([undefined, numbers.length, []]);
    expect(github.pulls().filter(({ labels }) => labels.includes('12.approvals: 1')).length).toBeGreaterThan(3);
  });

  test('that landed without an answer are not sent again', async () => {
    const { github, open, sweep } = await start();
    github.comment(open(undefined, 'pending'), { by: 'keeper', body: MERGE });
    const sent = [];
    github.intercept(({ isWrite, path, body }, serve) => {
      const answer = serve();
      if (isWrite) sent.push(JSON.stringify([path, body]));
      return isWrite ? badGateway() : answer;
    });
    for (let runs = 0; runs < 6; runs++) await sweep();
    expect(github.pulls()[0]).toMatchObject({ comments: { length: 1 }, reviewers: ['cokeeper', 'keeper'] });
    expect(new Set(sent).size).toBe(sent.length);
  });
});

describe('a sweep pauses, which is no failure, and the next carries on', () => {
  test.each([
    ['at its time limit', 'sweep: { minutes: 0.2 }', () => {}, /time limit/],
    ['when told to stay away for long', '', (github) => github.intercept(after(12, rateLimited(900))), /15 min/],
    ['when the quota is gone before it starts', '', (github) => github.spend('graphql', 5000), /rate limit/i],
    ['at the reserve of REST requests', '', (github) => github.spend('core', 3990), /REST quota/],
  ])('%s', async (_name, config, hinder, reason) => {
    const { github, openMany, sweep, untended } = await start({ config });
    openMany(16);
    hinder(github);
    expect(await sweep()).toMatchObject({ failures: [], paused: expect.stringMatching(reason) });
    expect(untended()).not.toEqual([]);
    github.intercept();
    github.advance(HOUR);
    expect((await sweep()).paused).toBeUndefined();
    expect(untended()).toEqual([]);
  });

  test('when its token expires after an hour, though one refused early is a failure', async () => {
    const { github, openMany, fullSweep } = await start({ config: 'sweep: { writesPerHour: 10 }' });
    openMany(8);
    const refusal = { status: 401, body: { message: 'Bad credentials' } };
    const expiry = github.now().getTime() + HOUR;
    github.intercept((_request, serve) => (github.now().getTime() >= expiry ? refusal : serve()));
    expect(await fullSweep()).toMatchObject({ failures: [], paused: 'The token has expired.' });
    github.intercept(after(2, refusal));
    expect((await fullSweep()).stopped).toContain('401');
  });
});

test('one cause of failure is told once', async () => {
  const { openMany, fullSweep } = await start({ canReadTeams: false });
  openMany(25);
  expect((await fullSweep()).failures).toEqual([expect.stringMatching(/and 5 more: .*Members: read/)]);
});
