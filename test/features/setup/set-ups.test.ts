import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { interpolate } from '../../../scripts/bench/workflows/actions.js';
import { tendRoster } from '../../../src/features/roster/tend-roster.ts';
import { wakeBot } from '../../../src/simulator/scenario/wake-bot.ts';
import { REPOSITORY } from '../../action/small-repository.ts';
import { readProjectFile } from '../../action/support.ts';
import { BUILT, deploy, MERGE, PEOPLE, permissionsOf, UPDATE } from './runner.ts';
import { CONFIG, initialised, MAIN, PROJECT, WITH_TEAMS } from './support.ts';

test('the usual set-up writes nothing until it is switched on, then merges when CI finishes', async () => {
  const { github, vars, deliver, schedule } = await deploy((await initialised()).files);
  vars.UPKEEP_LIVE = '';
  github.open(UPDATE);
  expect(await deliver()).toEqual(['workflow_run']);
  await schedule();
  expect(github.takeCounts().writes).toBe(0);

  vars.UPKEEP_LIVE = 'true';
  await schedule();
  expect(github.pull(1).reviewers).toEqual(['keeper']);
  github.checkRun(1, { ...BUILT, result: 'pending' });
  github.comment(1, MERGE);
  await deliver();
  expect(github.pull(1).state).toBe('open');
  github.checkRun(1, BUILT);
  expect(await deliver()).toEqual(['workflow_run']);
  expect(github.pull(1).state).toBe('merged');
  const shown = /^> .*/m.exec(readProjectFile('docs/guides/getting-started.md'))?.[0].slice(2);
  expect(github.pull(1).comments[0].replace(/\b[0-9a-f]{7}\b/, '')).toContain(shown?.replace(/\b[0-9a-f]{7}\b/, ''));
});

test("the relay carries the approval of a fork's pull request, and an edited comment is heard", async () => {
  const { github, deliver } = await deploy((await initialised()).files);
  github.open({ ...UPDATE, by: 'stranger' });
  github.checkRun(1, BUILT);
  await deliver();
  github.review(1, { by: 'committer', state: 'approve' });
  expect(await deliver()).toEqual(['workflow_run']);
  expect(github.pull(1).labels).toContain('approvals: 1');
  github.comment(1, { by: 'keeper', body: '/marge' });
  await deliver();
  github.edit(1, MERGE);
  await deliver();
  expect(github.pull(1).state).toBe('merged');
});

test('on the schedule and comments alone, a pull request is labelled, answered and merged', async () => {
  const { github, deliver, schedule } = await deploy((await initialised(['--schedule-only'])).files);
  github.open(UPDATE);
  expect(await deliver()).toEqual([]);
  await schedule();
  expect(github.pull(1)).toMatchObject({ reviewers: ['keeper'], labels: expect.arrayContaining(['package update']) });
  github.comment(1, MERGE);
  expect(await deliver()).toEqual(['issue_comment']);
  github.checkRun(1, BUILT);
  expect(await deliver()).toEqual([]);
  expect(github.pull(1)).toMatchObject({ state: 'open', comments: [expect.stringContaining('waiting')] });
  await schedule();
  expect(github.pull(1).state).toBe('merged');
});

test('with an App, a team member merges through a queue that requires upkeep/checks', async () => {
  const { files } = await initialised(WITH_TEAMS);
  files[CONFIG] += 'checks: { status: true }\n';
  const { github, deliver, schedule } = await deploy(files, {
    mergeQueue: true,
    requiredChecks: ['build', 'upkeep/checks'],
  });
  github.open(UPDATE);
  github.checkRun(1, BUILT);
  await deliver();
  github.comment(1, { ...MERGE, by: 'stranger' });
  await deliver();
  expect(github.pull(1).state).toBe('open');
  github.comment(1, MERGE);
  expect(await deliver()).toContain('merge_group');
  expect(github.pull(1).state).toBe('queued');
  github.status(1, { ...BUILT, commit: 'queue' });
  github.settle();
  expect(await deliver()).toEqual([]);
  await schedule();
  expect(github.pull(1)).toMatchObject({
    state: 'merged',
    comments: [expect.any(String), expect.stringContaining('"merged"')],
  });
});

test.each([
  [[], 'github-actions[bot]'],
  [WITH_TEAMS, 'upkeep[bot]'],
])("with init %j, a backport needs no committer, and a stranger's lookalike does", async (flags, by) => {
  const { files } = await initialised(flags);
  const { github, deliver } = await deploy(files);
  const template = parse(files['.github/workflows/upkeep-backports.yml']).jobs.backport.steps.at(-1).with.branch_name;
  const head = template.replace('${pull_number}', '7').replace('${target_branch}', 'release-1');
  for (const [author, fork, state] of [
    ['stranger', true, 'open'],
    [by, false, 'merged'],
  ]) {
    const number = github.open({ ...UPDATE, by: author, base: 'release-1', head, fork });
    github.checkRun(number, BUILT);
    await deliver();
    github.comment(number, MERGE);
    await deliver();
    expect(github.pull(number).state).toBe(state);
  }
});

test('the update and roster jobs get by on the permissions they ask for', async () => {
  const config = `teams: { committers: owners, maintainers: helpers }
roster: { sync: { enabled: true }, invitations: { enabled: true } }`;
  const files = { ...(await initialised(WITH_TEAMS, { ...PROJECT, [CONFIG]: config })).files, [CONFIG]: config };
  const { jobs } = parse(files['.github/workflows/upkeep-roster.yml']);
  const teams = { ...PEOPLE.teams, helpers: { access: 'triage', members: [] } };
  const { github, connection } = await deploy(files, { ...permissionsOf(jobs.roster), teams });
  expect((await tendRoster(connection)).errors).toEqual([]);
  expect([github.team('helpers').invited, github.pulls().length]).toEqual([['keeper'], 1]);

  const { world } = parse(readProjectFile('examples/demo.yml')).cases.find((each) => each.world?.repositories);
  const { propose } = parse(files['.github/workflows/upkeep-updates.yml']).jobs;
  const updating = await deploy(
    { ...files, ...world.branches.main },
    { ...permissionsOf(propose), repositories: world.repositories },
  );
  updating.github.release({ repository: 'upstream/hello', tag: 'v1.1' });
  expect(await wakeBot(updating.github, REPOSITORY, 'update')).toEqual([]);
  expect(updating.github.pulls()).toMatchObject([{ reviewers: ['keeper'] }]);
});

test.each([
  ['sync', { members: 'read', administration: 'read', contents: 'write' }, [[], 1]],
  ['invitations', { members: 'write', administration: 'none', contents: 'read' }, [['keeper'], 0]],
])('with only roster.%s on, the job asks for no more than that, and gets by', async (part, levels, done) => {
  const config = `teams: { maintainers: helpers }\nroster: { ${part}: { enabled: true } }`;
  const { files } = await initialised(['--app', 'upkeep'], { ...PROJECT, [CONFIG]: config });
  const access = permissionsOf(parse(files['.github/workflows/upkeep-roster.yml']).jobs.roster);
  expect(access.permissions).toMatchObject(levels);
  const teams = { ...PEOPLE.teams, helpers: { access: 'triage', members: [] } };
  const { github, connection } = await deploy({ ...files, [CONFIG]: config }, { ...access, teams });
  expect((await tendRoster(connection)).errors).toEqual([]);
  expect([github.team('helpers').invited, github.pulls().length]).toEqual(done);
});

test("what upkeep merges with the workflow's token is handed to the backport action", async () => {
  const { upkeep, backport } = parse((await initialised()).files[MAIN]).jobs;
  expect(upkeep.outputs.merged).toBe('${{ steps.upkeep.outputs.merged }}');
  const after = (merged: string) => ({ needs: { upkeep: { outputs: { merged } } } });
  const condition = backport.if.replace('cancelled()', 'false');
  expect(['[7,9]', '[]', ''].map((merged) => interpolate(condition, after(merged)))).toEqual(['true', 'false', '']);
  expect(interpolate(backport.strategy.matrix.pull.replace(' }}', '[1] }}'), after('[7,9]'))).toBe('9');
  const byLabel = parse((await initialised()).files['.github/workflows/upkeep-backports.yml']).jobs.backport;
  expect(backport.steps.at(-1).with).toEqual({ ...byLabel.steps.at(-1).with, source_pr_number: '${{ matrix.pull }}' });
  // An App's merge starts the backport workflow itself.
  for (const flags of [['--app', 'upkeep'], ['--no-backports']])
    expect(Object.keys(parse((await initialised(flags)).files[MAIN]).jobs)).toEqual(['upkeep']);
});
