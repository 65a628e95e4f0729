import { describe, expect, onTestFinished, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { command, fileOf, openUpdate, recipe, worldOf } from '../../app/harness.ts';

const REPOSITORY = 'example/packages';

async function stage(world = {}, config = '{}') {
  const github = await startGitHub({ ...worldOf(REPOSITORY, 3, { '.github/upkeep.yml': config }), ...world });
  onTestFinished(() => github.close());
  return github;
}

async function tend(github: SimulatedGitHub, number: number, isTimeFrozen = false) {
  const sleep = async (milliseconds: number) => github.advance(isTimeFrozen ? 0 : milliseconds);
  const trigger = { kind: 'pull', number } as const;
  const report = await runBot({ apiUrl: github.url, token: github.token, repository: REPOSITORY, trigger, sleep });
  return { ...github.pull(number), errors: report.pulls.flatMap(({ errors }) => errors), stopped: report.stopped };
}

describe('a stack', () => {
  async function stacked(world = {}) {
    const github = await stage(world, '{ merge: { branches: [main, lower] } }');
    for (const [tool, base, branch] of [
      [1, 'main', 'lower'],
      [2, 'lower', 'upper'],
    ] as const) {
      github.open({
        by: 'committer',
        fork: false,
        base,
        head: branch,
        files: { [fileOf(tool)]: recipe(`tool${tool}`, '2') },
      });
      github.checks(tool, { build: 'success' });
    }
    github.stack(2, { by: 'committer' });
    github.advance(60_000);
    return github;
  }

  test.each([
    [false, 'merged'],
    [true, 'queued'],
  ])('lands its lowest alone (queue: %s)', async (mergeQueue, state) => {
    const github = await stacked({ mergeQueue });
    command(github, 1);
    expect(await tend(github, 1)).toMatchObject({
      state,
      errors: [],
      comments: [expect.stringContaining('Thank you')],
    });
    expect(github.pull(2).state).toBe('open');
  });

  test('is never merged from above, which would take the lower ones along', async () => {
    const github = await stacked();
    command(github, 2);
    expect((await tend(github, 2)).comments).toEqual([expect.stringMatching(/below it.*merged first/s)]);
    github.advance(60_000);
    github.settle();
    expect(github.pulls().map(({ state }) => state)).toEqual(['open', 'open']);
  });

  test('does not land a push that slips in', async () => {
    const github = await stacked();
    command(github, 1);
    github.intercept(({ method }, serve) => {
      if (method === 'PUT') github.push(1, { by: 'committer', files: { 'flake.nix': '{ }' } });
      return serve();
    });
    expect((await tend(github, 1)).state).toBe('open');
  });

  test('tells of a failure that only polling shows', async () => {
    const github = await stacked({ requiredChecks: ['deploy'], protection: 'hidden' });
    command(github, 1);
    const comments = [expect.stringMatching(/"deploy" is expected.*Wait for that check/s)];
    expect(await tend(github, 1)).toMatchObject({ state: 'open', comments });
  });

  test('claims nothing while GitHub is still at it', async () => {
    const github = await stacked();
    command(github, 1);
    for (const _ of ['submitted', 'already pending']) {
      const comments = [expect.stringContaining('did not confirm')];
      expect(await tend(github, 1, true)).toMatchObject({ state: 'open', comments });
    }
    github.advance(60_000);
    github.settle();
    expect((await tend(github, 1)).comments).toEqual([expect.stringContaining('is merged')]);
  });
});

test.each([
  ['none', 'open', /workflow file.*update the branch.*merge button/s],
  ['write', 'merged', /is merged/],
])('a fork behind a change to a workflow, with workflows: %s', async (workflows, state, reply) => {
  const github = await stage({ permissions: { workflows } });
  const number = github.open({ by: 'committer', fork: true, files: { [fileOf(1)]: recipe('tool1', '2') } });
  github.checks(number, { build: 'success' });
  github.commit({ branch: 'main', files: { '.github/workflows/lint.yml': 'on: push' } });
  github.advance(60_000);
  command(github, number);
  expect(await tend(github, number)).toMatchObject({ state, comments: [expect.stringMatching(reply)] });
});

test.each([
  ['FORBIDDEN', 'Resource not accessible by integration', /"Contents: write"/],
  [
    'FORBIDDEN',
    'refusing to allow a GitHub App to create or update workflow `a.yml` without `workflows` permission',
    /update the branch/,
  ],
  ['UNPROCESSABLE', 'Merge commits are not allowed on this repository.', /merge\.method/],
  ['UNPROCESSABLE', 'Repository rule violations found: Commits must have verified signatures.', /sign the commits/],
  ['UNPROCESSABLE', "You're not authorized to push to this branch.", /change the branch rules/],
  ['UNPROCESSABLE', 'Something unheard of', /branch rules/],
])('%s "%s" comes with a remedy', async (type, message, remedy) => {
  const github = await stage();
  command(github, openUpdate(github, 1));
  const body = { data: { mergePullRequest: null }, errors: [{ type, message, path: ['mergePullRequest'] }] };
  github.intercept(({ query }, serve) => (query?.includes('mergePullRequest') ? { status: 200, body } : serve()));
  const [reply] = (await tend(github, 1)).comments;
  expect(reply).toMatch(remedy);
  expect(reply).toContain('merge button');
});

test.each(['mergePullRequest', 'addComment'])('"submitted too quickly" on %s ends no command', async (name) => {
  const github = await stage();
  command(github, openUpdate(github, 1));
  const body = {
    data: { [name]: null },
    errors: [{ type: 'UNPROCESSABLE', message: 'was submitted too quickly', path: [name] }],
  };
  let refusals = 1;
  github.intercept(({ query }, serve) => (query?.includes(name) && refusals-- > 0 ? { status: 200, body } : serve()));
  if (name === 'mergePullRequest') expect((await tend(github, 1)).stopped).toMatch(/Try again in 1 min/);
  expect(await tend(github, 1)).toMatchObject({
    state: 'merged',
    errors: [],
    comments: [expect.stringContaining('is merged')],
  });
});
