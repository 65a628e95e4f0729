import { Octokit } from '@octokit/rest';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { contextOf, groupOf, holds, interpolate, subscribes } from '../../../scripts/bench/workflows/actions.js';
import { missedTargets, playDay } from '../../../scripts/bench/workflows/day.js';
import { targetOf } from '../../../src/jobs/events.ts';
import { REPOSITORY } from '../../action/small-repository.ts';
import { BUILT, deploy, MERGE, UPDATE } from './runner.ts';
import { BACKPORTS, CONFIG, ciWorkflow, MAIN, PROJECT, planned, RELAY, released } from './support.ts';

const APP = { app: 'upkeep' };
const SHORT_DAY = { targetOf, pulls: 30, hours: 2 };

test.each([{}, APP])('with %j, two hours of nixpkgs meet every target', async (wishes) => {
  expect(missedTargets(playDay({ ...SHORT_DAY, ...wishes, files: await planned(wishes) }))).toEqual([]);
});

test('a hundred statuses make no more jobs than none', async () => {
  const result = playDay({ ...SHORT_DAY, pulls: 9, checks: 100, files: await planned() });
  expect(missedTargets(result)).toEqual([]);
});

test.each([
  ['one group for all', MAIN, /group: >-\n( {8}.*\n)+/, 'group: upkeep\n', /lost/],
  ['no watch', MAIN, /.*watch-minutes.*\n/, '', /lost/],
  ['a job for each status', MAIN, '  merge_group:', '  merge_group:\n  status:', /5 jobs/],
  ["a relay that passes on the App's labels", RELAY, "'upkeep[bot]'", "'other[bot]'", /own/],
])('the benchmark notices %s', async (_name, path, good, bad, target) => {
  const files = await planned(APP);
  files[path] = files[path].replace(good, bad);
  expect(missedTargets(playDay({ ...SHORT_DAY, ...APP, files })).join()).toMatch(target);
});

test('whatever title a relay is given, its job displaces only one for what it looks at itself', async () => {
  const job = parse((await planned())[MAIN]).jobs.upkeep;
  const titled = (display_title) => ({
    name: 'workflow_run',
    payload: { workflow_run: { display_title, head_sha: 'mine', status: 'completed' } },
  });
  const others = [
    { name: 'schedule', payload: {} },
    { name: 'issue_comment', payload: { issue: { number: 7, pull_request: {} } } },
    { name: 'workflow_dispatch', payload: { inputs: { pull: '8' } } },
    { name: 'workflow_run', payload: { workflow_run: { head_sha: 'abc', status: 'completed' } } },
    { name: 'merge_group', payload: { merge_group: { head_sha: 'def' } } },
  ];
  const groups = others.map((event) => groupOf(job, contextOf(event)));
  expect(new Set(groups).size).toBe(others.length);
  const titles = [...groups, 'UPKEEP #7', 'upkeep #07', 'upkeep #7 ', 'upkeep #sweeps', 'upkeep #abc', 'sweeps', '7'];
  const displacing = titles.filter((title) => groups.includes(groupOf(job, contextOf(titled(title)))));
  expect(displacing.map((title) => [title, targetOf('workflow_run', titled(title).payload).number])).toEqual([
    ['upkeep #7', 7],
    ['upkeep #8', 8],
    ['UPKEEP #7', 7],
  ]);
});

test("with an App, a pull request's first look sets off no other, though its runs wait for approval", async () => {
  const { github, held, deliver } = await deploy(await planned(APP));
  held.add(2);
  for (const version of ['1.1', '1.2']) {
    const number = github.open({ ...UPDATE, title: `hello: 1.0 -> ${version}` });
    expect(await deliver()).toEqual(['workflow_run']);
    expect(github.pull(number)).toMatchObject({
      reviewers: ['keeper'],
      labels: expect.arrayContaining(['package update']),
    });
  }
});

test.each([
  ['merge: {}', ['CI', 'Eval', 'Lint']],
  ['merge: { checks: { required: [build] } }', ['CI']],
  ['merge: { checks: { required: [build] } }\ncomparison: { workflow: eval.yml }', ['CI', 'Eval']],
  ['merge: { checks: { required: [build, "called / *"] } }', ['CI', 'Eval', 'Lint']],
])('with %j, the end of %j starts a job', async (config, names) => {
  const files = await planned(
    {},
    {
      ...PROJECT,
      [CONFIG]: config,
      '.github/workflows/eval.yml': ciWorkflow('Eval').replace('build', 'evaluate'),
      '.github/workflows/lint.yml': ciWorkflow('Lint').replace('build', 'lint'),
    },
  );
  expect(parse(files[MAIN]).on.workflow_run.workflows.slice(0, -1)).toEqual(names);
});

test('closing a pull request ends its waiting command at once', async () => {
  const { github, deliver } = await deploy(await planned());
  github.open(UPDATE);
  github.checkRun(1, { ...BUILT, result: 'pending' });
  await deliver();
  github.comment(1, MERGE);
  await deliver();
  expect(github.pull(1).comments).toEqual([expect.stringContaining('"waiting"')]);
  github.closeItem(1, { by: 'committer' });
  await deliver();
  expect(github.pull(1).comments.at(-1)).not.toContain('"waiting"');
});

test.each([{}, APP])(
  'with %j, a backport starts only for the merged, labelled pull request of the run',
  async (wishes) => {
    const files = await planned(wishes);
    const { github, vars, asActionsTellsIt } = await deploy(files);
    const workflow = parse(files[BACKPORTS]);
    const { steps, ...job } = workflow.jobs.backport;
    const script = new (async () => {}).constructor('github', 'context', 'core', steps.at(-3).with.script);
    const [owner, repo] = REPOSITORY.split('/');
    async function backported(title?: string) {
      const numbers = [];
      for (const event of github.takeEvents().flatMap(asActionsTellsIt)) {
        if (title && event.payload.workflow_run) event.payload.workflow_run.display_title = title;
        if (!subscribes(workflow, event) || !holds(job.if, contextOf(event, vars))) continue;
        const outputs = {};
        const client = new Octokit({ baseUrl: github.url, auth: github.token });
        const core = { setOutput: (name, value) => Object.assign(outputs, { [name]: value }) };
        await script(client, { payload: event.payload, repo: { owner, repo } }, core);
        const context = { steps: { merged: { outputs } } };
        expect(holds(steps.at(-2).if, context)).toBe(holds(steps.at(-1).if, context));
        if (holds(steps.at(-1).if, context)) numbers.push(interpolate(steps.at(-1).with.source_pr_number, context));
      }
      return numbers;
    }
    const label = (name) => github.label(1, { by: 'committer', name });
    github.open(UPDATE);
    label('backport release-1');
    expect(await backported('upkeep backports #1')).toEqual([]);
    github.merge(1, { by: 'committer' });
    expect(await backported()).toEqual(['1']);
    label('no backport here');
    expect(await backported()).toEqual([]);
    label('backport release-2');
    expect(await backported()).toEqual(['1']);
    github.open({ by: 'stranger', title: 'docs', files: { 'README.md': 'new' } });
    expect(await backported('upkeep backports #1')).toEqual([]);
    github.merge(2, { by: 'committer' });
    expect(await backported()).toEqual([]);
    vars.UPKEEP_LIVE = '';
    label('backport release-3');
    expect(await backported()).toEqual([]);
  },
);

test.each(['usual', 'app'])('the %s workflows of 0.1.0 still label, relay a review and merge', async (name) => {
  const { github, deliver } = await deploy(released(name), {}, { allowsTarget: true });
  github.open({ ...UPDATE, by: 'stranger' });
  await deliver();
  expect(github.pull(1).reviewers).toEqual(['keeper']);
  github.review(1, { by: 'committer', state: 'approve' });
  await deliver();
  expect(github.pull(1).labels).toContain('approvals: 1');
  github.comment(1, MERGE);
  await deliver();
  github.status(1, BUILT);
  expect(await deliver()).toContain('status');
  expect(github.pull(1).state).toBe('merged');
});
