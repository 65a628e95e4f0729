import { describe, expect, test } from 'vitest';
import { fileOf, HOUR, OLD_HASH, recipe, start } from './support.ts';

const DAY = 24 * HOUR;
const NAMED = { selection: { names: ['hello'] } };

test('a declined version does not hide a lower one', async () => {
  const { github, settle, release, titles } = await start();
  release('hello', '9.9.9');
  await settle();
  github.closeItem(1, { by: 'keeper' });
  await settle();
  expect(titles()).toEqual(['hello: 1.0 -> 1.1']);
  release('hello', '1.2');
  await settle();
  github.closeItem(github.pulls().at(-1).number, { by: 'keeper' });
  expect((await settle()).byName.hello).toMatchObject({ status: 'declined', to: '1.2' });
  await settle({ selection: { names: ['hello'], to: '9.9.9' } });
  await settle();
  expect(titles()).toEqual(['hello: 1.0 -> 9.9.9']);
});

test('a prerelease stays off the dashboard, and is proposed when asked for', async () => {
  const { settle, release, titles } = await start([], {
    files: { [fileOf('hello')]: recipe('hello', '1.0') },
    repositories: { 'up/hello': { tags: [{ tag: 'v1.0', files: { README: '1.0' } }] } },
  });
  release('hello', '1.1-rc1');
  expect((await settle()).entries).toEqual([]);
  await settle({ selection: { names: ['hello'], to: '1.1-rc1' } });
  expect((await settle()).byName.hello).toMatchObject({ status: 'open', to: '1.1-rc1' });
  expect(titles()).toEqual(['hello: 1.0 -> 1.1-rc1']);
});

test.each([
  ['1.0-rc1', '1.0', undefined],
  ['1.0', '2026.1', '2026.1'],
  ['1.31', '1.4', '1.4'],
])('the pull request from %s to %s stays open through later sweeps', async (from, to, asked) => {
  const { github, settle, release, titles, dashboard } = await start([], {
    files: { [fileOf('hello')]: recipe('hello', from) },
    repositories: { 'up/hello': { tags: [{ tag: `v${from}`, files: { README: from } }] } },
  });
  github.advance(5 * DAY);
  release('hello', to);
  if (asked) {
    await settle();
    expect(dashboard().body).toContain(`upkeep update hello --to ${to}`);
    await settle({ selection: { names: ['hello'], to } });
  }
  expect((await settle()).byName.hello).toMatchObject({ status: 'open', to });
  expect(titles()).toEqual([`hello: ${from} -> ${to}`]);
});

describe('snapshots', () => {
  async function following(config = {}) {
    const source = recipe('hello', '0-unstable-2020-01-01').replace(/tag = .*?;/, `rev = "${'a'.repeat(40)}";`);
    const world = await start([], {
      config,
      files: { [fileOf('hello')]: source },
      repositories: { 'up/hello': { branches: { main: { README: '' } } } },
    });
    let commits = 0;
    /** Whether a sweep after a commit of some days later writes a pull request. */
    async function proposesAfter(days: number, options = {}) {
      world.github.advance(days * DAY);
      world.github.release({
        repository: 'up/hello',
        tag: `wip${'p'.repeat(commits++)}`,
        files: { README: `${commits}` },
      });
      const { opened, refreshed } = await world.settle(options);
      return opened.length + refreshed.length > 0;
    }
    expect(await proposesAfter(0)).toBe(true);
    return { ...world, proposesAfter };
  }

  test('come once in 30 days, open or merged', async () => {
    const { proposesAfter, approve, titles, dashboard } = await following();
    expect([await proposesAfter(29), await proposesAfter(2), await proposesAfter(2)]).toEqual([false, true, false]);
    await approve(1);
    expect(titles()).toEqual([]);
    expect(await proposesAfter(2)).toBe(false);
    expect(dashboard().body).toContain('next snapshot is due on');
    expect(await proposesAfter(27)).toBe(true);
  });

  test('stop when one is closed, until the package is asked for by name', async () => {
    const { github, proposesAfter, dashboard } = await following({ updates: { snapshotDays: 2 } });
    expect(github.pull(1).body).toContain('no more snapshots');
    github.closeItem(1, { by: 'keeper' });
    expect(await proposesAfter(90)).toBe(false);
    expect(dashboard().body).toContain('ask for the package by name');
    expect([await proposesAfter(1, NAMED), await proposesAfter(1), await proposesAfter(2)]).toEqual([
      true,
      false,
      true,
    ]);
  });
});

test("a pull request names upstream's patches and a commit beside the version", async () => {
  const tags = ['v1.0', 'fixed', 'v1.1', 'unreleased'].map((tag) => ({ tag, files: { README: tag } }));
  const { github, settle } = await start(['hello'], { repositories: { 'up/hello': { tags } } });
  const listed = await (
    await fetch(`${github.url}/repos/up/hello/tags`, { headers: { authorization: `bearer ${github.token}` } })
  ).json();
  const commit = Object.fromEntries(listed.map(({ name, commit }) => [name, commit.sha]));
  const patches = [
    `up/hello/commit/${commit.fixed}.patch`,
    `up/hello/commit/${commit.unreleased}.diff?full_index=1`,
    `up/hello/commit/${'e'.repeat(40)}.patch`,
    `distribution/patches/commit/${'d'.repeat(40)}.patch`,
  ].map((path) => `(fetchpatch { url = "https://github.com/${path}"; hash = "${OLD_HASH}"; })`);
  const more = `patches = [ ${patches.join(' ')} ];\nldflags = [ "-X main.commit=${commit['v1.0']}" "-X key=${'f'.repeat(40)}" ];`;
  const source = recipe('hello', '1.0', more).replace('{ lib,', '{ fetchpatch, lib,');
  github.commit({ branch: 'main', files: { [fileOf('hello')]: source } });
  await settle();
  expect(/\*\*Please check\*\*\n(.*?)\n\n/s.exec(github.pull(1).body)[1].split('\n')).toEqual([
    expect.stringMatching(`${commit.fixed}.* \`1.1\` contains it`),
    expect.stringMatching(`${commit.unreleased}.* not in the history`),
    expect.stringMatching('eeee.* may contain it'),
    expect.stringMatching(`package.nix:8\` still names the commit \`${commit['v1.0']}.*${commit['v1.1']}`),
  ]);
});

test.each([
  ['[ ]', {}, 'Any listed maintainer'],
  ['[ ]', { trustOwnUpdates: false }, 'a committer merges it'],
  ['builtins.getEnv "WHO"', {}, 'a committer merges it'],
])('with the maintainers %s and %j, it offers only a merge that would be made', async (maintainers, merge, offer) => {
  const files = { [fileOf('hello')]: recipe('hello').replace('[ lib.maintainers.keeper ]', maintainers) };
  const { github, sweep } = await start(['hello'], { files, config: { merge: { orphanUpdates: true, ...merge } } });
  await sweep();
  expect(github.pull(1).body).toContain(offer);
});
