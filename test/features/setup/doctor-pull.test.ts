import { expect, onTestFinished, test } from 'vitest';
import { describeFindings } from '../../../src/features/setup/doctor/finding.ts';
import { checkPull } from '../../../src/jobs/doctor/pull.ts';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { runAction } from '../../action/run-action.ts';
import { REPOSITORY } from '../../action/small-repository.ts';
import { folderWith } from '../../action/support.ts';
import { command, fileOf, recipe, worldOf } from '../../app/harness.ts';
import { upkeep } from './support.ts';

const CONFIG = '{ comparison: { workflow: compare.yml, check: compare, event: pull_request } }';
const LIST = `{ keeper = { github = "keeper"; githubId = 11; }; }\n${'# padding\n'.repeat(60_000)}`;

/** A pull request from a fork on which every assumption can be tried, and that a run would merge. */
async function stage(world = {}) {
  const files = { '.github/upkeep.yml': CONFIG, 'maintainers/maintainer-list.nix': LIST };
  const github = await startGitHub({ ...worldOf(REPOSITORY, 1, files), token: 'workflow', ...world });
  onTestFinished(() => github.close());
  github.signUp({ user: 'inhouse[bot]', id: 20 });
  github.open({ by: 'committer', fork: true, files: { [fileOf(1)]: recipe('tool1', '2') } });
  github.checks(1, { build: 'success' });
  github.checkRun(1, { name: 'scan', result: 'success', app: 'inhouse[bot]', private: true });
  const attrdiff = { added: [], changed: ['tool1'], removed: [] };
  const paths = JSON.stringify({ attrdiff, rebuildCountByKernel: { linux: 1, darwin: 0 } });
  const artifacts = { comparison: { 'changed-paths.json': paths } };
  github.workflowRun(1, { workflow: 'compare.yml', event: 'pull_request', conclusion: 'success', artifacts });
  github.comment(1, { by: 'stranger', body: 'Frist.' });
  github.edit(1, { by: 'stranger', body: 'First.' });
  github.advance(60_000);
  command(github, 1);
  return github;
}

async function examine(github) {
  const sleep = async (milliseconds: number) => github.advance(milliseconds);
  const findings = await checkPull({ apiUrl: github.url, token: github.token, repository: REPOSITORY, sleep }, 1);
  expect(github.takeCounts().writes).toBe(0);
  expect(findings.filter(({ status, mend }) => status !== 'ok' && !mend)).toEqual([]);
  return findings;
}

test('where all holds, it says so of each, and writes nothing although a merge is due', async () => {
  const findings = await examine(await stage());
  expect(findings.filter(({ status }) => status !== 'ok')).toMatchObject([{ status: 'unchecked', text: /may write/ }]);
  expect(describeFindings(findings).join('\n')).toMatch(/withholds .*app.*cuts maintainers.* at 512000 bytes/s);
});

function rewriting(pattern: RegExp, replacement: string) {
  return (github) =>
    github.intercept((_, serve) => {
      const answer = serve();
      return answer.body
        ? { ...answer, body: JSON.parse(JSON.stringify(answer.body).replace(pattern, replacement)) }
        : answer;
    });
}

function refusing(pattern: RegExp) {
  const refusal = { status: 403, body: { message: 'Resource not accessible by integration' } };
  return (github) => github.intercept(({ path }, serve) => (pattern.test(path) ? refusal : serve()));
}

test.each([
  ['push log', 'warning', /approved the head.*"\/merge [0-9a-f]{40}"/, refusing(/\/activity/)],
  ['push log', 'warning', /may lag/, rewriting(/"after":"\w+"/, `"after":"${'1'.repeat(40)}"`)],
  ['committers', 'warning', /cannot list/, refusing(/\/collaborators\?/)],
  ['committers', 'fault', /access of committer/, refusing(/\/permission/)],
  ['statuses', 'warning', /who set build/, (github) => github.withhold(/creator$/)],
  ['edits', 'fault', /not its text/, rewriting(/"diff":"/g, '"diff":"@@ ')],
  ['files', 'fault', /did not say so/, rewriting(/"isTruncated":true/g, '"isTruncated":false')],
  ['artifacts', 'fault', /not accessible/, refusing(/\/zip/)],
  ['sweeps', 'fault', /search/, (github) => github.withhold(/^search$/)],
  ['pull request', 'fault', /"Actions: read"/, (github) => github.withhold(/workflowRun$/)],
])('%s: %s %s', async (topic, status, words, spoil) => {
  const github = await stage();
  spoil(github);
  const said = (await examine(github)).filter((each) => each.topic === topic && each.status === status);
  expect(said.map(({ text, mend }) => `${text} ${mend}`)).toEqual([expect.stringMatching(words)]);
});

test('the command needs no checkout', async () => {
  const github = await stage();
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY };
  const doctor = (number: string) => upkeep(folderWith({}), ['doctor', '--pull', number, '--json'], env);
  const [fine, absent] = [await doctor('1'), await doctor('9')];
  expect([fine.code, JSON.parse(fine.stdout).passed]).toEqual([0, true]);
  expect([absent.code, JSON.parse(absent.stdout).findings.at(-1).text]).toEqual([1, expect.stringContaining('#9')]);
  expect(github.takeCounts().writes).toBe(0);
});

test.each([
  [{ job: 'doctor', pull: '1' }, {}],
  [{}, { pull: '', doctor: ' #1' }],
])('the live Action with %j, dispatched with %j, reports and writes nothing', async (given, inputs) => {
  const github = await stage({ hideActivity: true });
  const result = await runAction(github, { name: 'workflow_dispatch', payload: { inputs } }, given);
  expect(result).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('::warning::GitHub shows this token no pushes'),
  });
  expect(result.summary).toContain('No fault in what was checked.');
  expect(github.takeCounts().writes).toBe(0);
});
