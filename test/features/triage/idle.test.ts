import { describe, expect, test } from 'vitest';
import { summariseRun } from '../../../src/action/summary.ts';
import { describeRun } from '../../../src/jobs/describe-run.ts';
import { APPLE, BERRY, DAY, LIB, PLAIN, start, world } from './support.ts';

const users = { ...world.users, 'helper[bot]': 9001 };
const more = (by) => ({ 'pkgs/by-name/ap/apple/more.patch': by });
const LONG_AGO = '2020-01-01T00:00:00Z';
const KEEPERS = ['cokeeper', 'keeper'];

describe('a pull request that nobody has touched for a month', () => {
  async function idle(overrides = {}) {
    const started = await start({}, { users, ...overrides });
    const number = started.github.open({ by: 'author', files: APPLE });
    started.github.advance(31 * DAY);
    await started.sweep();
    return { ...started, number };
  }

  test.each([
    [29, '', KEEPERS],
    [31, '', []],
    [31, 'reviews: { idleDays: 60 }', KEEPERS],
  ])('after %i days, with "%s", pings %j', async (days, config, pinged) => {
    const { github, sweep, expectQuiet } = await start({ '.github/upkeep.yml': `preset: nixpkgs\n${config}` });
    const number = github.open({ by: 'r-ryantm', files: APPLE });
    github.advance(days * DAY);
    await sweep();
    // The labels of the first sweep are no activity.
    await expectQuiet();
    expect(github.pull(number)).toMatchObject({
      reviewers: pinged,
      labels: expect.arrayContaining([expect.any(String)]),
    });
  });

  const acts = [
    ['a comment', (github, number, by) => github.comment(number, { by, body: 'Still wanted.' })],
    ['a review', (github, number, by) => github.review(number, { by, state: 'comment', body: 'Hm.' })],
    ['a push', (github, number, by) => github.push(number, { by, files: more(by) })],
    ['a push of an old commit', (github, number, by) => github.push(number, { by, files: more(by), dated: LONG_AGO })],
    ['a forced push', (github, number, by) => github.push(number, { by, files: more(by), force: true })],
  ];

  test.each(acts)('is woken by %s of a person, and not of a bot', async (_name, act) => {
    const { github, number, sweep, watch } = await idle();
    act(github, number, 'helper[bot]');
    await sweep();
    expect((await watch()).filter(({ isWrite, path }) => isWrite || path.includes('/activity'))).toEqual([]);
    expect(github.pull(number).reviewers).toEqual([]);
    act(github, number, 'author');
    await sweep();
    expect(github.pull(number).reviewers).toEqual(KEEPERS);
  });

  test.each([
    ['author', KEEPERS],
    ['helper[bot]', []],
  ])('goes by the commit of %s where the push log is empty', async (by, pinged) => {
    const { github, number, sweep } = await idle({ hideActivity: true });
    github.push(number, { by, files: more(by) });
    await sweep();
    expect(github.pull(number).reviewers).toEqual(pinged);
  });

  test('mentions nobody either', async () => {
    const { github, sweep } = await start(PLAIN, { teams: {} });
    const number = github.open({ by: 'author', files: APPLE });
    github.advance(31 * DAY);
    await sweep();
    expect(github.pull(number).comments).toEqual([]);
    github.comment(number, { by: 'stranger', body: 'Any news?' });
    await sweep();
    expect(github.pull(number).comments).toEqual([expect.stringContaining('@keeper')]);
  });

  test('holds back the call to a maintainer whom it removes', async () => {
    const path = 'maintainers/maintainer-list.nix';
    const { github, sweep } = await start();
    const list = world.branches.master[path].replace(/ keeper = \{[^}]*\};/, '');
    const number = github.open({ by: 'author', title: 'maintainers: drop keeper', files: { [path]: list } });
    github.advance(31 * DAY);
    await sweep();
    expect(github.pull(number).reviewers).toEqual([]);
    github.comment(number, { by: 'author', body: 'Still wanted.' });
    await sweep();
    expect(github.pull(number).reviewers).toContain('keeper');
  });
});

test('a dry run counts the pings of each person, as a live run then sends them', async () => {
  const { github, sweep } = await start({ 'ci/OWNERS': '/lib @NixOS/nixpkgs-committers' });
  github.open({ by: 'author', files: APPLE });
  github.advance(31 * DAY);
  for (const files of [APPLE, { ...APPLE, ...BERRY }, LIB]) github.open({ by: 'author', files });
  github.open({ by: 'cokeeper', files: APPLE });
  const report = await sweep({ dryRun: true });
  const lines = describeRun(report).filter((line) => line.includes('would get'));
  expect(lines.slice(0, 2)).toEqual(['keeper would get 3 pings.', 'cokeeper would get 2 pings.']);
  expect(lines).toEqual(
    expect.arrayContaining(['team nixpkgs-committers would get 1 ping.', 'committer would get 1 ping.']),
  );
  expect(summariseRun(report)).toContain('<tr><td>keeper</td><td>3</td></tr>');
  expect(describeRun(await sweep()).join('\n')).not.toContain('would get');
  expect(github.pulls().filter(({ reviewers }) => reviewers.includes('keeper'))).toHaveLength(3);
});
