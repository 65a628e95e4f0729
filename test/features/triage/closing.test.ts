import { expect, test } from 'vitest';
import { badGateway } from '../../../src/simulator/github/index.ts';
import { APPLE, DAY, LIB, PLAIN, start } from './support.ts';

async function landed(step = {}) {
  const started = await start();
  const pull = started.github.open({ by: 'author', files: LIB, ...step });
  started.github.commit({ branch: 'master', files: LIB });
  started.github.advance(600_000);
  return { ...started, pull };
}

test('a landed pull request that a person reopens stays open', async () => {
  const { github, sweep, pull, expectQuiet } = await landed();
  await sweep();
  await sweep();
  expect(github.pull(pull).state).toBe('closed');
  github.reopen(pull, { by: 'committer' });
  await sweep();
  await expectQuiet();
  expect(github.pull(pull)).toMatchObject({ state: 'open', comments: [expect.stringContaining('already in')] });
});

test('a merge of development branches stays', async () => {
  const { github, sweep, pull } = await landed({ by: 'committer', head: 'staging-next' });
  await sweep();
  await sweep();
  expect(github.pull(pull).state).toBe('open');
});

test('after a failure to close, the explanation is not repeated', async () => {
  const { github, run, sweep, pull } = await landed();
  github.intercept(({ method }, serve) => (method === 'PATCH' ? badGateway() : serve()));
  await run();
  await run();
  expect(github.pull(pull).state).toBe('open');
  github.intercept();
  await sweep();
  expect(github.pull(pull)).toMatchObject({ state: 'closed', comments: [expect.any(String)] });
});

test.each([
  ['a push', 'open', (github) => github.push(1, { by: 'author', files: APPLE })],
  ['a revert', 'open', (github) => github.commit({ branch: 'master', files: { 'lib/extra.nix': null } })],
  ['an unrelated commit', 'closed', (github) => github.commit({ branch: 'master', files: APPLE })],
])('%s between reading and closing leaves it %s', async (_, state, act) => {
  const { github, sweep, pull } = await landed();
  await sweep({ dryRun: true });
  let acts = 0;
  github.intercept(({ query }, serve) => {
    if (query?.includes('{ state headRefOid baseRefName') && acts++ === 0) act(github);
    return serve();
  });
  await sweep();
  expect([acts, github.pull(pull).state]).toEqual([1, state]);
});

const REQUEST = ['4.workflow: auto-close', '0.kind: packaging request'];

test('under the preset, an issue needs both labels to be closed', async () => {
  const { github, sweep, expectQuiet } = await start();
  for (const labels of [REQUEST, [REQUEST[0]], [REQUEST[1]]]) github.issue({ by: 'stranger', labels });
  github.deleteAccount({ user: 'stranger' });
  await sweep();
  expect(github.issues()).toMatchObject([
    { state: 'closed', comments: [expect.stringContaining('packaging requests')] },
    { state: 'open', comments: [] },
    { state: 'open', comments: [] },
  ]);
  await expectQuiet();
});

test('an issue gets the configured explanation on its event, and stays reopened until labelled anew', async () => {
  const { github, sweep, watch, expectQuiet } = await start({ '.github/upkeep.yml': 'closing: {message: Not here.}' });
  const issue = github.issue({ by: 'stranger', labels: ['Auto-Close'] });
  for (const event of github.takeEvents()) await sweep({ trigger: { kind: 'event', ...event } });
  expect(github.issues()).toMatchObject([{ state: 'closed', comments: [expect.stringMatching(/^Not here\./)] }]);
  github.reopen(issue, { by: 'committer' });
  await expectQuiet();
  github.unlabel(issue, { by: 'committer', name: 'auto-close' });
  github.label(issue, { by: 'committer', name: 'auto-close' });
  expect((await watch()).at(-1)?.body).toEqual({ state: 'closed', state_reason: 'not_planned' });
});

test('issues go stale unless a person was active, or they are exempt', async () => {
  const { github, sweep, expectQuiet } = await start(PLAIN);
  const stale = () => github.issues().flatMap(({ number, labels }) => (labels.includes('stale') ? [number] : []));
  const [idle, talked, botOnly, cited, tracked] = [[], [], [], [], ['tracking'], ['security']].map((labels) =>
    github.issue({ by: 'stranger', labels }),
  );
  github.advance(170 * DAY);
  github.comment(talked, { by: 'author', body: 'Still so.' });
  github.comment(botOnly, { by: 'ci[bot]', body: 'Beep.' });
  for (const issue of [cited, tracked]) github.crossReference(issue, { by: 'author' });
  await sweep();
  expect(stale()).toEqual([]);
  github.advance(20 * DAY);
  await sweep();
  expect(stale()).toEqual([idle, botOnly, cited]);
  await expectQuiet();
  github.comment(idle, { by: 'author', body: 'Me too.' });
  await sweep();
  expect(stale()).toEqual([botOnly, cited]);
});

test('ordinary sweeps reach issues far behind the recent ones', async () => {
  const { github, sweep } = await start(PLAIN);
  const [idle, bumped] = [1, 2].map(() => github.issue({ by: 'stranger' }));
  github.advance(170 * DAY);
  github.comment(bumped, { by: 'ci[bot]', body: 'Beep.' });
  const unwanted = github.issue({ by: 'stranger', labels: ['auto-close'] });
  github.advance(DAY);
  for (let count = 0; count < 110; count++) github.issue({ by: 'stranger' });
  github.advance(20 * DAY);
  const ordinary = { trigger: { kind: 'sweep', all: false } };
  await sweep(ordinary);
  expect(github.issues()[idle - 1].labels).toEqual(['stale']);
  expect(github.issues()[unwanted - 1].state).toBe('closed');
  for (let runs = 0; runs < 8 && github.issues()[bumped - 1].labels.length === 0; runs++) {
    github.advance(600_000);
    await sweep(ordinary);
  }
  expect(github.issues()[bumped - 1].labels).toEqual(['stale']);
});
