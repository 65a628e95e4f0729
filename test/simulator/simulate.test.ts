import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadScenario } from '../../src/simulator/scenario/load.ts';

const CLI = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
const DEMO = fileURLToPath(new URL('../../examples/demo.yml', import.meta.url));
const OPEN = { open: { by: 'committer', files: { 'pkgs/by-name/he/hello/fix.patch': 'fix' } } };
const COMMAND = [OPEN, { checks: { build: 'success' } }, { comment: { by: 'keeper', body: '/merge' } }];

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), 'upkeep-scenario-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

function scenario(content) {
  const text = typeof content === 'string' ? content : JSON.stringify({ extends: DEMO, ...content });
  return join(folderOf({ 's.yml': text }), 's.yml');
}

function oneCase(steps, expected = {}, world = {}) {
  return scenario({ ...world, cases: [{ name: 'it', steps, expect: expected }] });
}

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, 'simulate', ...args], { encoding: 'utf8' });
  return { code: status, out: stdout, err: stderr };
}

function runJson(...args) {
  const { code, out } = run('--json', ...args);
  return { code, ...JSON.parse(out).cases[0] };
}

test('the story says who did what and what the bot answered, without markers', () => {
  const { code, out } = run(DEMO);
  expect(code).toBe(0);
  expect(out).toMatch(/committer opens #1 "hello: 1.0 -> 1.1".*package update.*stranger comments on #1.*\| .*keeper/s);
  expect(out).toContain('PASSED: #1 is merged');
  expect(out).not.toMatch(/<!--|<details>/);
});

test('the JSON has the fixed shape', () => {
  const counts = { reads: expect.any(Number), writes: expect.any(Number), points: expect.any(Number) };
  const result = runJson(oneCase([OPEN, { run: 'events' }, { run: 'sweep' }]));
  expect(result).toMatchObject({ code: 0, name: 'it', passed: true, runs: [counts, { ...counts, writes: 0 }] });
  expect(result.pulls).toMatchObject([
    {
      number: 1,
      state: 'open',
      labels: expect.arrayContaining(['maintainer can merge']),
      reviewers: ['keeper'],
      comments: [],
      reviews: [],
    },
  ]);
});

test('every unmet expectation is named', () => {
  const expected = { state: 'merged', labels: ['a'], without: ['b'], reviewers: ['stranger'], comments: 1, says: 'hi' };
  const { code, out } = run(oneCase([OPEN, { label: { by: 'committer', name: 'b' } }], expected));
  expect(code).toBe(1);
  expect(out).toContain('state: expected merged, found open');
  for (const key of Object.keys(expected)) expect(out).toContain(`    ${key}: `);
});

test('a sweep loses the queued webhooks', () => {
  const { runs } = runJson(oneCase([OPEN, { run: 'sweep' }, { run: 'events' }]));
  expect(runs[1]).toEqual({ reads: 0, writes: 0, points: 0 });
});

test('the merge queue lands what the bot put in it', () => {
  const steps = [...COMMAND, { run: 'events' }];
  expect(run(oneCase(steps, { state: 'queued' }, { mergeQueue: true })).out).toMatch(/PASSED/);
  const { out } = run(oneCase([...steps, { wait: '1h' }], { state: 'merged' }, { mergeQueue: true }));
  expect(out).toMatch(/the merge queue merges #1\s+PASSED/);
});

test("the bot's configuration error is part of the result", () => {
  const world = { branches: { main: { '.github/upkeep.yml': 'comand: /' } } };
  const file = oneCase([...COMMAND, { run: 'events' }], { state: 'open' }, world);
  expect(runJson(file)).toMatchObject({ code: 0, errors: [expect.stringContaining('upkeep.yml:1')] });
  expect(run(file).out).toContain('error: .github/upkeep.yml:1');
});

test('a step that GitHub would refuse fails its case', () => {
  const result = runJson(oneCase([OPEN, { edit: { by: 'committer', body: 'no comment yet' } }]));
  expect(result).toMatchObject({ code: 1, passed: false, failures: [expect.stringContaining('step 2 (edit)')] });
});

test('--repo takes the default branch from a folder', () => {
  const repo = folderOf({
    'maintainers/maintainer-list.nix': '{ m = { github = "keeper"; githubId = 1; }; }',
    'pkgs/by-name/he/hello/package.nix':
      '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.m ]; }',
  });
  const world = {
    extends: undefined,
    users: { keeper: 1, committer: 2 },
    teams: { owners: { access: 'write', members: ['committer'] } },
  };
  const result = runJson(oneCase([...COMMAND, { run: 'events' }], { state: 'merged' }, world), '--repo', repo);
  expect(result).toMatchObject({ code: 0, failures: [] });
});

test.each([undefined, 'nixos-unstable'])('--borrowed lends its lists at the ref %s', (ref) => {
  const repo = folderOf({
    '.github/upkeep.yml': JSON.stringify({ layout: { borrow: { repository: 'big/packages', ref } } }),
    'pkgs/by-name/he/hello/package.nix':
      '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.m ]; }',
  });
  const lender = folderOf({ 'maintainers/maintainer-list.nix': '{ m = { github = "keeper"; githubId = 1; }; }' });
  const teams = { owners: { access: 'write', members: ['committer'] } };
  const world = { extends: undefined, users: { keeper: 1, committer: 2 }, teams };
  const file = oneCase([...COMMAND, { run: 'events' }], { state: 'merged' }, world);
  expect(runJson(file, '--repo', repo, '--borrowed', lender)).toMatchObject({ code: 0, failures: [] });
  expect(run(file, '--repo', repo)).toMatchObject({ code: 1, err: expect.stringContaining('--borrowed DIR') });
  expect(run(file, '--repo', repo, '--borrowed', repo)).toMatchObject({
    code: 2,
    err: expect.stringContaining('has no'),
  });
  expect(run(DEMO, '--borrowed', lender)).toMatchObject({ code: 2, err: expect.stringContaining('layout.borrow') });
});

test('a case that fails without a run says so', () => {
  expect(run(oneCase(COMMAND, { state: 'merged' })).out).toContain('The bot never ran');
});

describe('an unusable scenario is refused', () => {
  const steps = 'cases:\n  - name: a\n    steps:\n      - ';

  test.each([
    ['has no cases', ''],
    ['s.yml:2: ', 'users: {}\ncases: [}'],
    ['s.yml:4: unknown key "cases.0.steps.0.coment"; the nearest valid key is "comment"', `${steps}coment: {}`],
    ['the nearest valid key is "body"', `${steps}comment: {by: a, body: b, boddy: c}`],
    ['a step has exactly one of', `${steps}{wait: 1m, run: sweep}`],
    ['a duration such as', `${steps}wait: soon`],
    ['a path inside the repository', `${steps}commit: {branch: main, files: {../x: y}}`],
    ['a regular expression', `${steps}run: sweep\n    expect: {says: "("}`],
    ['branches: name at least one', `${steps}run: sweep`],
    ['goes in a circle', 'extends: s.yml'],
    ['gone.yml: no such file', 'extends: gone.yml'],
  ])('%s', (message, text) => {
    expect(() => loadScenario(scenario(text))).toThrow(message);
  });

  test.each([
    ['step 1 (open): unknown user "commiter"; the nearest is "committer"', [{ open: { by: 'commiter' } }], {}],
    ['unknown branch "mian"', [{ open: { by: 'committer', base: 'mian' } }], {}],
    ['no pull request has been opened yet', [{ checks: { build: 'success' } }], {}],
    ['but none is opened', [], {}],
    ['already belongs to "keeper"', [OPEN], { users: { twin: 1001 } }],
    ['teams.t.members: unknown user', [OPEN], { teams: { t: { access: 'read', members: ['x'] } } }],
    ['"gone" is not a branch listed before it', [OPEN], { branches: { next: 'gone' } }],
  ])('%s', (message, steps, world) => {
    expect(() => loadScenario(oneCase(steps, { state: 'open' }, world))).toThrow(message);
  });

  test('with exit code 2 and nothing on stdout', () => {
    const err = expect.stringContaining('no such folder');
    expect(run(DEMO, '--json', '--repo', DEMO)).toEqual({ code: 2, out: '', err });
  });
});

describe('with no scenario file', () => {
  const CONFIG = '.github/upkeep.yml';
  const maintainedBy = (people) => `{ lib }: { meta.maintainers = with lib.maintainers; [ ${people} ]; }`;
  const NIX = {
    'maintainers/maintainer-list.nix': '{ keeper = { github = "keeper"; githubId = 11; }; }',
    'pkgs/by-name/ap/apple/package.nix': maintainedBy(''),
    'pkgs/by-name/be/berry/package.nix': maintainedBy('keeper'),
  };
  const ownedBy = (owner) => ({
    [CONFIG]: 'layout: { packages: [services/*], ownersFile: CODEOWNERS }',
    CODEOWNERS: `/services/mail/ ${owner}`,
    'services/mail/main.go': '',
  });

  test.each([
    ['the first package with a maintainer', NIX, /^Case: keeper merges a fix to berry/],
    ["the preset's teams, check and command", { ...NIX, [CONFIG]: 'preset: nixpkgs' }, /nixpkgs-merge-bot merge/],
    ['an owner without an id', ownedBy('@keeper'), /^Assumed: keeper is a collaborator/],
    [
      'an owner beside teams',
      ownedBy('@acme/post @keeper @acme/desk'),
      /Assumed: An App's token can read the team desk/,
    ],
    ['a team', ownedBy('@acme/post'), /^Assumed: team-member is in the team post/],
    [
      'a package that is one file',
      { ...NIX, [CONFIG]: 'layout: { packages: [tools/*.nix] }', 'tools/saw.nix': maintainedBy('keeper') },
      /changing tools\/saw.nix\n/,
    ],
  ])('a first merge is played with %s', (_name, files, told) => {
    const { code, out, err } = run('--repo', folderOf(files));
    expect(code, out + err).toBe(0);
    expect(out).toMatch(told);
    expect(out).toContain('PASSED: #1 is merged');
  });

  test.each([
    ['@Acme @keeper', /^Assumed: keeper is a collaborator/],
    ['@Acme', /^Assumed: acme is a person, and not an organization/i],
  ])("the repository's own account is the last choice among %s", (owners, told) => {
    const folder = folderOf(ownedBy(owners));
    spawnSync('git', ['init'], { cwd: folder });
    spawnSync('git', ['remote', 'add', 'origin', 'https://github.com/acme/services'], { cwd: folder });
    expect(run('--repo', folder)).toMatchObject({ code: 0, out: expect.stringMatching(told) });
  });

  test('a configuration that lets nobody merge fails it', () => {
    const { code, out } = run('--repo', folderOf({ ...NIX, [CONFIG]: 'merge: { enabled: false }' }));
    expect([code, out]).toEqual([1, expect.stringContaining('FAILED: #1 is open')]);
  });

  test.each([
    ['apple', 'apple has no known maintainer'],
    ['cherry', '--package cherry: no such package'],
  ])('--package %s says why it cannot be played', (name, cause) => {
    const { code, err } = run('--repo', folderOf(NIX), '--package', name);
    expect([code, err]).toEqual([2, expect.stringContaining(cause)]);
  });
});
