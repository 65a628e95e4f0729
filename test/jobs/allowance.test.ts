import { expect, test } from 'vitest';
import { GitHubClient } from '../../src/github/client/client.ts';
import { RemoteTree } from '../../src/github/git/remote-tree.ts';
import { OverAllowance, ReadingAllowance } from '../../src/map/allowance.ts';
import { APPLE, MERGE, pullsRead, start, world } from './sweep/harness.ts';

const MIB = 2 ** 20;
const LIST = 'maintainers/maintainer-list.nix';
const { master } = world.branches;
const LONG = 'let grow = n: s: if n == 0 then s else grow (n - 1) (s + s); s = grow 22 "a"; in';
const SLOW = `${LONG} builtins.any (_: s < s) (builtins.genList (x: x) 200000)`;
const PROBING = 'builtins.any (i: builtins.pathExists (./. + "/d${toString i}/x")) (builtins.genList (x: x) 2000)';

function recipe(meta: string) {
  return `{ lib, stdenv }: stdenv.mkDerivation { version = "2"; meta.maintainers = [ lib.maintainers.keeper ]; ${meta}; }`;
}

function padding(bytes: number, mark = '') {
  return `# ${mark}${'x'.repeat(97)}\n`.repeat(bytes / (100 + mark.length));
}

function excessIn(report) {
  return report.pulls.flatMap(({ notices }) => notices).filter((notice) => notice.startsWith('Reading its files'));
}

test.for([
  ['time', { [APPLE]: recipe(`meta.broken = ${SLOW}`) }],
  ['memory', { [APPLE]: recipe(`meta.knownVulnerabilities = ${LONG} builtins.genList (_: s) 400`) }],
  ['30 requests', { [APPLE]: recipe(`meta.broken = ${PROBING}`) }],
  ['time', { 'pkgs/by-name/ne/new/package.nix': recipe(`meta.broken = ${SLOW}`) }],
  ['time', { 'pkgs/tools/loose/default.nix': recipe(`meta.broken = ${SLOW}`) }],
  ['30 requests', { [LIST]: `if ${PROBING} then { } else ${master[LIST]}` }],
  [
    '30 requests',
    Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`${APPLE}.${at}.json`, padding(600_000, `${at}`)])),
  ],
  ['32 MiB', Object.fromEntries([1, 2, 3].map((at) => [`${APPLE}.${at}.json`, padding(11 * MIB, `${at}`)]))],
] as const)(
  'a change that takes too much (%s) is read once, and others are served: %#',
  async ([lacking, files]) => {
    const { github, open, run, fullSweep, stateOf } = await start();
    const number = open(files);
    const first = await run({ kind: 'pull', number });
    expect(first.failures).toEqual([]);
    expect(excessIn(first)).toEqual([expect.stringContaining(lacking)]);
    expect(first.reads).toBeLessThan(45);

    const other = open();
    github.comment(other, { by: 'keeper', body: MERGE });
    await fullSweep();
    expect(stateOf(other)).toBe('merged');

    const asked: string[] = [];
    github.intercept((request, answer) => {
      asked.push(JSON.stringify(request));
      return answer();
    });
    const again = await run({ kind: 'pull', number });
    expect(excessIn(again)).toEqual(excessIn(first));
    expect(again.reads).toBeLessThan(12);
    expect(asked.join()).not.toMatch(/git\/blobs|\/d0/);
  },
  60_000,
);

test('what was not read needs a committer, who is told why, and a push is read anew', async () => {
  const { github, open, run, stateOf } = await start({ config: 'merge: { needsApproval: [broken] }' });
  const number = open({ [APPLE]: recipe(`meta.broken = ${SLOW}`) });
  github.comment(number, { by: 'keeper', body: MERGE });
  await run({ kind: 'pull', number });
  expect(stateOf(number)).toBe('open');
  expect(github.pulls()[0].comments).toEqual([expect.stringContaining('takes too much time or memory')]);
  github.push(number, { by: 'r-ryantm', files: { [APPLE]: recipe('meta.broken = false') } });
  expect(excessIn(await run({ kind: 'pull', number }))).toEqual([]);
});

test('what was not read needs a committer also where no change is sensitive', async () => {
  const { github, open, run, stateOf } = await start();
  const number = open({ [APPLE]: recipe(`meta.broken = ${PROBING}`) });
  github.comment(number, { by: 'keeper', body: MERGE });
  await run({ kind: 'pull', number });
  expect(github.pull(number)).toMatchObject({
    state: 'open',
    labels: expect.not.arrayContaining(['2.status: merge-bot eligible']),
    comments: [
      expect.stringContaining('I cannot read what it changes in `apple`, as that takes more than 30 requests'),
    ],
  });
  github.review(number, { by: 'committer', state: 'approve' });
  github.advance(60_000);
  github.comment(number, { by: 'keeper', body: MERGE });
  await run({ kind: 'pull', number });
  expect(stateOf(number)).toBe('merged');
});

test('a sweep merges before it reads the files of a pull request without a command', async () => {
  const { github, open, sweep, stateOf } = await start();
  open({ [APPLE]: recipe(`meta.broken = ${PROBING}`) });
  const commanded = open();
  github.comment(commanded, { by: 'keeper', body: MERGE });
  const states = new Set();
  github.intercept((request, answer) => {
    if (JSON.stringify(request).includes('apple/d0')) states.add(stateOf(commanded));
    return answer();
  });
  await sweep();
  expect([...states]).toEqual(['merged']);
});

test.each([false, true])(
  'a sweep holds few bulky changes at once, and serves all (commands: %s)',
  async (commands) => {
    // With so few to rotate, commands are searched for, and answered in a stage of their own.
    const { github, open, sweep, stateOf, untended } = await start({
      config: commands ? 'sweep: { rotation: 1 }' : '',
    });
    const data = padding(2 * MIB);
    const files = (pull) =>
      Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((at) => [`${APPLE}.${pull}.${at}.json`, data]));
    const bulky = [1, 2, 3, 4, 5].map((pull) => open(files(pull)));
    const light = open();
    for (const number of commands ? bulky : []) github.comment(number, { by: 'stranger', body: MERGE });
    if (commands) github.comment(light, { by: 'keeper', body: MERGE });
    const pages: number[][] = [];
    github.intercept((request, answer) => {
      if (pullsRead(request).length > 0) pages.push(pullsRead(request));
      return answer();
    });
    const report = await sweep();
    expect([report.failures, excessIn(report), untended()]).toEqual([[], [], []]);
    expect([...pages.slice(0, 2), ...pages.slice(-2)].map((page) => page.length)).toEqual([6, 4, 1, 1]);
    expect(pages[1]).toContain(light);
    if (commands)
      expect([stateOf(light), ...bulky.map((number) => github.pull(number).comments.length)]).toEqual([
        'merged',
        1,
        1,
        1,
        1,
        1,
      ]);
  },
  60_000,
);

test('no further page of files is asked for once their allowance is spent', async () => {
  const { github, open } = await start();
  const paths = Array.from({ length: 700 }, (_, at) => `data/${at}`);
  const { head } = github.pull(open(Object.fromEntries(paths.map((path) => [path, 'text']))));
  const client = new GitHubClient({ apiUrl: github.url, token: github.token, repository: world.repository });
  const allowance = new ReadingAllowance();
  allowance.takeBytes(32 * MIB - 100);
  const wanted = paths.map((path) => ({ kind: 'file', path }));
  await expect(new RemoteTree(client, head).fetch(wanted, allowance)).rejects.toThrow(OverAllowance);
  expect(client.requests.reads).toBe(1);
});

test('files of up to 16 MiB are read, on the base and in the change', async () => {
  const { github, open, run, stateOf } = await start({ files: { [LIST]: padding(8 * MIB) + master[LIST] } });
  const number = open({ [APPLE]: padding(16 * MIB - 1000) + master[APPLE] });
  github.comment(number, { by: 'keeper', body: MERGE });
  expect((await run({ kind: 'pull', number })).failures).toEqual([]);
  expect(stateOf(number)).toBe('merged');
}, 60_000);
