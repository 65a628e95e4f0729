import { expect, onTestFinished, test } from 'vitest';
import { checkUpdateJobs } from '../../../src/features/setup/doctor/update-jobs.ts';
import { usesIn } from '../../../src/features/setup/uses.ts';
import { readWorkflows } from '../../../src/features/setup/workflow-files.ts';
import { FolderTree } from '../../../src/map/folder-tree.ts';
import { badGateway, startGitHub } from '../../../src/simulator/github/index.ts';
import { REPOSITORY } from '../../action/small-repository.ts';
import { folderWith } from '../../action/support.ts';
import { PEOPLE } from './runner.ts';
import { CONFIG, ciWorkflow, MAIN, OWNED, PROJECT, planned, RELAY, released, upkeep } from './support.ts';

const UPDATES = '.github/workflows/upkeep-updates.yml';

async function setUp(wishes = {}, project = PROJECT) {
  const files = { ...project, ...(await planned(wishes, project)) };
  // As its comment tells the user to.
  return { ...files, [CONFIG]: files[CONFIG].replace('# checks:', 'checks:').replace('# merge:', 'merge:') };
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

test.each(['usual', 'app'])('passes the %s workflows of 0.1.0, and says what they lack', async (name) => {
  const files = { ...(await setUp(name === 'app' ? { app: 'upkeep' } : {})), ...released(name) };
  expect(await examine(files)).toMatchObject({
    code: 0,
    faults: [],
    warnings: matching(/@main first builds.*@bundle/, /one queue/, /blocks pull_request_target/, /watch-minutes/),
  });
});

test('warns of a relay that passes on reviews alone, and of a job that no pull request shows', async () => {
  const files = { ...(await setUp()), [RELAY]: released('usual')[RELAY] };
  files[CONFIG] += 'checks: { failJob: true }\n';
  expect((await examine(files)).warnings).toEqual(matching(/No workflow passes pull_request on/, /failJob/));
});

test('finds the faults of a configuration and its workflows together', async () => {
  const files = await setUp({ action: 'OWNER/upkeep@main' });
  files[CONFIG] = 'teams: { committers: owners }\nmerge: { maxRebuilds: 5 }\nlayout: { packages: [none/*] }';
  files[MAIN] = files[MAIN]
    .replace(/ +statuses: .*\n/, '')
    .replace(/group: >-\n( {8}.*\n)+/, 'group: upkeep\n')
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
        /No schedule starts upkeep/,
        /upkeep.yml lacks statuses: write/,
        /needs teams.*--app/,
      ),
    ),
  );
  expect(warnings).toEqual(matching(/cancel another/, /Add "Lint"/, /merge.checks.required is not set/));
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

test.each([
  ['bundle', { bundle: { 'action.yml': '', 'dist/action.js': '' } }, [], []],
  ['next', { next: 'main' }, [], [/@next first builds/]],
  ['bundle', {}, [/no Action at .*run the workflow Bundle/], []],
])('asks GitHub what the ref %s holds, among %j', async (ref, branches, faults, warnings) => {
  const files = await setUp({ action: `example/upkeep@${ref}` });
  const repositories = { 'example/upkeep': { branches: { main: { 'action.yml': '' }, ...branches } } };
  const { env } = await hosted(files, { repositories });
  expect(await examine(files, env)).toMatchObject({ faults: matching(...faults), warnings: matching(...warnings) });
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
  expect(warnings).toEqual(
    matching(/differs from this one/, /leaves out the default branch/, /requires approval/, /No check is required/),
  );
});

test.each([
  ['nothing', {}, 'merge: {}', true],
  ["only upkeep's own status", { requiredChecks: ['upkeep/checks'] }, 'checks: { status: true }', true],
  ['a check in the rules', { requiredChecks: ['build'] }, 'merge: {}', false],
  ['a check in the configuration', {}, 'merge: { checks: { required: [build] } }', false],
])('with %s required, says whether any green check would do', async (_name, world, config, warns) => {
  const files = { ...(await setUp()), [CONFIG]: config };
  const { warnings } = await examine(files, (await hosted(files, world)).env);
  expect(warnings).toEqual(warns ? matching(/one green check can allow a merge.*merge.checks.required/) : []);
});

test("names the workflows that miss a merge made with the workflow's token", async () => {
  const project = { ...PROJECT, '.github/workflows/deploy.yml': ciWorkflow('D', '{ push: { branches: [main] } }') };
  const files = await setUp({}, project);
  expect((await examine(files)).warnings).toEqual(matching(/merges: deploy.yml\. .*--app/));
  expect((await examine(await setUp({ app: 'upkeep' }, project))).warnings).toEqual([]);
  files[MAIN] = files[MAIN].replace(/\n {2}backport:.*/s, '');
  expect((await examine(files)).warnings).toEqual(matching(/merges: deploy.yml, upkeep-backports.yml/));
});

test('warns of the single update job only while it may run scripts', async () => {
  const files = await setUp();
  files[UPDATES] = files[UPDATES]
    .replace(/ {2}prepare:.*?(?= {2}propose:)/s, '')
    .replace('job: propose', 'job: update');
  const beside = expect.stringMatching(/runs update scripts beside a token that can write.*upkeep init/);
  expect((await examine(files)).warnings).toContainEqual(beside);
  files[CONFIG] += 'updates: { scripts: false }\n';
  expect((await examine(files)).warnings).not.toContainEqual(beside);
});

test.each([
  ['fault', /scripts has write permissions/, 'issues: read', 'issues: write'],
  ['fault', /differ in the input packages/, /packages: \$.*/, 'packages: apple'],
  ['fault', /no job prepare/, 'job: prepare', 'job: map'],
  ['fault', /on one runner/, / {2}propose:.*?steps:\n/s, ''],
  ['warning', /has a secret/, '  prepare:\n', '  prepare:\n    env: { KEY: "${{ secrets.KEY }}" }\n'],
  ['warning', /plant a cache/, /^cache-mode.*/m, ''],
  ['warning', /whose pull requests/, / +bot: .*\n/, ''],
  ['warning', /ignores the output remake/, /outputs\.remake/g, 'outputs.opened'],
])('finds the %s %s in the two update jobs', async (status, said, old, fresh) => {
  const files = await setUp({ app: 'upkeep' });
  function saidOf(text: string) {
    const tree = new FolderTree(folderWith({ [UPDATES]: text }));
    return checkUpdateJobs(usesIn(readWorkflows(tree).workflows), tree, undefined);
  }
  expect(saidOf(files[UPDATES])).toEqual([]);
  expect(saidOf(files[UPDATES].replace(old, () => fresh))).toContainEqual(
    expect.objectContaining({ status, text: expect.stringMatching(said) }),
  );
});

test('checks that the update job can use Nix', async () => {
  const files = await setUp();
  const without = (line: RegExp) => examine({ ...files, [UPDATES]: files[UPDATES].replace(line, '') });
  expect((await without(/.*access-tokens.*\n/)).faults).toEqual(matching(/refuses to start.*sed/));
  expect((await without(/.*install-nix.*\n/)).warnings).toEqual(matching(/does not install Nix/));
  const { 'default.nix': entry, ...flake } = { ...files, 'flake.nix': '{ }' };
  expect((await examine(flake)).warnings).toEqual(matching(/no default.nix.*sources.nix.entry/));
  const named = {
    ...flake,
    'nix/all.nix': entry,
    [CONFIG]: `${files[CONFIG]}sources: { nix: { entry: nix/all.nix } }`,
  };
  expect((await examine(named)).warnings).toEqual([]);
});

test('a team in an owners file needs an App that may read it', async () => {
  expect((await examine(await setUp({}, OWNED))).faults).toEqual(matching(/example\/helpers.*cannot merge.*--app/));
  const pinging = await setUp({}, { ...PROJECT, CODEOWNERS: '/ci/ @example/helpers' });
  expect(await examine(pinging)).toMatchObject({ faults: [], warnings: matching(/cannot ask their members/) });

  const files = await setUp({ app: 'upkeep' }, OWNED);
  const { env } = await hosted(files, { token: 'app' });
  expect((await examine(files, env)).faults).toEqual([]);
  const narrowed = { ...files, [MAIN]: files[MAIN].replace(/.*permission-members.*\n/, '') };
  expect((await examine(narrowed)).faults).toEqual(matching(/lacks members: read/));
  const mistyped = { ...files, CODEOWNERS: '/services/mail/ @example/typo @other/helpers' };
  expect((await examine(mistyped, env)).faults).toEqual(matching(/typo does not exist/, /not a team of example/));
});

test('roster keys without a roster workflow are pointed out', async () => {
  const files = await setUp({ app: 'upkeep' });
  files[CONFIG] += 'roster: { sync: { enabled: true } }';
  expect((await examine(files)).warnings).toEqual(matching(/No workflow syncs/));
});

test.each(['.github/upkeep.yaml', '.github/Upkeep.yml', 'upkeep.yml', '.upkeep.yaml'])('spots %s', async (path) => {
  const { [CONFIG]: config, ...files } = await setUp();
  expect((await examine({ ...files, [path]: config })).faults).toEqual([
    expect.stringContaining(`${path} is not read`),
  ]);
  expect(await examine({ ...files, [CONFIG]: config, [path]: '' })).toMatchObject({
    faults: [],
    warnings: [expect.stringContaining(`${path} is not read`)],
  });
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
