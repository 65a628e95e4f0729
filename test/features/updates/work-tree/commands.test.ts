import { chmodSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fileOf, fromGitHub, recipe, world } from './fixture.ts';

const FILES = {
  tool: recipe(),
  fresh: recipe('', { version: '"1.1"' }),
  gone: recipe('', { src: fromGitHub(undefined, 'missing') }),
  wreck: recipe('meta.broken = true;'),
  pieces: recipe('', { version: '"1." + "0"' }),
};

test('--list is offline, and gives a source or a reason for each', async () => {
  const { json, upstream } = await world({
    tool: FILES.tool,
    wreck: FILES.wreck,
    own: recipe('passthru.updateScript = ./u;'),
  });
  const source = { kind: 'github', owner: 'up', repo: 'tool', ref: 'refs/tags/v1.0' };
  expect(await json(['update', '--list'])).toEqual({
    own: { version: '1.0', source: { kind: 'script', upstream: source } },
    tool: { version: '1.0', source },
    wreck: { version: '1.0', skip: 'it is marked broken (see updates.allowBroken)' },
  });
  expect(upstream.requests).toEqual([]);
});

test('outdated and --dry-run write nothing, and a failed lookup is not "current"', async () => {
  const { upkeep, json, contents } = await world(FILES);
  const before = contents();
  expect(await json(['outdated'])).toMatchObject({
    fresh: { status: 'current' },
    gone: { status: 'failed' },
    tool: { status: 'outdated', version: '1.0', latest: '1.1' },
    pieces: { status: 'outdated', reason: expect.stringContaining('one literal') },
    wreck: { status: 'skipped' },
  });
  expect(await upkeep(['outdated', 'tool'])).toMatchObject({ code: 0, stdout: 'tool: 1.0 -> 1.1\n1 outdated.\n' });
  expect(await upkeep(['update', '--dry-run'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('+  version = "1.1";'),
  });
  expect(contents()).toEqual(before);
});

test('a plain folder is edited despite a failure, and a second run does nothing', async () => {
  const { upkeep, json, read, root } = await world(FILES);
  chmodSync(join(root, fileOf('tool')), 0o640);
  expect(await upkeep(['update'])).toMatchObject({ code: 1, stdout: expect.stringContaining('tool: 1.0 -> 1.1\n') });
  expect(read(fileOf('tool'))).toContain('"1.1"');
  expect(statSync(join(root, fileOf('tool'))).mode & 0o777).toBe(0o640);
  expect(await json(['update', 'tool'])).toMatchObject({ tool: { status: 'current' } });
});

test("--commit takes none of the user's own work along, and loses none", async () => {
  const { json, initialise, git, root, read } = await world({ tool: recipe(), busy: recipe(), 'notes.txt': '' });
  initialise();
  writeFileSync(join(root, fileOf('busy')), recipe('# mine'));
  writeFileSync(join(root, 'notes.txt'), 'staged');
  git('add', 'notes.txt');
  const status = git('status', '--short');
  expect(await json(['update', '--commit'])).toMatchObject({
    busy: { reason: `${fileOf('busy')} has uncommitted changes` },
  });
  expect(git('show', '--name-only', '--format=%s')).toBe(`tool: 1.0 -> 1.1\n\n${fileOf('tool')}\n`);
  expect(git('status', '--short')).toBe(status);
  await json(['update', 'busy']);
  expect(read(fileOf('busy'))).toMatch(/"1.1".*# mine/s);
});

test('a commit that git refuses is undone', async () => {
  const { json, initialise, git } = await world({ tool: recipe() });
  initialise();
  git('config', 'user.name', '');
  expect(await json(['update', '--commit'])).toMatchObject({ tool: { status: 'failed' } });
  expect(git('status', '--short')).toBe('');
});

test.each([
  [['update', 'tol'], /no package tol; the nearest name is tool/],
  [['update', '--maintainer', 'stranger'], /no package has the maintainer stranger/],
  [['update', '--shard', '0/2'], /i\/n/],
  [['update', '--commit'], /needs a git checkout/],
  [['update', 'tool', '--all'], /either/],
  [['outdated', '--repo', 'absent'], /no such folder/],
])('%j exits 2', async (args, cause) => {
  const { upkeep } = await world({ tool: recipe() });
  expect(await upkeep(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(cause) });
});
