import { afterEach, expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

// Edits that scenario steps cannot stage.

const { world } = loadScenario('test/scenarios/merge/commands.yml');
let github: SimulatedGitHub;
afterEach(() => github.close());

async function commanded() {
  github = await startGitHub(world);
  github.open({ by: 'r-ryantm', files: { 'pkgs/by-name/ap/apple/fix.patch': 'fix' } });
  github.advance(60_000);
  return github.comment(1, { by: 'keeper', body: '/merge' });
}

async function stateAfter(build) {
  github.checks(1, { build });
  github.advance(60_000);
  const { url: apiUrl, token } = github;
  const trigger = { kind: 'pull', number: 1 } as const;
  const { pulls } = await runBot({ apiUrl, token, repository: world.repository, trigger, sleep: async () => {} });
  expect(pulls[0].errors).toEqual([]);
  return github.pull(1).state;
}

test.each([
  [99, 'merged'],
  [100, 'open'],
])("after %i edits, past which another's could hide, a command leaves it %s", async (edits, state) => {
  const id = await commanded();
  for (let count = 0; count < edits; count++) github.edit(1, { by: 'keeper', id, body: `/merge\n\n${count}` });
  expect(await stateAfter('success')).toBe(state);
});

function rewriteReply(from, to) {
  const { id, body } = github.pull(1).allComments.findLast(({ author }) => author === github.bot);
  expect(body).toContain(from);
  github.edit(1, { by: 'committer', id, body: body.replace(from, to) });
}

test('a refused command is not revived by editing its reply', async () => {
  await commanded();
  github.draft(1, { by: 'r-ryantm' });
  await stateAfter('success');
  github.ready(1, { by: 'r-ryantm' });
  rewriteReply('"state":"refused"', '"state":"waiting"');
  expect(await stateAfter('success')).toBe('open');
});

test('nor by making its reply seem to answer something else', async () => {
  await commanded();
  github.draft(1, { by: 'r-ryantm' });
  await stateAfter('success');
  github.ready(1, { by: 'r-ryantm' });
  rewriteReply('"asks":"merge"', '"asks":"status"');
  expect(await stateAfter('success')).toBe('open');
});

test('a hold is not lifted by editing its reply', async () => {
  await commanded();
  github.comment(1, { by: 'cokeeper', body: '/hold' });
  await stateAfter('pending');
  rewriteReply('"state":"holding"', '"state":"done"');
  expect(await stateAfter('success')).toBe('open');
});
