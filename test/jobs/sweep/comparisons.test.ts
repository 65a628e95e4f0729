import { describe, expect, test } from 'vitest';
import { badGateway } from '../../../src/simulator/github/index.ts';
import { compare, DAY, HOUR, MERGE, MINUTE, start, world } from './harness.ts';

const FEW = '10.rebuild-linux: 1-10';
const MASS = '10.rebuild-linux: 1001-2500';
const master = {
  ...world.branches.master,
  '.github/upkeep.yml': 'preset: nixpkgs\nchecks: { rebuilds: { level: error } }',
};

/** Enough heads for a sweep to look their comparisons up together. The first is the one that a test is about. */
async function crowd() {
  const started = await start({ branches: { master, staging: 'master' } });
  const [number, ...others] = started.openMany(7);
  for (const other of others) compare(started.github, other, 2);
  const rebuildLabels = () => started.github.pull(number).labels.filter((name) => name.includes('rebuild-linux'));
  return { ...started, number, others, rebuildLabels };
}

describe('among many, a comparison is not believed from', () => {
  test.each([
    ["a fork's own run of that workflow", (github, number) => compare(github, number, 2, { event: 'pull_request' })],
    ['another workflow', (github, number) => compare(github, number, 2, { workflow: 'other.yml' })],
    [
      'a workflow of the same name in another file',
      (github, number) => compare(github, number, 2, { workflow: 'pull-request-target.yaml' }),
    ],
    [
      'an earlier head',
      (github, number) => {
        compare(github, number, 2);
        github.push(number, { by: 'r-ryantm', files: { 'pkgs/by-name/ap/apple/more.patch': 'more' } });
        github.checks(number, { 'Eval Summary': 'success' });
      },
    ],
    [
      'before a change of base',
      (github, number) => {
        compare(github, number, 2);
        github.advance(MINUTE);
        github.retarget(number, { by: 'r-ryantm', base: 'staging' });
      },
    ],
  ])('%s', async (_name, upload) => {
    const { github, number, others, fullSweep, rebuildLabels } = await crowd();
    upload(github, number);
    expect((await fullSweep()).failures).toEqual([]);
    expect([rebuildLabels(), github.pull(others[0]).labels.includes(FEW)]).toEqual([[], true]);
  });
});

test.each([
  ['the listing', /\/actions\/artifacts\?/],
  ['the query for runs', /\.\.\.Runs/],
])('where %s is refused, each head is looked up by itself', async (_name, pattern) => {
  const { github, others, fullSweep } = await crowd();
  const refusal = { status: 403, body: { message: 'Resource not accessible by integration' } };
  github.intercept(({ path, query }, serve) => (pattern.test(query ?? path) ? refusal : serve()));
  expect((await fullSweep()).failures).toEqual([]);
  expect(others.filter((number) => github.pull(number).labels.includes(FEW))).toEqual(others);
});

test('a listing full of other artifacts is given up early', async () => {
  const { github, number, others, fullSweep } = await crowd();
  for (let count = 0; count < 500; count++) compare(github, number, 2, { event: 'pull_request' });
  let pages = 0;
  github.intercept(({ path }, serve) => {
    if (path.includes('/actions/artifacts?')) pages++;
    return serve();
  });
  await fullSweep();
  expect([pages, github.pull(others[0]).labels.includes(FEW)]).toEqual([2, true]);
});

describe('labels that stand in for the note', () => {
  async function labelled() {
    const started = await crowd();
    compare(started.github, started.number, 2);
    started.github.advance(MINUTE);
    await started.fullSweep();
    expect(Object.keys(started.github.pull(started.number).statuses)).not.toContain('upkeep/rebuilds/master');
    return started;
  }

  test('leave an event nothing to write', async () => {
    const { number, run } = await labelled();
    expect(await run({ kind: 'pull', number })).toMatchObject({ failures: [], writes: 0 });
  });

  test('spare a later sweep the artifact, even beside a command that is too old to answer', async () => {
    const { github, number, fullSweep } = await labelled();
    github.comment(number, { by: 'keeper', body: MERGE });
    github.advance(10 * DAY);
    const paths = [];
    github.intercept(({ path }, serve) => paths.push(path) && serve());
    await fullSweep();
    expect(paths.filter((path) => path.includes('/actions/'))).toEqual([]);
  });

  test('give way to the comparison of a new head', async () => {
    const { github, number, fullSweep, rebuildLabels } = await labelled();
    github.push(number, { by: 'r-ryantm', files: { 'pkgs/by-name/ap/apple/more.patch': 'more' } });
    compare(github, number, 2000);
    await fullSweep();
    expect(rebuildLabels()).toContain(MASS);
  });

  test('do not hide a mass rebuild from a merge', async () => {
    const { github, number, fullSweep, stateOf } = await labelled();
    // As if the labels had been written late, for an earlier head.
    compare(github, number, 2000, {}, false);
    github.comment(number, { by: 'keeper', body: MERGE });
    await fullSweep();
    expect([stateOf(number), github.pull(number).reviews]).toEqual(['open', [expect.stringContaining('2000')]]);
  });

  test('are not trusted after a pass that failed to post its finding', async () => {
    const { github, number, fullSweep } = await crowd();
    compare(github, number, 2000);
    github.intercept(({ isWrite, path, query }, serve) =>
      isWrite && /reviews$|PullRequestReview/.test(query ?? path) ? badGateway() : serve(),
    );
    expect((await fullSweep()).failures).toHaveLength(1);
    github.intercept();
    github.advance(HOUR);
    await fullSweep();
    expect(github.pull(number).reviews).toEqual([expect.stringContaining('2000')]);
  });
});
