import { afterEach, describe, expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

// How evidence is gathered when GitHub's logs and lists are long, late or missing.

const { world } = loadScenario(new URL('../../scenarios/merge/vouching.yml', import.meta.url).pathname);
const APPLE = 'pkgs/by-name/ap/apple';
const FIX = { [`${APPLE}/fix.patch`]: 'fix' };
let github: SimulatedGitHub;
afterEach(() => github.close());

async function open(by, more = {}, change = {}) {
  github = await startGitHub({ ...world, ...more });
  github.open({ by, files: FIX, ...change });
}

function later(act) {
  github.advance(60_000);
  act();
}

/** Names the head, which spares the command itself any need of the log. */
async function command() {
  later(() => github.checks(1, { build: 'success' }));
  later(() => github.comment(1, { by: 'keeper', body: `/merge ${github.pull(1).head}` }));
  const sleep = async (milliseconds) => github.advance(milliseconds);
  const options = { apiUrl: github.url, token: github.token, repository: world.repository, sleep };
  const report = await runBot({ ...options, trigger: { kind: 'pull', number: 1 } });
  const { state, comments } = github.pull(1);
  return { state, said: comments.join('\n'), errors: report.pulls.flatMap(({ errors }) => errors).join('\n') };
}

function rewriteLog(rewrite) {
  github.intercept((request, serve) => {
    const answer = serve();
    return request.path.includes('/activity') ? { ...answer, body: rewrite(answer.body) } : answer;
  });
}

const UNKNOWN_PUSHERS = { state: 'open', said: expect.stringContaining('does not tell me who pushed') };

describe.each(['updater', 'committer'])('a pull request by %s', (author) => {
  test.each([
    [5, { state: 'open', said: expect.stringContaining('`stranger` pushed') }],
    [100, UNKNOWN_PUSHERS],
  ])("is not trusted when %i pushes of its own bury a stranger's", async (pushes, expected) => {
    await open(author, {}, { fork: true });
    later(() => github.push(1, { by: 'stranger', invited: true, files: { [`${APPLE}/extra.patch`]: 'extra' } }));
    for (let nth = 0; nth < pushes; nth++)
      github.push(1, { by: author, force: true, files: { [`${APPLE}/n`]: `${nth}` } });
    expect(await command()).toMatchObject(expected);
  });

  test('is not trusted while the log lacks its last push', async () => {
    await open(author, {}, { fork: true });
    later(() => github.push(1, { by: 'stranger', invited: true, files: { [`${APPLE}/extra.patch`]: 'extra' } }));
    rewriteLog((entries) => entries.slice(1));
    expect(await command()).toMatchObject(UNKNOWN_PUSHERS);
  });
});

describe('without a push log', () => {
  const approve = () => later(() => github.review(1, { by: 'committer', state: 'approve' }));
  const moveBase = () => later(() => github.commit({ branch: 'main', files: { README: 'new' } }));
  const mergeBase = () => later(() => github.push(1, { by: 'stranger', merges: 'main' }));
  const build = () => later(() => github.checks(1, { lint: 'success' }));
  const rebase = () => {
    later(() => github.commit({ branch: 'anew', from: 'main', files: { [`${APPLE}/fix.patch`]: 'other' } }));
    later(() => github.push(1, { by: 'stranger', to: 'anew' }));
  };

  test.each([
    ['an approval of the head', [approve], 'merged'],
    ['an approval carried over a merge of the base', [approve, moveBase, mergeBase], 'open'],
    ['an approval carried over a rebase', [approve, moveBase, rebase], 'open'],
    ['an approval of a rebased head', [moveBase, rebase, approve], 'merged'],
    ['an approval of a merge that CI had seen', [moveBase, mergeBase, build, approve], 'merged'],
  ])('%s', async (_, acts, state) => {
    await open('stranger', { hideActivity: true });
    for (const act of acts) act();
    expect(await command()).toMatchObject({ state, errors: '' });
  });
});

test.each([
  ['a push', () => later(() => github.push(1, { by: 'updater', files: FIX }))],
  ['a comment', () => later(() => github.comment(1, { by: 'committer', body: '/hold' }))],
  ['a push in the second of the last update', () => github.push(1, { by: 'updater', files: FIX })],
])('a reading that straddles %s is dropped', async (_, act) => {
  const files = Object.fromEntries(Array.from({ length: 101 }, (_, nth) => [`${APPLE}/${nth}.patch`, 'fix']));
  await open('updater', {}, { files });
  let hasActed = false;
  github.intercept((request, serve) => {
    if (!hasActed && /files\([^)]*after/.test(request.query ?? '')) {
      hasActed = true;
      act();
    }
    return serve();
  });
  expect(await command()).toEqual({ state: 'open', said: '', errors: expect.stringContaining('changed while') });
});

test("a file that GitHub's list lacks is found in the trees", async () => {
  await open('committer', {}, { files: undefined, commits: [{ files: FIX }, { files: { 'lib/policy.nix': '{ }' } }] });
  github.intercept((_, serve) => {
    const answer = serve();
    const pull = answer.body?.data?.repository?.pullRequest;
    if (pull?.files) {
      pull.files.nodes = pull.files.nodes.filter(({ path }) => path !== 'lib/policy.nix');
      pull.changedFiles--;
    }
    return answer;
  });
  expect(await command()).toMatchObject({
    state: 'open',
    said: expect.stringContaining('also change `lib/policy.nix`'),
  });
});
