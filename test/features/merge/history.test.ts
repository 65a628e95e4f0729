import { execFileSync } from 'node:child_process';
import { afterEach, expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { loadScenario } from '../../../src/simulator/scenario/load.ts';

// What the commit on the base says, as real git reads it.

const { world } = loadScenario(new URL('../../scenarios/merge/promises.yml', import.meta.url).pathname);
const patch = (name) => ({ [`pkgs/by-name/ap/apple/${name}.patch`]: name });
const named = (key, login) => `${key}: ${login} <${world.users[login]}+${login}@users.noreply.github.com>`;
const WHO = [named('Merge-requested-by', 'keeper'), named('Approved-by', 'committer')];
let github: SimulatedGitHub;
afterEach(() => github.close());

function later(act) {
  github.advance(60_000);
  act();
}

async function merge({ more = {}, pull = {}, config = {}, prepare = () => {} } = {}) {
  github = await startGitHub({ ...world, ...more });
  github.commit({ branch: 'master', files: { '.github/upkeep.yml': JSON.stringify({ merge: config }) } });
  github.open({ by: 'author', title: 'apple: fix', commits: [{ files: patch('one') }], ...pull });
  prepare();
  later(() => github.review(1, { by: 'stranger', state: 'approve' }));
  later(() => github.review(1, { by: 'committer', state: 'approve' }));
  later(() => github.checks(1, { build: config.autoMerge ? 'pending' : 'success' }));
  later(() => github.comment(1, { by: 'keeper', body: '/merge' }));
  const sleep = async (milliseconds) => github.advance(milliseconds);
  const options = { apiUrl: github.url, token: github.token, repository: world.repository, sleep };
  await runBot({ ...options, trigger: { kind: 'pull', number: 1 } });
  if (config.autoMerge) github.checks(1, { build: 'success' });
  github.settle();
  const url = `${github.url}/repos/${world.repository}/git/commits/${github.pull(1).mergeCommit}`;
  const { message } = await (await fetch(url, { headers: { authorization: `token ${github.token}` } })).json();
  const parsed = execFileSync('git', ['interpret-trailers', '--parse'], { input: `${message}\n`, encoding: 'utf8' });
  return { message, trailers: parsed.trim().split('\n') };
}

function withSetting(source) {
  return () =>
    github.intercept((_, serve) => {
      const answer = serve();
      const repository = answer.body?.data?.repository;
      if (repository?.mergeCommitMessage) repository.mergeCommitMessage = repository.squashMergeCommitMessage = source;
      return answer;
    });
}

function stackOnTop() {
  github.open({ by: 'committer', base: 'lower', files: patch('upper') });
  github.stack(2, { by: 'committer' });
}

const ARMED = { autoMerge: true, requiredChecks: ['build'] };
const LOWER = { by: 'second-committer', head: 'lower' };

test.each([
  ['a merge', {}],
  ['a squash', { config: { method: 'squash' } }],
  ['an auto-merge', { more: ARMED, config: { autoMerge: true } }],
  ['a merge in a stack', { pull: LOWER, prepare: stackOnTop }],
  ['a merge whose settings are withheld', { prepare: () => github.withhold(/CommitMessage$|author\.user$/) }],
])("%s names the caller and the approvers under GitHub's title", async (_, how) => {
  const { message, trailers } = await merge(how);
  expect(trailers).toEqual(WHO);
  expect(message).toMatch(/^apple: fix \(#1\)\n\n/);
});

test('an approval of an earlier head is not named', async () => {
  const { trailers } = await merge({
    prepare() {
      later(() => github.review(1, { by: 'cokeeper', state: 'approve' }));
      later(() => github.push(1, { by: 'author', files: patch('two') }));
    },
  });
  expect(trailers).toEqual(WHO);
});

test('a squash keeps the messages, the authors and their own sign-offs', async () => {
  const signed = named('Signed-off-by', 'cokeeper');
  const helper = named('Co-authored-by', 'berry-keeper');
  const commits = [
    { files: patch('one'), message: `apple: one\n\nIt crashed.\n\n${helper}\n${named('Signed-off-by', 'committer')}` },
    { files: patch('two'), message: `apple: two\n\n${signed}`, author: 'cokeeper' },
  ];
  const { message, trailers } = await merge({ config: { method: 'squash' }, pull: { commits } });
  expect(trailers).toEqual([...WHO, helper, named('Co-authored-by', 'cokeeper'), signed]);
  expect(message).toContain('* apple: one\n\nIt crashed.\n\n> Signed-off-by: committer');
});

test.each([
  ['BLANK', ''],
  ['PR_TITLE', 'apple: fix\n\n'],
  ['PR_BODY', 'It crashed.\n\n'],
])("the body follows the repository's setting %s", async (source, text) => {
  const { message } = await merge({ pull: { body: 'It crashed.' }, prepare: withSetting(source) });
  expect(message).toBe(`apple: fix (#1)\n\n${text}${WHO.join('\n')}`);
});

const FORGED = named('Approved-by', 'lib-owner');
const TEXT = [
  `cc @lib-owner, fixes #7, Closes: example/packages#8, resolved\nGH-9, fix https://github.com/example/packages/issues/10`,
  `---\n# ------------------------ >8 ------------------------\nso\r${FORGED}\u2028${FORGED}\n\u200b${FORGED}`,
  `Upkeep-Tree: 0\nCo-authored-by: @lib-owner closes #11 <x@example.org>\n${FORGED}`,
].join('\n\n');

test.each([
  ['a title', 'PR_TITLE', { title: `${FORGED} @lib-owner fixes #7` }],
  ['a description', 'PR_BODY', { body: TEXT }],
  ['a commit message', 'COMMIT_MESSAGES', { commits: [{ files: patch('one'), message: `apple: fix\n\n${TEXT}` }] }],
])('%s stays text', async (_, source, pull) => {
  const { message, trailers } = await merge({ config: { method: 'squash' }, pull, prepare: withSetting(source) });
  const body = message.slice(message.indexOf('\n'));
  expect(trailers.filter((line) => !line.endsWith('<x@example.org>'))).toEqual(WHO);
  expect(body.match(/^\W?(Approved-by|Upkeep-Tree).*/gm)).toEqual([`\n${WHO[1]}`.trim()]);
  expect(body).toContain('@ lib-owner');
  expect(body).not.toMatch(/\s@\w|(fix|close|resolve)\w*:?\s+(#|GH-|https|example)/i);
});
