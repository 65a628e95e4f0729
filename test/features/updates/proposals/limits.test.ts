import { describe, expect, test } from 'vitest';
import { branchOf, packageOfBranch } from '../../../../src/facts/own-branch.ts';
import { roomFor } from '../../../../src/features/updates/rules/caps.ts';
import { badGateway, rateLimited } from '../../../../src/simulator/github/index.ts';
import { run } from '../../../action/support.ts';
import { fileOf, HOUR, recipe, start } from './support.ts';

const NAMES = ['alpha', 'bravo', 'charlie', 'delta', 'echo', 'foxtrot'];

describe('caps', () => {
  test('hold for the hour, and for all that is open', async () => {
    const { github, settle, titles } = await start(NAMES, { config: { proposals: { newPerHour: 2, maxOpen: 3 } } });
    const counts = [];
    for (let hour = 0; hour < 3; hour++) {
      await settle();
      counts.push(titles().length);
      github.advance(HOUR);
    }
    expect(counts).toEqual([2, 3, 3]);
  });

  test('let every package have its turn, though the first ones release all the time', async () => {
    const { github, sweep, release } = await start(NAMES, { config: { proposals: { newPerHour: 2 } } });
    for (let round = 2; round < 5; round++) {
      for (const number of (await sweep()).opened) github.closeItem(number, { by: 'keeper' });
      for (const name of NAMES) release(name, `1.${round}`);
      github.advance(HOUR);
    }
    expect(
      github
        .pulls()
        .map(({ number }) => github.pull(number).title.split(':')[0])
        .sort(),
    ).toEqual(NAMES);
  });

  test.each(['at once', 'in turn'])('are shared by shards that run %s', async (how) => {
    const names = Array.from({ length: 16 }, (_, index) => `tool${index}`);
    const { sweep, titles } = await start(names, { config: { proposals: { newPerHour: 4 } } });
    const runs = [1, 2, 3].map((index) => () => sweep({ shard: { index, count: 3 } }));
    if (how === 'at once') await Promise.all(runs.map((each) => each()));
    else for (const each of [...runs, ...runs]) await each();
    expect(titles()).toHaveLength(4);
  });

  test('hold for all that is open, before whichever write another run overtakes this one', async () => {
    const winners = new Set();
    for (let overtakenAt = 1; overtakenAt <= 5; overtakenAt++) {
      const { github, sweep, titles } = await start(['alpha', 'bravo'], { config: { proposals: { maxOpen: 1 } } });
      let writes = 0;
      github.intercept(async ({ isWrite }, serve) => {
        if (isWrite && ++writes === overtakenAt) await sweep({ selection: { names: ['bravo'] } });
        return serve();
      });
      expect((await sweep({ selection: { names: ['alpha'] } })).errors).toEqual([]);
      expect(titles()).toHaveLength(1);
      expect(Object.keys(github.branches()).sort()).toEqual(['main', github.pull(github.pulls()[0].number).branch]);
      winners.add(titles()[0]);
    }
    expect(winners.size).toBe(2);
  }, 120_000);

  test('count a branch that a crash left without a pull request for an hour, and no longer', async () => {
    const { github, sweep, settle } = await start(['alpha', 'bravo'], { config: { proposals: { maxOpen: 1 } } });
    github.intercept(({ path, isWrite }, serve) => (isWrite && path.endsWith('/pulls') ? badGateway() : serve()));
    await sweep({ selection: { names: ['alpha'] } });
    github.intercept();
    const bravo = { selection: { names: ['bravo'] } };
    expect(await settle(bravo)).toMatchObject({ opened: [], byName: { bravo: { status: 'waiting' } } });
    github.advance(HOUR);
    expect((await settle(bravo)).opened).toHaveLength(1);
  });

  test('deal out exactly the room, and in time to every shard', () => {
    const lucky = new Set();
    for (let day = 0; day < 200; day++) {
      const shares = Array.from({ length: 8 }, (_, index) =>
        roomFor(
          { open: 49 - (day % 2) * 20, recent: [] },
          { newPerHour: 10, maxOpen: 50 },
          { index: index + 1, count: 8 },
          day * 24,
        ),
      );
      expect(shares.reduce((sum, share) => sum + share)).toBe(day % 2 ? 10 : 1);
      if (day % 2 === 0) lucky.add(shares.indexOf(1));
    }
    expect(lucky.size).toBe(8);
  });

  test('a run that is out of time pauses, and the next goes on', async () => {
    const { github, sweep, titles } = await start(NAMES.slice(0, 3), { config: { proposals: { minutes: 5 } } });
    github.intercept(({ path }, serve) => {
      if (path.endsWith('/git/commits')) github.advance(10 * 60_000);
      return serve();
    });
    expect(await sweep()).toMatchObject({ errors: [], paused: expect.stringContaining('time limit') });
    expect(titles().length).toBeLessThan(3);
    github.intercept();
    await sweep();
    expect(titles()).toHaveLength(3);
  });
});

describe('one failure', () => {
  test('upstream or on GitHub stops no other package', async () => {
    const { github, sweep, titles } = await start(NAMES.slice(0, 3), { files: { [fileOf('lost')]: recipe('lost') } });
    github.intercept(({ path, body }, serve) =>
      path.endsWith('/pulls') && body.title.startsWith('bravo') ? badGateway() : serve(),
    );
    expect(await sweep()).toMatchObject({
      errors: [expect.stringMatching(/^bravo: /)],
      byName: { lost: { status: 'failed' } },
    });
    expect(titles().sort()).toEqual(['alpha: 1.0 -> 1.1', 'charlie: 1.0 -> 1.1']);
  });

  test('that every update would meet stops the writing, and says what to change', async () => {
    const { github, sweep } = await start(NAMES);
    const refusal = {
      status: 403,
      body: { message: 'GitHub Actions is not permitted to create or approve pull requests.' },
    };
    github.intercept(({ path }, serve) => (path.endsWith('/pulls') ? refusal : serve()));
    expect((await sweep()).errors).toEqual([expect.stringContaining('Workflow permissions')]);
    expect(Object.keys(github.branches())).toHaveLength(2);
  });

  test('of the rate limit only pauses', async () => {
    const { github, sweep } = await start(NAMES);
    github.intercept(({ isWrite }, serve) => (isWrite ? rateLimited(3000) : serve()));
    expect(await sweep()).toMatchObject({ errors: [], paused: expect.any(String), writes: 2 });
  });

  test('on the dashboard stops no pull request', async () => {
    const { sweep } = await start(['hello'], { permissions: { issues: 'none' } });
    expect(await sweep()).toMatchObject({
      opened: [1],
      errors: expect.arrayContaining([expect.stringContaining('dashboard')]),
    });
  });
});

describe('a crash before or after any write is fixed by the next run', () => {
  const config = { proposals: { bases: [{ branch: 'staging', rebuilds: 500 }], mentionOnFailure: ['keeper'] } };
  const description = 'Rebuilds: linux 900, darwin 0, added 0';
  const stories = {
    opening: async () => {},
    refreshing: async ({ sweep, release }) => sweep().then(() => release('hello', '1.2')),
    moving: ({ sweep, github }) =>
      sweep().then(() =>
        github.status(1, { by: github.bot, name: 'upkeep/rebuilds/main', result: 'success', description }),
      ),
  };

  test.each(Object.keys(stories))('%s', { timeout: 300_000 }, async (story) => {
    async function play(crashAt: number) {
      const world = await start(['hello'], {
        config,
        branches: { staging: 'main' },
        files: { [fileOf('lost')]: recipe('lost') },
      });
      const { github, sweep, settle, dashboard } = world;
      await stories[story](world);
      let writes = 0;
      // That write lands unanswered and nothing more gets through, which is also a crash before the next write.
      github.intercept(({ isWrite }, serve) => {
        if (isWrite) writes++;
        if (writes < crashAt) return serve();
        if (isWrite && writes === crashAt) serve();
        return { status: 401, body: { message: 'Bad credentials' } };
      });
      await sweep();
      github.intercept();
      await settle();
      const pulls = github.pulls().map(({ number }) => {
        const { state, title, base, reviewers, labels, head } = github.pull(number);
        return { state, title, base, reviewers, labels, text: github.file(`${head}:${fileOf('hello')}`) };
      });
      const result = { pulls, issues: github.issues().length, mentions: dashboard().comments.length };
      await github.close();
      return { writes, result };
    }
    const { writes, result } = await play(Infinity);
    expect(writes).toBeGreaterThan(4);
    expect(result.pulls.at(-1)).toMatchObject({ state: 'open', reviewers: ['keeper'] });
    for (let at = 1; at <= writes; at++) expect((await play(at)).result, `write ${at}`).toEqual(result);
  });
});

test.each(['hello', 'gtk+3', 'a..b', '.x', 'x.', 'x.lock', 'a/b', 'a b~^:?*[\\', '100%', 'zoë@{'])(
  'git accepts the branch of %s, and the name can be read back',
  async (name) => {
    expect(await run('git', ['check-ref-format', `refs/heads/${branchOf(name)}`])).toMatchObject({ code: 0 });
    expect(packageOfBranch(branchOf(name))).toBe(name);
  },
);
