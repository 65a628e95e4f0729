import { expect, test } from 'vitest';
import { MERGE, start, world } from './sweep/harness.ts';

test('a second sweep over unchanged state writes nothing', async () => {
  const { github, sweep, open } = await start();
  github.comment(open(), { by: 'author', body: MERGE });
  const waiting = open();
  github.checks(waiting, { 'no PR failures': 'pending' });
  github.comment(waiting, { by: 'keeper', body: MERGE });
  expect((await sweep()).writes).toBeGreaterThan(0);
  expect((await sweep()).writes).toBe(0);
});

test('a dry run reports the very changes that a real run makes', async () => {
  const { github, sweep, open } = await start();
  github.comment(open(), { by: 'keeper', body: MERGE });
  const dry = await sweep({ dryRun: true });
  expect(dry.writes).toBe(0);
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

test('a merge queue is used, and the reply follows it', async () => {
  const { github, run, sweep, open } = await start({ mergeQueue: true });
  const number = open();
  github.comment(number, { by: 'keeper', body: MERGE });
  await sweep();
  expect(github.pulls()[0]).toMatchObject({ state: 'queued', comments: [expect.stringContaining('merge queue')] });
  github.settle();
  await run({ kind: 'pull', number });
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
    comments: [expect.stringContaining('was pushed after your command')],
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
