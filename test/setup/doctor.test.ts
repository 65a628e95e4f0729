import { expect, onTestFinished, test } from 'vitest';
import { FolderTree } from '../../src/ownership/folder-tree.ts';
import { planSetup } from '../../src/setup/init/plan.ts';
import { badGateway, startGitHub } from '../../src/simulator/github/index.ts';
import { REPOSITORY } from '../action/small-repository.ts';
import { folderWith } from '../action/support.ts';
import { PEOPLE } from './runner.ts';
import { CONFIG, ciWorkflow, MAIN, PROJECT, upkeep } from './support.ts';

const UPDATES = '.github/workflows/upkeep-updates.yml';

async function setUp(wishes = {}) {
  const usual = { action: 'example/upkeep@v1', borrow: 'NixOS/nixpkgs', updates: true, backports: true };
  const plan = await planSetup(new FolderTree(folderWith(PROJECT)), { branches: [] }, { ...usual, ...wishes });
  return { ...PROJECT, ...Object.fromEntries(plan.files.map(({ path, text }) => [path, text])) };
}

async function examine(files, env = {}) {
  const { code, stdout } = await upkeep(folderWith(files), ['doctor', '--json'], env);
  const { findings } = JSON.parse(stdout);
  expect(findings.filter(({ status, mend }) => status !== 'ok' && !mend)).toEqual([]);
  const said = (wanted) =>
    findings.filter(({ status }) => status === wanted).map(({ topic, text, mend }) => `${topic}: ${text} ${mend}`);
  return { code, faults: said('fault'), warnings: said('warning'), unchecked: said('unchecked') };
}

async function hosted(files, world = {}) {
  const github = await startGitHub({ ...PEOPLE, mergeQueue: false, branches: { main: files }, ...world });
  onTestFinished(() => github.close());
  return { github, env: { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY } };
}

function matching(...patterns: RegExp[]) {
  return patterns.map((pattern) => expect.stringMatching(pattern));
}

test.each([{}, { scheduleOnly: true }])('without a token, passes %j and says what it left out', async (wishes) => {
  const result = await examine(await setUp(wishes));
  expect(result).toMatchObject({ code: 0, faults: [], warnings: [] });
  expect(result.unchecked.slice(-5)).toEqual(matching(/^token/, /^permissions/, /^teams/, /^labels/, /^branch rules/));
});

test('finds the faults of a configuration and its workflows together', async () => {
  const files = await setUp({ action: 'OWNER/upkeep@main' });
  files[CONFIG] = 'teams: { committers: owners }\nmerge: { maxRebuilds: 5 }\nlayout: { packages: [none/*] }';
  files[MAIN] = files[MAIN]
    .replace(/ +statuses: .*\n/, '')
    .replace(/ +queue: .*\n/, '')
    .replace(/ +schedule:\n.*\n/, '');
  files[UPDATES] = files[UPDATES].replace('persist-credentials: false', 'ref: ${{ github.head_ref }}');
  files['.github/labeler.yml'] = 'docs: [';
  files['.github/workflows/lint.yml'] = ciWorkflow('Lint');
  const { code, faults, warnings } = await examine(files);
  expect(code).toBe(1);
  expect(faults).toEqual(
    expect.arrayContaining(
      matching(
        /No package matches/,
        /labeler.yml:1/,
        /maxRebuilds.*comparison.workflow/,
        /placeholder/,
        /checks out a pull request/,
        /persist-credentials: false/,
        /Nothing sweeps/,
        /upkeep.yml lacks statuses: write/,
        /needs teams.*--app/,
      ),
    ),
  );
  expect(warnings).toEqual(matching(/queue: max/, /Add "Lint"/));
});

test('an invalid configuration is a fault with its line, and the rest is still checked', async () => {
  const { code, stdout } = await upkeep(folderWith({ ...PROJECT, [CONFIG]: '\nreviews: { limt: 3 }' }), ['doctor']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/upkeep.yml:2: unknown key[\s\S]*No workflow runs upkeep[\s\S]*Faults: 2/);
});

test('passes an App with teams and a queue, and writes nothing', async () => {
  const files = await setUp({ app: 'upkeep', committers: 'owners', maintainers: 'helpers' });
  const { github, env } = await hosted(files, { token: 'app', mergeQueue: true, requiredChecks: ['build'] });
  const result = await examine(files, env);
  expect(result).toMatchObject({ code: 0, faults: [], warnings: [] });
  expect(result.unchecked.join()).not.toMatch(/Could not|not asked/);
  expect(github.takeCounts().writes).toBe(0);
});

test('finds faults of permissions, teams, labels and branch rules', async () => {
  const files = await setUp();
  const world = {
    mergeQueue: true,
    requiredChecks: ['upkeep/checks'],
    requiredApprovals: 1,
  };
  const { github, env } = await hosted(files, world);
  // As in a private repository: the simulated one is public, where any token may list the runs.
  const refusal = { status: 403, body: { message: 'Resource not accessible by integration' } };
  github.intercept((request, serve) => (request.path.includes('/actions/runs') ? refusal : serve()));
  const edited = {
    ...files,
    [CONFIG]: 'teams: { committers: typo }\nmerge: { blockingLabels: [hold it], branches: [master] }',
  };
  const { faults, warnings } = await examine(edited, env);
  expect(faults).toEqual(
    expect.arrayContaining(
      matching(
        /cannot read actions/,
        /^teams: example\/typo/,
        /^labels: .*"hold it"/,
        /merge queue.*--app/,
        /checks.status/,
      ),
    ),
  );
  expect(warnings).toEqual(matching(/differs from this one/, /leaves out the default branch/, /requires approval/));
});

test('a request that fails is never taken for a pass', async () => {
  const files = { ...(await setUp()), [CONFIG]: 'merge: { method: rebase }' };
  const { github, env } = await hosted(files, { mergeMethods: ['squash'] });
  expect((await examine(files, env)).faults).toEqual(matching(/Set merge.method to squash/));
  expect(await examine(files, { ...env, GITHUB_TOKEN: 'wrong' })).toMatchObject({
    code: 1,
    faults: matching(/^token: .*401/),
  });
  github.intercept((request, serve) => (request.path.includes('/rules/') ? badGateway() : serve()));
  expect((await examine(files, env)).unchecked.at(-1)).toMatch(/^branch rules: Could not read/);
});
