import { expect, test } from 'vitest';
import { partial } from '../../../src/simulator/github/index.ts';
import { APPLE, MERGE, MINUTE, start, world } from './harness.ts';

// Questions that share a request: each saves one, and none may change an answer.

const ELIGIBLE = '2.status: merge-bot eligible';
const SCOPES = { status: 200, body: { errors: [{ type: 'INSUFFICIENT_SCOPES', message: 'It needs read:org.' }] } };

function countRequests(github, pattern) {
  const seen = { count: 0 };
  github.intercept((request, serve) => {
    if (pattern.test(JSON.stringify(request.body ?? ''))) seen.count++;
    return serve();
  });
  return seen;
}

test.each([
  ['fail by themselves', (serve) => partial(serve(), ['rider', 'e1'])],
  ['get the whole query refused', () => SCOPES],
])('teams that %s beside a page are read alone', async (_how, spoil) => {
  const { github, open, fullSweep } = await start();
  open();
  let spoiled = 0;
  github.intercept(({ query }, serve) => (query?.includes('rider:') && ++spoiled ? spoil(serve) : serve()));
  expect(await fullSweep()).toMatchObject({ failures: [] });
  expect([spoiled, github.pulls()[0].labels]).toEqual([1, expect.arrayContaining([ELIGIBLE])]);
});

test('test merges are started ahead, so conflicts are known without asking twice', async () => {
  const { github, open, openMany, fullSweep } = await start({ config: 'sweep: { pageSize: 20 }' });
  const conflicting = open({ [APPLE]: '{ }' });
  openMany(105);
  github.commit({ branch: 'master', files: { [APPLE]: world.branches.master[APPLE].replace('1.0', '2.0') } });
  const asked = countRequests(github, /\.\.\.Mergeability/);
  const { pulls } = await fullSweep({ dryRun: true });
  const labelled = pulls.filter(({ changes }) => changes.some((change) => change.includes('merge conflict')));
  expect([asked.count, labelled.map(({ number }) => number)]).toEqual([0, [conflicting]]);
});

test.each([false, true])('long lists are read to their end, together (one fails: %s)', async (fails) => {
  const { github, openMany, fullSweep } = await start();
  const numbers = openMany(3);
  for (const [index, number] of numbers.entries()) {
    for (let left = index === 0 ? 205 : 105; left > 0; left--) github.comment(number, { by: 'stranger', body: 'Hm.' });
    github.review(number, { by: 'committer', state: 'approve' });
    github.comment(number, { by: 'keeper', body: MERGE });
  }
  github.advance(MINUTE);
  let together = 0;
  github.intercept(({ query }, serve) => {
    if (!/e\d+: pullRequest\(number: \d+\) \{ comments/.test(query ?? '')) return serve();
    together++;
    return fails ? partial(serve(), ['repository', 'e0', 'comments']) : serve();
  });
  expect(await fullSweep()).toMatchObject({ failures: [] });
  expect(github.pulls().map(({ state }) => state)).toEqual(['merged', 'merged', 'merged']);
  expect(together > 1).toBe(fails);
});

test('the files of a known toolchain come together, for each of its versions', async () => {
  const folder = 'pkgs/development/compilers/flutter';
  const versions = ['1_0', '2_0', '3_0', '4_0'];
  const files = {
    [APPLE]: `{ lib, stdenv }: stdenv.mkDerivation {
      pname = "apple"; version = "1.0"; meta.maintainers = import ../../../development/compilers/flutter lib;
    }`,
    [`${folder}/default.nix`]: `lib: builtins.concatMap
      (name: [ lib.maintainers.\${builtins.fromJSON (builtins.readFile (./versions + "/\${name}/data.json"))} ])
      (builtins.attrNames (builtins.readDir ./versions))`,
    ...Object.fromEntries(versions.map((version) => [`${folder}/versions/${version}/data.json`, '"teammate"'])),
  };
  const { github, open, run } = await start({ files });
  const number = open();
  const fetches = countRequests(github, /flutter/);
  await run({ kind: 'pull', number });
  expect([fetches.count, github.pulls()[0].reviewers]).toEqual([2, ['teammate']]);
});

test('a small rotation still finds the command on a pull request that it does not reach', async () => {
  const { github, open, openMany, sweep, stateOf } = await start({ config: 'sweep: { rotation: 1 }' });
  const waiting = Array.from({ length: 3 }, () => open(undefined, 'pending'));
  for (const pull of waiting) github.comment(pull, { by: 'keeper', body: MERGE });
  openMany(5);
  await sweep();
  for (const pull of waiting) github.checks(pull, { 'no PR failures': 'success' });
  await sweep();
  expect(waiting.map(stateOf)).toEqual(['merged', 'merged', 'merged']);
});

test('with everything due in one group, commands still come before any other write', async () => {
  const { github, open, openMany, sweep, stateOf } = await start({ config: 'sweep: { writesPerHour: 10 }' });
  github.comment(open(), { by: 'keeper', body: MERGE });
  openMany(105);
  await sweep();
  expect([github.takeBotActions()[0].pull, stateOf(1)]).toEqual([1, 'merged']);
});
