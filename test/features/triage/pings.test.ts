import { expect, test } from 'vitest';
import { openSession } from '../../../src/core/session.ts';
import { triage } from '../../../src/features/triage/triage.ts';
import { lookAfresh } from '../../../src/jobs/tend-pull.ts';
import { badGateway } from '../../../src/simulator/github/index.ts';
import { APPLE, BERRY, LIB, PLAIN, start, world } from './support.ts';

const GEO_TEAM = {
  'maintainers/team-list.nix': '{ lib }: { geo = { github = "geo"; }; }',
  'maintainers/github-teams.json': JSON.stringify({
    geo: { id: 7, name: 'Geo', description: null, maintainers: {}, members: { teammate: 103 } },
  }),
};

function withTeam(access: 'none' | 'triage') {
  return { teams: { ...world.teams, geo: { access, members: ['teammate'] } } };
}

test('a draft pings as soon as it is ready', async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: APPLE, draft: true });
  await sweep();
  github.dropEvents();
  github.ready(pull, { by: 'author' });
  for (const event of github.takeEvents()) await sweep({ trigger: { kind: 'event', ...event } });
  expect(github.pull(pull).reviewers).toEqual(['cokeeper', 'keeper']);
});

test("whoever takes a maintainer's old login is not asked", async () => {
  const { github, sweep } = await start();
  github.signUp({ user: 'former-login', id: 777 });
  github.join({ user: 'former-login', team: 'nixpkgs-maintainers' });
  const pull = github.open({ by: 'author', files: APPLE });
  await sweep();
  expect(github.pull(pull).reviewers).toEqual(['cokeeper', 'keeper']);
});

test('a synced team is asked as a team, and not again once a member has answered or a person removed it', async () => {
  const { github, sweep, expectQuiet } = await start(GEO_TEAM, withTeam('triage'));
  const pulls = [1, 2].map(() => github.open({ by: 'author', files: BERRY }));
  await sweep();
  expect(github.pull(pulls[0]).reviewers).toEqual(['cokeeper', 'geo']);
  github.review(pulls[0], { by: 'teammate', state: 'comment', body: 'Seen.' });
  github.unrequest(pulls[1], { by: 'committer', user: 'geo' });
  await expectQuiet();
});

test.each([
  ['maintaining', GEO_TEAM, BERRY, ['cokeeper', 'teammate']],
  ['owning', { 'ci/OWNERS': '/lib @NixOS/geo' }, LIB, ['teammate']],
])('a refused %s team is tried once, and its members are asked and kept', async (_, files, change, reviewers) => {
  const { github, watch, sweep, expectQuiet } = await start(files, withTeam('none'));
  const pulls = [1, 2, 3].map(() => github.open({ by: 'author', files: change }));
  const tries = (await watch()).filter(({ body, isWrite }) => isWrite && JSON.stringify(body).includes('["geo"]'));
  expect(new Set(tries.map(({ path }) => path)).size).toBe(1);
  await expectQuiet();
  github.push(pulls[0], { by: 'author', files: { README: 'more' } });
  await sweep();
  for (const pull of pulls) expect(github.pull(pull).reviewers).toEqual(reviewers);
  await expectQuiet();
});

test('one login that GitHub refuses does not sink the rest, and is not tried again', async () => {
  const { github, sweep, expectQuiet } = await start();
  const pull = github.open({ by: 'author', files: { ...APPLE, ...LIB } });
  github.intercept(({ path, body }, serve) =>
    path.endsWith('/requested_reviewers') && JSON.stringify(body).includes('"keeper"')
      ? { status: 422, body: { message: 'Reviews may only be requested from collaborators.' } }
      : serve(),
  );
  await sweep();
  expect(github.pull(pull).reviewers).toEqual(['cokeeper', 'lib-owner']);
  await expectQuiet();
});

test('a failed request is made on the next run, and meanwhile no reviewer is said to be needed', async () => {
  const { github, run, sweep } = await start();
  const pull = github.open({ by: 'keeper', files: APPLE });
  github.intercept(({ path }, serve) => (path.endsWith('/requested_reviewers') ? badGateway() : serve()));
  expect((await run()).pulls[0].errors).toHaveLength(1);
  expect(github.pull(pull).labels).toEqual(['11.by: package-maintainer']);
  github.intercept();
  await sweep();
  expect(github.pull(pull).reviewers).toEqual(['cokeeper']);
});

test("a person's request is never withdrawn", async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: APPLE });
  github.request(pull, { by: 'committer', user: 'lib-owner' });
  await sweep();
  expect(github.pull(pull).reviewers).toEqual(['cokeeper', 'keeper', 'lib-owner']);
});

test.each([3, 80])('with %i owners and a cap of 2, the summary says that nobody was pinged', async (count) => {
  const owners = [
    'lib-owner',
    'keeper',
    'cokeeper',
    ...Array.from({ length: count - 3 }, (_, index) => `owner-${index}`),
  ];
  const { github, sweep } = await start({
    '.github/upkeep.yml': 'reviews: {limit: 2}',
    'ci/OWNERS': `/lib @${owners.join(' @')}`,
  });
  const pull = github.open({ by: 'author', files: LIB });
  expect((await sweep()).pulls[0].notices).toEqual([expect.stringMatching(`Nobody was pinged: ${count} reviewers`)]);
  expect(github.pull(pull)).toMatchObject({ reviewers: [], comments: [] });
});

test('a mention that a person deleted does not come back', async () => {
  const { github, sweep, expectQuiet } = await start(PLAIN);
  const pull = github.open({ by: 'author', files: BERRY });
  await sweep();
  github.deleteComment(pull, { by: 'committer', of: github.bot });
  await expectQuiet();
});

test('the maintainers of a file outside the package folders are asked', async () => {
  const module = 'nixos/modules/services/fig.nix';
  const text = '{ lib, ... }: { meta.maintainers = [ lib.maintainers.teammate ]; }';
  const { github, sweep } = await start({ [module]: text });
  const pull = github.open({ by: 'author', files: { [module]: `${text}\n` } });
  await sweep();
  expect(github.pull(pull).reviewers).toEqual(['teammate']);
});

test('people who cannot be asked cost a sweep one lookup, not one for each pull request', async () => {
  const owners = Array.from({ length: 12 }, (_, index) => `/lib/${index} @gone-${index} @stranger`);
  const { github, sweep, watch } = await start({ 'ci/OWNERS': owners.join('\n') });
  for (const index of owners.keys()) github.open({ by: 'author', files: { ...BERRY, [`lib/${index}`]: 'x' } });
  await sweep();
  const seen = await watch();
  expect(seen.filter(({ query, path }) => /collaborators|\/user\//.test(query ?? path))).toHaveLength(1);
  expect(seen.filter(({ isWrite }) => isWrite)).toEqual([]);
});

test('a dry run reports the pings and labels that a real run makes', async () => {
  const { github, sweep } = await start(PLAIN);
  github.open({ by: 'author', files: { ...BERRY, ...LIB } });
  const dry = await sweep({ dryRun: true });
  expect(github.takeCounts().writes).toBe(0);
  expect(dry.pulls[0].changes).toContain('mention uninvited');
  expect((await sweep()).pulls[0].changes).toEqual(dry.pulls[0].changes);
});

test('while the base is wrong, nobody is pinged and no label follows from the files', async () => {
  const { github, access } = await start();
  const number = github.open({ by: 'keeper', files: { ...APPLE, ...LIB } });
  github.review(number, { by: 'committer', state: 'approve' });
  const session = await openSession(access);
  const report = { number, changes: [], decisions: [], notices: [], errors: [] };
  await triage({ session, facts: await lookAfresh(session, number), report, wrongBase: true });
  expect(report.errors).toEqual([]);
  expect(github.pull(number)).toMatchObject({ reviewers: [], labels: ['12.approvals: 1'] });
});
