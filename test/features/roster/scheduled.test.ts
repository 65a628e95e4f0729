import { describe, expect, test } from 'vitest';
import { formatTeamFile } from '../../../src/features/roster/rules/team-file.ts';
import { tendRoster } from '../../../src/features/roster/tend-roster.ts';
import { badGateway, type World } from '../../../src/simulator/github/index.ts';
import { BASE_LIST, CONFIG, configured, DAY, LIST, SYNCED, start, teamList, world } from './support.ts';

const OFF = { enabled: false };
const NO_REPORT = { accounts: false, silentDays: null };
const PROPOSED = `pr/github-team-sync:${SYNCED}`;

async function begin(files = {}, overrides: Partial<World> = {}) {
  const permissions = { members: 'write', administration: 'read' } as const;
  const started = await start(files, { token: 'app', permissions, ...overrides });
  const { github, access } = started;
  async function tryTending(options = {}) {
    github.advance(60_000);
    return tendRoster({ ...access, ...options });
  }
  async function tend(options = {}) {
    const report = await tryTending(options);
    expect(report.errors).toEqual([]);
    return report;
  }
  async function expectIdle() {
    const report = await tend();
    expect([report.changes, report.requests.writes]).toEqual([[], 0]);
    return report;
  }
  return { ...started, tend, tryTending, expectIdle };
}

describe('the team sync', () => {
  const only = configured({ invitations: OFF, report: NO_REPORT });
  const teams: World['teams'] = {
    ...world.teams,
    geo: {
      access: 'none',
      parent: 'nixpkgs-maintainers',
      id: 7,
      name: 'Geo',
      description: 'Maps, "é"',
      members: ['teammate', 'Zed'],
      maintainers: ['keeper'],
    },
    'voters-2026': { access: 'read', members: ['keeper'] },
    outsiders: { access: 'none', members: ['author'] },
  };
  const setup = { teams, users: { ...world.users, Zed: 950 } };
  const WANTED = `{
  "geo": {
    "description": "Maps, \\"é\\"",
    "id": 7,
    "maintainers": {
      "keeper": 101
    },
    "members": {
      "Zed": 950,
      "teammate": 103
    },
    "name": "Geo"
  }
}
`;

  test("proposes nixpkgs' format in one pull request, and refreshes it", async () => {
    const { github, tend, expectIdle } = await begin(only, setup);
    expect((await tend()).sync).toEqual({ status: 'opened', pull: 1 });
    expect(github.file(PROPOSED)).toBe(WANTED);
    expect(github.pull(1).title).toBe('maintainers/github-teams.json: Automated sync');
    expect(github.pull(1).body).toMatch(/without a maintainer entry\*\* `Zed`/);
    await expectIdle();
    github.leave({ user: 'Zed', team: 'geo' });
    expect((await tend()).sync).toEqual({ status: 'refreshed', pull: 1 });
    expect(github.file(PROPOSED)).not.toContain('Zed');
    github.merge(1, { by: 'committer' });
    expect((await expectIdle()).sync.status).toBe('current');
    github.join({ user: 'author', team: 'geo' });
    expect((await tend()).sync).toEqual({ status: 'opened', pull: 2 });
  });

  test('passes its own checks', async () => {
    const { tend, findings } = await begin(only, setup);
    await tend();
    expect(await findings()).toBe('');
  });

  test('withdraws what is no longer needed, which declines nothing', async () => {
    const { github, tend } = await begin({ ...only, [SYNCED]: WANTED }, setup);
    github.join({ user: 'author', team: 'geo' });
    await tend();
    github.leave({ user: 'author', team: 'geo' });
    expect((await tend()).sync.status).toBe('withdrawn');
    github.join({ user: 'author', team: 'geo' });
    expect((await tend()).sync).toEqual({ status: 'opened', pull: 2 });
  });

  test.each([false, true])('does not repeat what was declined (description rewritten: %s)', async (isRewritten) => {
    const { github, tend, expectIdle } = await begin(only, setup);
    await tend();
    if (isRewritten) github.reword(1, { by: 'committer', body: 'No.' });
    github.closeItem(1, { by: 'committer' });
    expect((await expectIdle()).sync).toEqual({ status: 'declined', pull: 1 });
    github.leave({ user: 'Zed', team: 'geo' });
    expect((await tend()).sync.status).toBe('opened');
  });

  test("leaves someone else's commit alone, open or closed", async () => {
    const { github, tend, expectIdle } = await begin(only, setup);
    await tend();
    github.push(1, { by: 'committer', files: { 'lib/extra.nix': '{ }' } });
    github.leave({ user: 'Zed', team: 'geo' });
    expect((await expectIdle()).sync.status).toBe('held');
    github.closeItem(1, { by: 'committer' });
    expect((await expectIdle()).sync.status).toBe('held');
  });

  test.each([/geo\/members/, /orgs\/NixOS\/teams(\?|$)/, /nixpkgs\/teams/])(
    'writes nothing when %s fails',
    async (route) => {
      const { github, tryTending } = await begin({ ...only, [SYNCED]: WANTED }, setup);
      github.intercept((request, serve) => (route.test(request.path) ? badGateway() : serve()));
      expect(await tryTending()).toMatchObject({
        sync: { status: 'failed' },
        changes: [],
        errors: [expect.any(String)],
      });
    },
  );

  test('finishes after a crash before the pull request', async () => {
    const { github, tend, tryTending } = await begin(only, setup);
    github.intercept((request, serve) => (request.isWrite && request.path.endsWith('/pulls') ? badGateway() : serve()));
    expect((await tryTending()).sync.status).toBe('failed');
    github.intercept();
    expect((await tend()).sync).toEqual({ status: 'opened', pull: 1 });
  });

  test('drops a deleted team, unless the team list links to it', async () => {
    const gone = { description: null, maintainers: {}, members: {}, name: 'Gone' };
    const file = formatTeamFile({ ...JSON.parse(WANTED), linked: { ...gone, id: 8888 }, gone: { ...gone, id: 9999 } });
    const { github, tend } = await begin(
      { ...only, [SYNCED]: file, ...teamList('a = { github = "linked"; };') },
      setup,
    );
    expect((await tend()).notices).toEqual([expect.stringContaining('linked')]);
    expect(Object.keys(JSON.parse(github.file(PROPOSED) as string))).toEqual(['geo', 'linked']);
  });

  test('names the file when it is malformed', async () => {
    const { tryTending } = await begin({ ...only, [SYNCED]: '{"geo": {"id": "7"}}' }, setup);
    expect((await tryTending()).errors).toEqual([expect.stringContaining(`${SYNCED} is malformed at geo.`)]);
  });
});

describe('invitations', () => {
  const only = configured({ sync: OFF, report: NO_REPORT });

  function crowd(count: number) {
    const users = Object.fromEntries(Array.from({ length: count }, (_, at) => [`person-${at}`, 1000 + at * 49_999]));
    const entries = Object.entries(users).map(
      ([login, id]) => `${login} = { github = "${login}"; githubId = ${id}; };`,
    );
    return { users, list: { [LIST]: BASE_LIST.replace(/\}\s*$/, `${entries.join('\n')}\n}`) } };
  }

  test.each(['lapses', 'is declined', 'is accepted, and they leave'])('go out once, also when one %s', async (end) => {
    const { github, tend, expectIdle } = await begin(only);
    expect((await tend()).invited).toEqual(['uninvited']);
    await expectIdle();
    if (end !== 'lapses') github.invitation({ user: 'uninvited', accepts: end !== 'is declined' });
    if (end.endsWith('leave')) github.leave({ user: 'uninvited', team: 'nixpkgs-maintainers' });
    github.leave({ user: 'keeper', team: 'nixpkgs-maintainers' });
    github.advance(30 * DAY);
    await expectIdle();
  });

  test('are not repeated when the report could not be written', async () => {
    const { github, tend, tryTending } = await begin(only);
    github.intercept((request, serve) =>
      request.isWrite && request.path.endsWith('/issues') ? badGateway() : serve(),
    );
    expect((await tryTending()).invited).toEqual(['uninvited']);
    github.intercept();
    github.advance(8 * DAY);
    expect((await tend()).invited).toEqual([]);
  });

  test('follow the id, not a login that someone else has taken', async () => {
    const { github, tend } = await begin(only);
    github.rename({ user: 'uninvited', to: 'moved' });
    github.signUp({ user: 'uninvited', id: 999 });
    expect((await tend()).invited).toEqual(['moved']);
  });

  test.each([
    [3, 50],
    [50, 3],
  ])("keep to the lower of perDay (%i) and GitHub's limit (%i)", async (perDay, invitationsPerDay) => {
    const { users, list } = crowd(4);
    const { github, tend, expectIdle } = await begin(
      { ...list, ...configured({ sync: OFF, report: NO_REPORT, invitations: { perDay } }) },
      { users: { ...world.users, ...users }, invitationsPerDay },
    );
    const { invited } = await tend();
    expect(invited).toHaveLength(3);
    for (const user of invited) github.invitation({ user, accepts: true });
    await expectIdle();
    github.advance(DAY);
    expect((await tend()).invited).toHaveLength(2);
  });

  test('without the permission, are an error that forgets nobody', async () => {
    const { tryTending } = await begin(only, { permissions: { members: 'read' } });
    for (const _ of [1, 2]) expect((await tryTending()).errors).toEqual([expect.stringContaining('invite uninvited')]);
  });

  test('never go to those of a borrowed list', async () => {
    const config = { preset: 'nixpkgs', layout: { borrow: { repository: 'upstream/lists' } }, roster: { sync: OFF } };
    const { expectIdle } = await begin(
      { [CONFIG]: JSON.stringify(config), [LIST]: '{ }' },
      { repositories: { 'upstream/lists': { branches: { main: { [LIST]: BASE_LIST, ...teamList('') } } } } },
    );
    expect((await expectIdle()).maintainers).toBe(0);
  });

  test('and all else for 5,000 maintainers take a fraction of the quota', { timeout: 120_000 }, async () => {
    const { users, list } = crowd(5000);
    const teams = { ...world.teams, 'nixpkgs-maintainers': { access: 'triage' as const, members: Object.keys(users) } };
    const { github, tend } = await begin(list, { users: { ...world.users, ...users }, teams });
    expect(await tend()).toMatchObject({ maintainers: 5005, issue: 1 });
    const { reads, points } = github.takeCounts();
    expect(reads).toBeLessThan(350);
    expect(points).toBeLessThan(300);
  });
});

describe('the report', () => {
  const only = configured({ sync: OFF, invitations: OFF });
  const APPLE = { 'pkgs/by-name/ap/apple/fix.patch': 'fix' };

  test('is one issue, edited in place even when closed, that mentions nobody', async () => {
    const { github, tend, expectIdle } = await begin(only);
    await tend();
    await expectIdle();
    github.closeItem(1, { by: 'committer' });
    github.deleteAccount({ user: 'uninvited' });
    await tend();
    await expectIdle();
    const [issue, ...more] = github.issues();
    expect([issue?.state, more]).toEqual(['closed', []]);
    expect(issue?.body).toMatch(/`former-login` is now `cokeeper`.*Deleted accounts \(1\).*`uninvited`, id 105/s);
    expect(issue?.body).not.toContain('@');
  });

  test('is not opened with nothing to say', async () => {
    const { expectIdle } = await begin({ ...only, [LIST]: BASE_LIST.replace('former-login', 'cokeeper') });
    await expectIdle();
  });

  test.each(['comment', 'review', 'issue'] as const)(
    'lists the silent after three months, until their next %s',
    async (sign) => {
      const { github, tend, sweep } = await begin(only);
      const silent = async () => (await tend()).silent?.map(({ handle }) => handle);
      github.open({ by: 'author', title: 'apple: fix', files: APPLE, draft: true });
      github.advance(60 * DAY);
      github.ready(1, { by: 'author' });
      await sweep();
      github.comment(1, { by: 'cokeeper', body: 'I will look.' });
      github.advance(80 * DAY);
      expect(await silent()).toEqual([]);
      github.advance(11 * DAY);
      expect(await silent()).toEqual(['keeper']);
      github.open({ by: 'author', title: 'lib: add', files: { 'lib/extra.nix': '{ }' } });
      const word = { by: 'keeper', body: 'Hello.' };
      if (sign === 'issue') github.issue(word);
      else github[sign](github.pulls().at(-1)?.number ?? 0, { ...word, state: 'comment' });
      expect(await silent()).toEqual([]);
    },
  );

  test.each([
    ['by mention', 'uninvited', { 'pkgs/by-name/be/berry/fix.patch': 'fix' }],
    ['through a team', 'author', { 'lib/extra.nix': '{ }' }],
  ])('counts a ping %s', async (_, who, files) => {
    const config = JSON.stringify({ ...JSON.parse(only['.github/upkeep.yml']), reviews: { mention: true } });
    const { github, tend, sweep } = await begin({
      '.github/upkeep.yml': config,
      'ci/OWNERS': '/lib @NixOS/nixpkgs-maintainers',
    });
    const silent = async () => (await tend()).silent?.map(({ handle }) => handle);
    github.open({ by: 'stranger', title: 'misc: fix', files, draft: true });
    github.comment(1, { by: 'stranger', body: `Hello @${who}.` });
    github.advance(60 * DAY);
    github.ready(1, { by: 'stranger' });
    await sweep();
    github.advance(80 * DAY);
    expect(await silent()).toEqual([]);
    github.advance(11 * DAY);
    expect(await silent()).toContain(who);
    github.comment(1, { by: who, body: 'Sorry for the wait.' });
    expect(await silent()).not.toContain(who);
  });

  test('keeps a section that could not be found out', async () => {
    const { github, tend, tryTending, sweep } = await begin(only);
    github.open({ by: 'author', title: 'apple: fix', files: APPLE });
    await sweep();
    github.advance(91 * DAY);
    await tend();
    github.intercept((request, serve) =>
      JSON.stringify(request).includes('review-requested') ? badGateway() : serve(),
    );
    expect(await tryTending()).toMatchObject({ changes: [], errors: [expect.stringContaining('unanswered pings')] });
    expect(github.issues()[0]?.body).toContain('`keeper`: asked to review `#1` on 2026-07-01');
  });
});

test('a dry run names the same changes, and writes nothing', async () => {
  const { tend } = await begin({}, { teams: { ...world.teams, geo: { access: 'read', members: ['keeper'] } } });
  const dry = await tend({ dryRun: true });
  expect([dry.changes.length, dry.requests.writes]).toEqual([6, 0]);
  expect((await tend()).changes).toEqual(dry.changes);
});
