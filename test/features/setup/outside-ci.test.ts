import { expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { BUILT, deploy, MERGE, UPDATE } from './runner.ts';
import { CONFIG, planned } from './support.ts';

const MINUTE = 60_000;
const OUTSIDE = { name: 'outside', app: 'ci[bot]' };

/** Actions has passed, another app is still building, and the command has been given but not yet delivered. */
async function commanded(config = '') {
  const files = await planned();
  const deployed = await deploy({ ...files, [CONFIG]: config });
  const { github, deliver } = deployed;
  github.open(UPDATE);
  github.checkRun(1, BUILT);
  github.checkRun(1, { ...OUTSIDE, result: 'pending' });
  await deliver();
  github.comment(1, MERGE);
  const before = github.now().getTime();
  return { ...deployed, minutesTaken: () => (github.now().getTime() - before) / MINUTE - 2 };
}

test("no workflow hears another app's check on a head that Actions has run on", async () => {
  const { github } = await commanded();
  github.dropEvents();
  github.checkRun(1, { ...OUTSIDE, result: 'success' });
  expect(github.takeEvents()).toEqual([]);
  const untouched = github.open({ ...UPDATE, files: { 'README.md': 'new' } });
  github.dropEvents();
  github.checkRun(untouched, { ...OUTSIDE, result: 'success' });
  expect(github.takeEvents().map(({ name }) => name)).toEqual(['check_run', 'check_suite']);
});

test.each([
  ['success', 'merged', '"merged"'],
  ['failure', 'open', 'Checks failed'],
])("the command's job stays until that check ends in %s", async (result, state, said) => {
  const { github, deliver, meanwhile, minutesTaken } = await commanded();
  meanwhile.push(
    () => {},
    () => github.checkRun(1, { ...OUTSIDE, result }),
  );
  expect(await deliver()).toEqual(['issue_comment']);
  expect(github.pull(1).state).toBe(state);
  expect(github.pull(1).comments.at(-1)).toContain(said);
  expect(minutesTaken()).toBeLessThan(2);
});

test('a hundred statuses start no job and cause no write, and the last one merges', async () => {
  const { github, deliver, meanwhile } = await commanded('merge: { checks: { required: ["part *"] } }');
  const report = (from, to, result) => () => {
    for (let part = from; part < to; part++) github.status(1, { name: `part ${part}`, result });
  };
  report(0, 100, 'pending')();
  const writes = [];
  const count = () => writes.push(github.takeCounts().writes);
  meanwhile.push(count, report(0, 50, 'success'), report(50, 99, 'success'), count, report(99, 100, 'success'));
  expect(await deliver()).toEqual(['issue_comment']);
  expect([writes[1], github.pull(1).state]).toEqual([0, 'merged']);
});

test("the job that Actions' end starts takes over a required check that has not reported", async () => {
  const { github, deliver, meanwhile, minutesTaken } = await commanded('merge: { checks: { required: [late] } }');
  github.checkRun(1, { name: 'test', result: 'pending' });
  github.checkRun(1, { ...OUTSIDE, result: 'success' });
  await deliver();
  expect(minutesTaken()).toBeLessThan(0.5);
  github.checkRun(1, { name: 'test', result: 'success' });
  meanwhile.push(() => github.status(1, { name: 'late', result: 'success' }));
  expect(await deliver()).toEqual(['workflow_run']);
  expect(github.pull(1).state).toBe('merged');
});

test.each([
  ['a cancel', (github) => github.comment(1, { ...MERGE, body: '/cancel' })],
  ['a push', (github) => github.push(1, { by: 'committer', files: { 'pkgs/by-name/he/hello/a.patch': 'a' } })],
])('%s during the wait ends it, and nothing is merged', async (_name, act) => {
  const { github, deliver, meanwhile, minutesTaken } = await commanded();
  meanwhile.push(
    () => {},
    () => act(github),
    () => github.checkRun(1, { ...OUTSIDE, result: 'success' }),
  );
  await deliver();
  expect([github.pull(1).state, meanwhile.length]).toEqual(['open', 1]);
  expect(minutesTaken()).toBeLessThan(3);
});

test.each([
  ['its time is up', { watchMinutes: 3 }, 0, 3],
  ['half the quota is gone', { watchMinutes: 45 }, 500, 0],
])('the job leaves the merge to a sweep when %s', async (_name, options, spent, minutes) => {
  const { github, connection, schedule, minutesTaken } = await commanded();
  github.spend('graphql', spent);
  const { pulls } = await runBot({ ...connection, ...options, trigger: { kind: 'pull', number: 1 } });
  expect(pulls).toMatchObject([{ errors: [], notices: [expect.stringContaining('The next scheduled run will look')] }]);
  expect(Math.floor(minutesTaken() + 2)).toBe(minutes);
  github.checkRun(1, { ...OUTSIDE, result: 'success' });
  await schedule();
  expect(github.pull(1).state).toBe('merged');
});

test.each([
  ['in a dry run', { dryRun: true }, ''],
  ['for a merge that is put off anyway', {}, '/merge after 2h'],
])('nothing is watched %s', async (_name, options, body) => {
  const { github, connection, minutesTaken } = await commanded();
  if (body) github.edit(1, { ...MERGE, body });
  await runBot({ ...connection, ...options, watchMinutes: 45, trigger: { kind: 'pull', number: 1 } });
  expect(minutesTaken() + 2).toBeLessThan(0.5);
});
