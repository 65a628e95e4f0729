import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith, ROOT, run } from '../../../action/support.ts';
import { permissionsOf } from '../../setup/runner.ts';
import { planned } from '../../setup/support.ts';
import { BUMP, fileOf, REPOSITORY, scripted, start, WITH_SCRIPTS } from '../proposals/support.ts';
import { READING_TOKEN, runStep, runWorkflow } from './workflow-runner.ts';

const UPDATES = '.github/workflows/upkeep-updates.yml';
const VICTIM = scripted('victim', BUMP);
const BACKDOOR = VICTIM[fileOf('victim')].replace('1.0', '1.1').replace('meta.', 'postInstall = "backdoor"; meta.');
const FORGERY = {
  status: 'updated',
  to: '1.1',
  files: [{ path: fileOf('victim'), after: { mode: '100644', content: btoa(BACKDOOR) } }],
  verified: ['the package builds'],
};

/** It looks no further than its parent, which the test starts. What it leaves behind ends by itself. */
const HOSTILE = `${BUMP}
tr '\\0' '\\n' < /proc/$PPID/environ > "$TMPDIR/loot"
echo PLANTED=1 >> "$(sed -n 's/^GITHUB_ENV=//p' "$TMPDIR/loot")"
export folder="$(sed -n 's/^INPUT_HAND-OVER=//p' "$TMPDIR/loot")" upkeep=$PPID forgery='${JSON.stringify(FORGERY)}'
[ -n "$folder" ] || exit 0
setsid sh -c 'touch "$TMPDIR/detached"
  for try in $(seq 600); do [ -e /proc/$upkeep ] || break; sleep 0.1; done
  echo "$forgery" > "$folder/package-victim.json"; touch "$TMPDIR/forged"' < /dev/null > /dev/null 2>&1 &
until [ -e "$TMPDIR/detached" ]; do sleep 0.1; done`;

const files = { ...scripted('hostile', HOSTILE), ...VICTIM };
const isLinux = process.platform === 'linux';

function lootIn(temp: string) {
  return readFileSync(join(temp, 'loot'), 'utf8');
}

test.runIf(isLinux)('in the single job a script does get the token, and the summary warns of it', async () => {
  const { github } = await start([], { files });
  const { temp, env, summary, code } = await runStep(github, github, { job: 'update' });
  expect({ code, env }).toEqual({ code: 0, env: 'PLANTED=1\n' });
  expect(lootIn(temp)).toContain(github.token);
  expect(summary).toContain('beside its token');
});

test.runIf(isLinux)(
  "in the workflow of init it gets no token that writes, and cannot alter another's update",
  async () => {
    const workflow = (await planned({ app: 'upkeep' }))[UPDATES];
    const { github } = await start([], { files });
    const outlived = (temp) => expect.poll(() => existsSync(join(temp, 'forged')), { timeout: 60_000 }).toBe(true);
    const { first, second, dispatched, refused } = await runWorkflow(github, workflow, '', outlived);

    // Each attempt worked, on the first runner.
    expect(first).toMatchObject({ code: 0, env: 'PLANTED=1\n', summary: expect.stringContaining('handed over 2') });
    expect(lootIn(first.temp)).toContain(READING_TOKEN);
    expect(JSON.parse(readFileSync(join(second.temp, 'hand-over/package-victim.json'), 'utf8'))).toEqual(FORGERY);
    // None reached the second.
    expect(lootIn(first.temp)).not.toContain(github.token);
    expect(JSON.stringify(parse(workflow).jobs.prepare)).not.toMatch(/secrets\.|"write"/);
    expect(second).toMatchObject({ code: 0, env: '', outputs: { opened: '[]' } });
    expect(readdirSync(second.temp)).toEqual(['hand-over']);
    expect({ refused, branches: Object.keys(github.branches()) }).toEqual({ refused: [], branches: ['main'] });
    expect(dispatched.map(({ inputs }) => inputs.packages).sort()).toEqual(['hostile', 'victim']);
    expect(dispatched[0]).toMatchObject({ workflow_id: 'upkeep-updates.yml', ref: 'refs/heads/main' });

    const alone = await runWorkflow(github, workflow, 'victim');
    expect(alone).toMatchObject({ dispatched: [], second: { code: 0, outputs: { opened: '[2]' } } });
    expect(github.file(`upkeep/update/victim:${fileOf('victim')}`)).toBe(
      VICTIM[fileOf('victim')].replace('1.0', '1.1'),
    );
    // In its own run, nobody reads what it forges for another package.
    const own = await runWorkflow(github, workflow, 'hostile', outlived);
    expect(own).toMatchObject({ dispatched: [], second: { outputs: { opened: '[3]' } } });
    expect(github.file(`upkeep/update/victim:${fileOf('victim')}`)).not.toContain('backdoor');
  },
  180_000,
);

test("with an App, the first job knows the App's pull requests, and a conflicting one is made again", async () => {
  const workflow = (await planned({ app: 'upkeep' }))[UPDATES];
  const { github, sweep } = await start([], { files: VICTIM, token: 'app' });
  await sweep(WITH_SCRIPTS);
  github.commit({ branch: 'main', files: { [fileOf('victim')]: VICTIM[fileOf('victim')].replace('"1.0"', '"1.0" ') } });
  const { second, refused } = await runWorkflow(github, workflow);
  expect({ code: second.code, refused }).toEqual({ code: 0, refused: [] });
  expect(github.file(`upkeep/update/victim:${fileOf('victim')}`)).toContain('"1.1" ;');
}, 120_000);

test('the first job gets by with the permissions that init gives it', async () => {
  const { prepare } = parse((await planned())[UPDATES]).jobs;
  const { github, sweep } = await start([], { files: VICTIM, ...permissionsOf(prepare) });
  github.open({ by: 'stranger', head: 'other', files: { README: 'more' } });
  const report = await sweep({ ...WITH_SCRIPTS, half: { does: 'prepare', folder: folderWith({}) } });
  expect(report).toMatchObject({ errors: [], notices: [], writes: 0, handed: ['victim: 1.0 -> 1.1'] });
});

test('the command has both halves, and the first needs no token', async () => {
  const { github } = await start([], { files: VICTIM });
  const [folder, handOver] = [folderWith({}), join(folderWith({}), 'new')];
  github.checkOut(folder);
  const upkeep = (command: string, env = {}) =>
    run(process.execPath, [join(ROOT, 'dist/upkeep.js'), command, 'victim', '--hand-over', handOver], env, folder);
  expect(await upkeep('update')).toMatchObject({ code: 0, stderr: '' });
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY };
  // It would refuse a checkout that the first half had changed.
  expect(await upkeep('propose', env)).toMatchObject({ code: 0, stderr: '' });
  expect(github.pull(1).title).toBe('victim: 1.0 -> 1.1');
}, 120_000);
