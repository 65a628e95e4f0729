import { expect, test } from 'vitest';
import { GitHubClient } from '../../../src/github/client/client.ts';
import { listAllNumbers } from '../../../src/github/lists/list-pulls.ts';
import { APPLE, compare, HOUR, MERGE, MINUTE, pullsRead, start, world } from './harness.ts';

function recipe(name, version) {
  return `{ lib, stdenv }: stdenv.mkDerivation {
    pname = "${name}"; version = "${version}"; meta.maintainers = [ lib.maintainers.keeper ];
  }`;
}

/** Some add a package too, a module, or a file that says nothing of maintainers. */
function alsoChanged(name, index) {
  const paths = [`pkgs/by-name/ne/new-${name}/package.nix`, `pkgs/modules/${name}/default.nix`, `doc/${name}.md`];
  return index % 5 < paths.length ? { [paths[index % 5]]: recipe(`new-${name}`, '1') } : {};
}

/** Each pull request has its own author, reviewer and package, so nothing read for one serves the next. */
async function populate(count, config, overrides = {}, besides = alsoChanged) {
  const names = Array.from({ length: count }, (_, index) => `pk${index}`);
  const pathOf = (name) => `pkgs/by-name/pk/${name}/package.nix`;
  const users = Object.fromEntries(names.map((name, index) => [`author-${name}`, 5000 + index]));
  const files = { ...Object.fromEntries(names.map((name) => [pathOf(name), recipe(name, '1')])), ...config };
  const started = await start({ files, users: { ...world.users, ...users }, ...overrides });
  for (const [index, name] of names.entries()) {
    const pull = started.github.open({
      by: `author-${name}`,
      title: `${name}: 1 -> 2`,
      files: { [pathOf(name)]: recipe(name, '2'), ...besides(name, index) },
    });
    started.github.checks(pull, { 'no PR failures': 'success' });
    started.github.comment(pull, { by: 'stranger', body: 'Works for me.' });
    started.github.review(pull, { by: `author-${names.at(index - 1)}`, state: 'approve' });
    started.github.advance(MINUTE);
  }
  return started;
}

test.each([
  [20, 'the nixpkgs preset', {}],
  [50, 'the defaults', { '.github/upkeep.yml': '' }],
  [120, 'the nixpkgs preset', {}],
])('full sweeps of %i pull requests under %s keep to the budget', async (count, _name, config) => {
  const { fullSweep, untended } = await populate(count, config);
  const [first, second] = [await fullSweep(), await fullSweep()];
  expect(untended()).toEqual([]);
  for (const run of [first, second]) {
    expect(run).toMatchObject({ failures: [], pulls: { length: count } });
    expect(run.reads).toBeLessThanOrEqual(0.2 * count);
    expect(run.points).toBeLessThanOrEqual(0.3 * count);
  }
  expect(second.writes).toBe(0);
});

const BOT = '@NixOS/nixpkgs-merge-bot';

/** Every way in which a command is answered, or waits, on a pull request that stays open. */
const COMMANDS = [
  (github, pull) => github.comment(pull, { by: 'stranger', body: MERGE }),
  (github, pull) => github.comment(pull, { by: 'keeper', body: `${BOT} status` }),
  (github, pull) => github.comment(pull, { by: 'keeper', body: `${BOT} help` }),
  (github, pull) => github.comment(pull, { by: 'keeper', body: `${BOT} hold` }),
  (github, pull) => github.comment(pull, { by: 'keeper', body: `${MERGE} after 3d` }),
  (github, pull) => {
    github.checks(pull, { 'no PR failures': 'pending' });
    github.comment(pull, { by: 'keeper', body: MERGE });
  },
  // Its reply is edited, into a refusal.
  (github, pull) => {
    github.checks(pull, { 'no PR failures': 'pending' });
    github.comment(pull, { by: 'keeper', body: MERGE });
    return () => github.review(pull, { by: 'committer', state: 'request-changes' });
  },
  (github, pull) => {
    github.checks(pull, { 'no PR failures': 'pending' });
    github.comment(pull, { by: 'keeper', body: MERGE });
    return () => github.checks(pull, { 'no PR failures': 'failure' });
  },
  (github, pull) => {
    github.checks(pull, { 'no PR failures': 'pending' });
    const id = github.comment(pull, { by: 'keeper', body: 'Soon.' });
    return () => github.edit(pull, { by: 'keeper', id, body: MERGE });
  },
  // It stays in the queue.
  (github, pull) => github.comment(pull, { by: 'keeper', body: MERGE }),
];

test('sweeps keep to the budget with a comparison on every head, and later with commands on a quarter', async () => {
  const count = 100;
  const files = { '.github/upkeep.yml': 'preset: nixpkgs\nmerge: { maxRebuilds: 100 }' };
  const { github, fullSweep, stateOf } = await populate(count, files, { mergeQueue: true }, () => ({}));
  const numbers = github.pulls().map(({ number }) => number);
  for (const pull of numbers) compare(github, pull, 1 + (pull % 9));
  const first = await fullSweep();
  expect(github.pulls().filter(({ labels }) => labels.includes('10.rebuild-linux: 1-10'))).toHaveLength(count);
  expect(first.reads).toBeLessThanOrEqual(1.3 * count);
  expect(first.writes).toBeLessThanOrEqual(2.1 * count);

  const chosen = numbers.filter((pull) => pull % 4 === 0);
  for (const pull of chosen) github.review(pull, { by: 'committer', state: 'approve' });
  const sequels = chosen.map((pull, index) => COMMANDS[index % COMMANDS.length](github, pull));
  await fullSweep();
  github.advance(MINUTE);
  for (const sequel of sequels) if (typeof sequel === 'function') sequel();
  await fullSweep();
  expect(chosen.filter((pull) => github.pull(pull).comments.length === 0)).toEqual([]);
  expect(chosen.filter((pull) => stateOf(pull) === 'queued')).toHaveLength(2);
  github.advance(HOUR);
  const later = await fullSweep();
  expect(later).toMatchObject({ failures: [], writes: 0, pulls: { length: count } });
  expect(later.reads).toBeLessThanOrEqual(0.2 * count);
  expect(later.points).toBeLessThanOrEqual(0.3 * count);
});

test('a queued pull request is judged again once its evidence may have changed', async () => {
  const { github, open, sweep, stateOf } = await start({ mergeQueue: true });
  const pull = open();
  github.push(pull, { by: 'committer', files: { 'pkgs/by-name/ap/apple/more.patch': 'more' } });
  github.checks(pull, { 'no PR failures': 'success' });
  github.advance(MINUTE);
  github.comment(pull, { by: 'keeper', body: MERGE });
  await sweep();
  expect(stateOf(pull)).toBe('queued');
  // Only the push log, which is evidence, shows that this matters.
  github.leave({ user: 'committer', team: 'nixpkgs-committers' });
  await sweep();
  expect(stateOf(pull)).toBe('open');
});

test.each([false, true])('a merge command costs at most 10 requests (queue: %s)', async (mergeQueue) => {
  const { github, open, run, sweep, stateOf } = await start({ mergeQueue });
  const pull = open({ [APPLE]: recipe('apple', '1.1') });
  await sweep();
  github.dropEvents();
  github.comment(pull, { by: 'keeper', body: MERGE });
  const [event] = github.takeEvents();
  const { reads, writes } = await run({ kind: 'event', ...event });
  expect(stateOf(pull)).toBe(mergeQueue ? 'queued' : 'merged');
  expect(reads + writes).toBeLessThanOrEqual(10);
});

test('a team of thousands is not read whole for a sweep or a command, and a renamed member still counts', async () => {
  const crowd = Array.from({ length: 2000 }, (_, index) => [`member-${index}`, 5000 + index]);
  const members = [...crowd.map(([login]) => login), 'cokeeper'];
  const { github, open, run, sweep, stateOf } = await start({
    users: { ...world.users, ...Object.fromEntries(crowd) },
    teams: { ...world.teams, 'nixpkgs-maintainers': { access: 'triage', members } },
  });
  const number = open();
  expect((await sweep()).reads).toBeLessThan(15);
  expect(github.pulls()[0].labels).toContain('2.status: merge-bot eligible');
  github.comment(number, { by: 'keeper', body: MERGE });
  await run({ kind: 'pull', number });
  expect(stateOf(number)).toBe('open');
  github.comment(number, { by: 'cokeeper', body: MERGE });
  expect((await run({ kind: 'pull', number })).reads).toBeLessThan(12);
  expect(stateOf(number)).toBe('merged');
});

test.each([150, 250, 350])('the objection of any one of %i committers stops a merge', async (size) => {
  const crowd = Array.from({ length: size }, (_, index) => [`member-${1000 + index}`, 5000 + index]);
  const members = crowd.map(([login]) => login);
  const { github, open, run, stateOf } = await start({
    users: { ...world.users, ...Object.fromEntries(crowd) },
    teams: { ...world.teams, 'nixpkgs-committers': { access: 'write', members } },
  });
  const states = [];
  for (const by of [members[0], members[100], members.at(-101), members.at(-1), 'stranger']) {
    const number = open();
    github.review(number, { by, state: 'request-changes' });
    github.comment(number, { by: 'keeper', body: MERGE });
    await run({ kind: 'pull', number });
    states.push(stateOf(number));
  }
  expect(states).toEqual(['open', 'open', 'open', 'open', 'merged']);
});

test('a sweep reads a team of 250 with its pages, and asks for each head commit once', async () => {
  const crowd = Array.from({ length: 250 }, (_, index) => [`member-${1000 + index}`, 5000 + index]);
  const members = crowd.map(([login]) => login);
  const { github, open, openMany, fullSweep } = await start({
    users: { ...world.users, ...Object.fromEntries(crowd) },
    teams: { ...world.teams, 'nixpkgs-committers': { access: 'write', members } },
  });
  openMany(20);
  const numbers = [members[0], members[125], members.at(-1), 'stranger'].map((by) => {
    const number = open();
    github.review(number, { by, state: 'request-changes' });
    return number;
  });
  const queries = [];
  github.intercept(({ query = '' }, serve) => {
    queries.push(query);
    return serve();
  });
  await fullSweep();
  const eligible = numbers.map((number) => github.pull(number).labels.includes('2.status: merge-bot eligible'));
  expect(eligible).toEqual([false, false, false, true]);
  const ofTeam = queries.filter((query) => query.includes('nixpkgs-committers'));
  expect(ofTeam.map((query) => query.match(/commits\(last: 1\)/g)?.length)).toEqual([1, 1]);
});

test.each([100, 200, 201, 401])('all of %i pull requests are listed, two hundred a request', async (count) => {
  const { github, openMany } = await start();
  const numbers = openMany(count);
  const client = new GitHubClient({ apiUrl: github.url, token: github.token, repository: world.repository });
  expect(await listAllNumbers(client)).toEqual(numbers);
  expect(client.requests.reads).toBe(Math.ceil(count / 200));
});

test('shards cover everything once, and none reads the pull requests of another', async () => {
  const { github, openMany, fullSweep, untended } = await start();
  const numbers = openMany(14);
  const read = [];
  github.intercept((request, serve) => {
    read.push(...pullsRead(request));
    return serve();
  });
  for (const index of [1, 2, 3]) {
    const before = read.length;
    const report = await fullSweep({ shard: { index, count: 3 } });
    expect(read.slice(before).toSorted()).toEqual(report.numbers.toSorted());
    expect(report.numbers.length).toBeLessThan(6);
  }
  expect(read.toSorted()).toEqual(numbers.toSorted());
  expect(untended()).toEqual([]);
});

test('the report of the quota agrees with what GitHub counted', async () => {
  const { github, openMany, fullSweep } = await start({ quota: 1000 });
  openMany(30);
  github.advance(HOUR);
  const { quotas, points } = await fullSweep();
  expect(quotas.graphql).toMatchObject({ limit: 1000, spent: points, remaining: 1000 - points });
  expect(quotas.rest.spent).toBe(1000 - quotas.rest.remaining);
});
