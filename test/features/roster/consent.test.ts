import { describe, expect, test } from 'vitest';
import { teamSources } from '../../../src/features/roster/rules/team-source.ts';
import { configured, DAY, removing, SYNCED, start, teamList } from './support.ts';

function geo(members: string, scope = 'Map tools.') {
  return teamList(`geo = { shortName = "Geo"; scope = "${scope}"; members = [ ${members} ]; };`);
}

describe('a team', () => {
  const title = 'teams/geo: update';

  test.each([
    ['an addition', geo('teammate author'), ['teammate']],
    ['a removal', geo(''), ['teammate']],
    ['a new scope', geo('teammate', 'Maps.'), ['teammate']],
    ['its end', teamList(''), ['teammate']],
    [
      'a new layout',
      teamList('geo = {\n members = [ teammate ];\n scope = "Map tools.";\n shortName = "Geo";\n};'),
      [],
    ],
  ])('is asked about %s', async (_, files, reviewers) => {
    const { github, findings, expectQuiet } = await start();
    github.open({ by: 'author', title, files });
    expect(await findings()).toBe('');
    await expectQuiet();
    expect(github.pull(1).reviewers).toEqual(reviewers);
  });

  test('is not asked by a draft, nor again after a person took the request back', async () => {
    const { github, sweep } = await start();
    github.open({ by: 'author', title, files: geo('teammate author'), draft: true });
    await sweep();
    expect(github.pull(1).reviewers).toEqual([]);
    github.ready(1, { by: 'author' });
    await sweep();
    github.unrequest(1, { by: 'committer', user: 'teammate' });
    github.push(1, { by: 'author', message: title, files: geo('teammate author keeper') });
    await sweep();
    expect(github.pull(1).reviewers).toEqual([]);
  });

  test('is not asked when that is off', async () => {
    const { github, sweep } = await start(configured({ teams: { ask: false } }));
    github.open({ by: 'author', title, files: geo('teammate author') });
    await sweep();
    expect(github.pull(1).reviewers).toEqual([]);
  });

  test.each([
    ['its scope', geo('teammate', 'Map tools. This is a closed team.')],
    ['the configuration', configured({ teams: { closed: ['g*'] } })],
  ])('closed by %s needs an old member to approve the head', async (_, base) => {
    const { github, findings } = await start(base);
    github.open({ by: 'author', title, files: geo('teammate keeper') });
    github.review(1, { by: 'keeper', state: 'approve' });
    github.review(1, { by: 'committer', state: 'approve' });
    expect(await findings()).toMatch(/`geo` is a closed team, so adding `keeper` needs .*: `teammate`/);
    github.review(1, { by: 'teammate', state: 'approve' });
    expect(await findings()).toBe('');
    github.push(1, { by: 'author', message: title, files: geo('teammate keeper author') });
    expect(await findings()).toMatch(/closed team/);
  });

  test.each([
    ['teammate', geo('teammate keeper')],
    ['author', geo('teammate', 'Maps.')],
  ])('that is closed lets %s pass without an approval', async (by, files) => {
    const { github, findings } = await start(configured({ teams: { closed: ['geo'] } }));
    github.open({ by, title, files });
    expect(await findings()).toBe('');
  });

  test.each([
    ['a = {\n # Verify additions by approval of an existing member.\n };', true],
    ['# A closed group.\n a = { };', true],
    ['a = { closed = true; };', true],
    ['a = { closed = false; scope = "Closed-source drivers, and closed captions."; };', false],
    ['b = { scope = "A closed team"; };\n a = { };', false],
  ])('is closed or not by its text: %j', (body, closed) => {
    expect(teamSources(`{ lib }: {\n${body}\n}`, 'teams.nix').get('a')?.saysClosed).toBe(closed);
  });

  test.each([
    ['geo = { scope = "Map tools."; members = [ teammate ]; };', /missing the required field `shortName`/],
    ['geo = { github = "geo"; scope = "Maps."; };', /sets both `github` and `scope`/],
    ['geo = { github = "geo"; };', /the member `stranger`, who has no maintainer entry/],
    ['geo = { github = "nowhere"; };', /`geo` cannot be read.*has been synced/],
    ['geo = { shortName = "Geo"; scope = "Map tools."; members = [ teammate nobody ]; };', /nobody/],
  ])('must be well formed: %s', async (body, pattern) => {
    const synced = { geo: { description: '', id: 1, maintainers: {}, members: { stranger: 901 }, name: 'Geo' } };
    const { github, findings } = await start({ [SYNCED]: JSON.stringify(synced) });
    github.open({ by: 'author', title, files: teamList(body) });
    expect(await findings()).toMatch(pattern);
  });
});

describe('removing a maintainer', () => {
  const title = 'maintainers: remove someone';

  test('asks them by their present login, and waits a week from then', async () => {
    const { github, findings, expectQuiet } = await start();
    github.open({ by: 'author', title, files: removing('cokeeper'), draft: true });
    await findings();
    github.advance(8 * DAY);
    github.ready(1, { by: 'author' });
    expect(await findings()).toMatch(/removes the maintainer `cokeeper`.*a week/);
    github.advance(6 * DAY);
    await expectQuiet();
    expect(github.pull(1)).toMatchObject({ reviewers: ['cokeeper'], statuses: { 'upkeep/checks': 'failure' } });
    github.advance(DAY);
    expect(await findings()).toBe('');
    expect(github.pull(1)).toMatchObject({ state: 'open', statuses: { 'upkeep/checks': 'success' } });
    await expectQuiet();
  });

  test('does not count a request from before the removal', async () => {
    const { github, findings } = await start();
    github.open({ by: 'author', title: 'apple: fix', files: { 'pkgs/by-name/ap/apple/fix.patch': 'fix' } });
    await findings();
    github.advance(8 * DAY);
    github.push(1, { by: 'author', message: title, files: removing('keeper') });
    await findings();
    expect(await findings()).toMatch(/a week/);
  });

  test('mentions, once, someone who cannot be sent a request', async () => {
    const { github, findings, expectQuiet } = await start();
    github.open({ by: 'author', title, files: removing('uninvited') });
    expect(await findings()).toMatch(/a week/);
    await expectQuiet();
    github.advance(7 * DAY);
    expect(await findings()).toBe('');
    expect(github.pull(1).comments).toEqual([expect.stringContaining('@uninvited')]);
  });

  test('stands while they object, and passes when they approve', async () => {
    const { github, findings } = await start();
    github.open({ by: 'author', title, files: removing('keeper') });
    await findings();
    github.review(1, { by: 'keeper', state: 'request-changes', body: 'Still here.' });
    github.advance(30 * DAY);
    expect(await findings()).toMatch(/has requested changes/);
    github.review(1, { by: 'keeper', state: 'approve' });
    expect(await findings()).toBe('');
  });

  test('waits neither for themselves nor for a deleted account', async () => {
    const { github, findings } = await start();
    github.open({ by: 'keeper', title, files: removing('keeper') });
    expect(await findings()).toBe('');
    github.deleteAccount({ user: 'uninvited' });
    github.push(1, { by: 'keeper', message: title, files: removing('uninvited') });
    expect(await findings()).toBe('');
    expect(github.pull(1)).toMatchObject({ reviewers: [], comments: [] });
  });

  test('must not break a team that names them', async () => {
    const { github, findings } = await start();
    github.open({ by: 'teammate', title, files: removing('teammate') });
    expect(await findings()).toMatch(/geo.*teammate/);
  });
});
