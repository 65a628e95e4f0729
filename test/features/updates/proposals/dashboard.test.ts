import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { composePart } from '../../../../src/features/updates/dashboard/compose.ts';
import { readPart } from '../../../../src/features/updates/dashboard/data.ts';
import { readDashboard } from '../../../../src/features/updates/dashboard/read.ts';
import { GitHubClient } from '../../../../src/github/client/client.ts';
import { WHOLE } from '../../../../src/support/shard.ts';
import { fileOf, REPOSITORY, recipe, scripted, start, WITH_SCRIPTS } from './support.ts';

const NAMES = Array.from({ length: 9 }, (_, index) => `tool${index}`);
const LISTING = { config: { proposals: { newPerHour: 0 } } };

function read(github, login?: string) {
  return readDashboard(new GitHubClient({ apiUrl: github.url, token: github.token, repository: REPOSITORY }), login);
}

async function namesOn(github) {
  return (await read(github)).entries.map(({ name }) => name);
}

test('lists pending, skipped and failed updates by maintainer, and mentions nobody', async () => {
  const files = {
    [fileOf('lost')]: recipe('lost'),
    [fileOf('frozen')]: recipe('frozen', '1.0', '# nixpkgs-update: no auto update').replace(
      'lib.maintainers.keeper',
      '',
    ),
    [fileOf('fresh')]: recipe('fresh', '1.1'),
  };
  const { github, settle, dashboard } = await start(['hello', 'fresh'], { files });
  await settle();
  const { body, comments } = dashboard();
  expect(body).toMatch(
    /### `keeper`\n\n- `lost 1.0` \*\*failed\*\*: .*no repository.*\n- `hello: 1.0 -> 1.1` proposed in #1/,
  );
  expect(body).toMatch(/### No known maintainer\n\n- `frozen 1.0` skipped: .*no auto update/);
  expect(body).not.toMatch(/@|`fresh/);
  expect(comments).toEqual([]);
  for (const login of [undefined, github.bot])
    expect(await read(github, login)).toMatchObject({
      isComplete: true,
      entries: [
        { name: 'frozen' },
        { name: 'hello', to: '1.1', pull: 1, maintainers: ['keeper'] },
        { status: 'failed' },
      ],
    });
});

test("shows a log's tail, is not rewritten for a log that differs, and mentions those who ask once", async () => {
  const config = { proposals: { mentionOnFailure: ['KEEPER', 'stranger'] } };
  const { settle, dashboard } = await start([], {
    config,
    files: scripted('hello', 'seq 100; echo "pid $$" ; exit 3'),
  });
  await settle(WITH_SCRIPTS);
  expect(dashboard().body).toMatch(/```text\n {2}90\n[^`]*100\n {2}pid \d+\n {2}```/);
  expect(dashboard().comments).toEqual([expect.stringMatching(/^- @KEEPER `hello 1.0`/m)]);
});

test('shards that start at once end with one issue and a part each, and fewer shards clear up', async () => {
  const { github, sweep, settle, dashboard } = await start(NAMES, LISTING);
  // All three look for the issue before any opens it.
  const waiting = [];
  github.intercept(async ({ method, path }, serve) => {
    if (method !== 'POST' || !path.endsWith('/issues')) return serve();
    await new Promise((resolve) => waiting.push(resolve) === 3 && waiting.map((go) => go()));
    return serve();
  });
  const shards = [1, 2, 3].map((index) => ({ shard: { index, count: 3 } }));
  for (const { errors } of await Promise.all(shards.map(sweep))) expect(errors).toEqual([]);
  expect(github.issues().map(({ state }) => state)).toEqual(['open', 'closed', 'closed']);
  expect(dashboard().comments).toHaveLength(3);
  expect(await namesOn(github)).toEqual(NAMES);
  for (const shard of shards) expect((await sweep(shard)).writes).toBe(0);
  expect((await sweep({ selection: { names: ['tool1'] } })).writes).toBe(0);

  await settle({ shard: { index: 1, count: 2 } });
  expect((await read(github)).isComplete).toBe(false);
  await settle();
  expect(dashboard().comments).toEqual([]);
  expect(await namesOn(github)).toEqual(NAMES);
});

test('a run on some packages keeps the entries of the others', async () => {
  const { github, settle, release } = await start(NAMES, LISTING);
  await settle();
  release('tool1', '1.2');
  await settle({ selection: { names: ['tool1'] } });
  expect((await read(github)).entries.map(({ to }) => to)).toEqual(
    NAMES.map((name) => (name === 'tool1' ? '1.2' : '1.1')),
  );
});

test("a stranger's copy and a person's edit are not believed, and a closed dashboard stays closed", async () => {
  const { github, settle, dashboard } = await start(['hello'], LISTING);
  const forged = composePart([{ name: 'forged', status: 'failed', from: '1', maintainers: [] }], WHOLE, undefined);
  github.issue({ by: 'stranger', body: forged });
  expect(await read(github)).toBeUndefined();
  github.closeItem(1, { by: 'committer' });
  await settle();
  github.comment(2, { by: 'stranger', body: forged });
  expect(await namesOn(github)).toEqual(['hello']);
  github.reword(2, { by: 'committer', title: 'Ours now', body: forged });
  expect(await read(github)).toMatchObject({ entries: [], isComplete: false });
  await settle();
  expect(await namesOn(github)).toEqual(['hello']);
  github.closeItem(2, { by: 'committer' });
  expect(await settle()).toMatchObject({ writes: 0, notices: [expect.stringContaining('#2, is closed')] });
  expect(dashboard()).toBeUndefined();
});

test.each([
  ['switched off', ['hello'], { config: { proposals: { dashboard: false } } }],
  ['with nothing to list', ['hello'], { files: { [fileOf('hello')]: recipe('hello', '1.1') } }],
])('there is none %s', async (_, names, world) => {
  const { github, settle } = await start(names, world);
  await settle();
  expect(github.issues()).toEqual([]);
});

test("twenty thousand entries fit GitHub's limit, failures first, and the rest are counted", () => {
  const noise = (seed) => createHash('sha256').update(String(seed)).digest('hex');
  const entries = Array.from({ length: 20_000 }, (_, n) => ({
    name: noise(n).slice(0, 12),
    from: '1.0',
    to: `1.${n}`,
    maintainers: [noise(n % 3000).slice(0, 9)],
    ...(n % 400 ? { status: 'waiting' } : { status: 'failed', reason: noise(-n), log: noise(n + 0.5).repeat(12) }),
  }));
  const body = composePart(entries, WHOLE, undefined);
  const part = readPart(body);
  expect(body.length).toBeLessThanOrEqual(65_536);
  expect(body.match(/\*\*failed\*\*/g)).toHaveLength(50);
  expect(part.entries.length).toBeGreaterThan(1000);
  expect(part.entries.length + part.omitted).toBe(20_000);
});
