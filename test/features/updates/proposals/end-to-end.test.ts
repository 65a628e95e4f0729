import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, ROOT, run } from '../../../action/support.ts';
import { hasNix, NO_NIX } from '../../../nix/language/real-nix.ts';
import { hasEnded, world as nixWorld } from '../work-tree/fixture.ts';
import { BUMP, fileOf, REPOSITORY, recipe, scripted, start } from './support.ts';

function checkOut(github, branch = 'main') {
  const folder = folderWith({});
  github.checkOut(folder, branch);
  return folder;
}

function propose(github, folder: string, args: string[] = [], more = {}) {
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY, ...more };
  return run(process.execPath, [join(ROOT, 'dist/upkeep.js'), 'propose', ...args], env, folder);
}

async function runJob(github, inputs = {}, env = {}) {
  const folder = folderWith({ output: '', summary: '' });
  const given = Object.entries({ token: github.token, job: 'update', ...inputs });
  const result = await run(process.execPath, [join(ROOT, 'dist/action.js')], {
    ...Object.fromEntries(given.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, value])),
    GITHUB_API_URL: github.url,
    GITHUB_REPOSITORY: REPOSITORY,
    GITHUB_WORKSPACE: checkOut(github),
    GITHUB_OUTPUT: join(folder, 'output'),
    GITHUB_STEP_SUMMARY: join(folder, 'summary'),
    ...env,
  });
  const written = readFileSync(join(folder, 'output'), 'utf8').matchAll(/^(.+)<<(.+)\n(.*)\n\2$/gm);
  return { ...result, outputs: Object.fromEntries([...written].map(([, name, , value]) => [name, value])) };
}

test('a release is proposed, Nix builds it, its maintainer approves, it merges, and no more happens', async ({
  skip,
}) => {
  skip(!hasNix, NO_NIX);
  const tags = ['v1.0'];
  const { env, read } = await nixWorld({}, { verify: 'build' }, tags);
  const files = {
    'default.nix': read('default.nix'),
    '.github/upkeep.yml': read('.github/upkeep.yml'),
    [fileOf('hello')]: recipe('hello', '1.0', 'buildCommand = "cp $src/README $out";'),
  };
  const { github, approve, dashboard } = await start([], { files, token: 'workflow' });
  const build = (branch) => run('nix-build', ['--no-out-link', '-A', 'hello'], env, checkOut(github, branch));
  expect(await runJob(github, {}, env)).toMatchObject({ code: 0, outputs: { changes: '0' } });
  // The hash of 1.0 is made up, which shows that Nix does check it.
  expect((await build('main')).stderr).toContain('hash mismatch');

  tags.push('v1.1');
  expect(await runJob(github, {}, env)).toMatchObject({ code: 0, outputs: { opened: '[1]', finished: 'true' } });
  expect(github.pull(1)).toMatchObject({
    title: 'hello: 1.0 -> 1.1',
    reviewers: ['keeper'],
    body: expect.stringContaining('the package builds'),
  });
  const built = await build(github.pull(1).branch);
  expect(readFileSync(built.stdout.trim(), 'utf8')).toContain('v1.1.tar.gz');

  await approve(1);
  expect(github.pull(1).state).toBe('merged');
  expect((await build('main')).stdout).toBe(built.stdout);
  expect(await runJob(github, {}, env)).toMatchObject({ code: 0, outputs: { opened: '[]' } });
  expect(Object.keys(github.branches())).toEqual(['main']);
  expect(dashboard().body).toContain('Everything is up to date');
  github.takeCounts();
  await runJob(github, {}, env);
  expect(github.takeCounts().writes).toBe(0);
}, 120_000);

test.each([
  [{ maintainers: 'Other' }, ['bravo']],
  [{ teams: 'crew' }, ['charlie']],
  [{ paths: 'pkgs/by-name/{al,br}/*\n  \npkgs/by-name/de' }, ['alpha', 'bravo', 'delta']],
  [{ packages: 'alpha, delta', teams: 'crew' }, ['alpha', 'charlie', 'delta']],
  [{ packages: '', maintainers: '', teams: '', paths: '' }, ['alpha', 'bravo', 'charlie', 'delta']],
])('the job selects by %j', async (inputs, names) => {
  const files = {
    ...Object.assign({}, ...['alpha', 'bravo', 'charlie', 'delta'].map((name) => scripted(name, BUMP))),
    'maintainers/maintainer-list.nix':
      '{ keeper = { github = "keeper"; githubId = 11; }; other = { github = "stranger"; githubId = 13; }; }',
    'maintainers/team-list.nix': '{ lib }: { crew = { members = [ lib.maintainers.keeper ]; shortName = "crew"; }; }',
  };
  files[fileOf('bravo')] = files[fileOf('bravo')].replace('.keeper', '.other');
  files[fileOf('charlie')] = files[fileOf('charlie')].replace(/meta.*/, 'meta.teams = [ lib.teams.crew ];');
  const { github } = await start([], { files });
  const { code, stdout } = await runJob(github, { ...inputs, 'dry-run': 'true' });
  const proposed = [...stdout.matchAll(/would open "(\w+):/g)].map(([, name]) => name).sort();
  expect({ code, proposed }).toEqual({ code: 0, proposed: names });
});

describe('with update scripts', () => {
  const files = { ...scripted('hello', `${BUMP}; env > seen`), ...scripted('noisy', 'echo "::error::no"; exit 1') };

  test('the job takes packages and shards, keeps its token, and does not fail with an update', async () => {
    const { github } = await start([], { files });
    expect(await runJob(github, { packages: 'hello', shard: '1/1' })).toMatchObject({
      code: 0,
      outputs: { opened: '[1]' },
    });
    const seen = github.file(`upkeep/update/hello:${fileOf('hello', 'seen')}`);
    expect(seen).toContain('UPDATE_NIX_ATTR_PATH=hello');
    expect(seen).not.toContain(github.token);
    const { code, stdout } = await runJob(github);
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining('noisy 1.0: failed') });
    expect(stdout).not.toMatch(/^\s*::error/m);
  });

  test('the command has a dry run and JSON, leaves the checkout alone, and exits 1 after a failure', async () => {
    const { github } = await start([], { files });
    const folder = checkOut(github);
    // A checkout may be behind.
    github.commit({ branch: 'main', files: { README: 'later' } });
    expect(await propose(github, folder, ['hello', '--dry-run'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('hello: would open "hello: 1.0 -> 1.1" against main'),
    });
    expect(github.takeCounts().writes).toBe(0);
    const { code, stdout } = await propose(github, folder, ['--maintainer', 'keeper', '--json']);
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, opened: [1] });
    expect(github.file('upkeep/update/hello:README')).toBe('later');
    expect(execFileSync('git', ['status', '--porcelain'], { cwd: folder, encoding: 'utf8' })).toBe('');
  });

  test.each([
    ['nix.conf', 'access-tokens = github.com=TOKEN', true, 2],
    ['nix.custom.conf', 'access-tokens = github.com=ghs_another', true, 2],
    ['netrc', 'machine github.com password TOKEN', true, 2],
    ['nix.conf', 'cores = 1', true, 0],
    ['nix.conf', 'access-tokens = github.com=TOKEN', false, 0],
  ])("Nix's %s with %j, scripts being %s, gives exit code %d", async (name, text, scripts, code) => {
    const { github } = await start([], { files, config: { updates: { scripts } } });
    const NIX_CONF_DIR = folderWith({ [name]: text.replace('TOKEN', github.token) });
    const result = await propose(github, checkOut(github), ['hello', '--dry-run'], { NIX_CONF_DIR });
    const warned = scripts ? expect.stringMatching(/^note: .*beside its token.*\n$/) : '';
    const stderr = code ? expect.stringContaining(`${name} holds a GitHub token`) : warned;
    expect(result).toMatchObject({ code, stderr });
    expect(result.stderr).not.toContain(github.token);
  });

  test('a cancelled job ends its scripts', async () => {
    const script = 'sleep 600 & echo $! > "$TMPDIR/pid"; kill $PPID; wait';
    const { github } = await start([], { files: scripted('hello', script) });
    const TMPDIR = folderWith({});
    expect(await runJob(github, {}, { TMPDIR })).toMatchObject({ code: 143 });
    await expect.poll(() => hasEnded(readFileSync(join(TMPDIR, 'pid'), 'utf8')), { timeout: 60_000 }).toBe(true);
  });

  test('a checkout that is unfit is refused before anything runs', async () => {
    const { github } = await start([], { files, branches: { other: { README: 'unreviewed' } } });
    function changed(path, text) {
      const folder = checkOut(github);
      appendFileSync(join(folder, path), text);
      return folder;
    }
    const included = folderWith({ config: '[http "https://example.org/"]\nextraheader = AUTHORIZATION: basic eA==\n' });
    const cases = [
      [folderWith({}), 'not a git checkout'],
      [checkOut(github, 'other'), 'not on main'],
      [changed(fileOf('hello'), '# more'), 'uncommitted'],
      [
        changed('.git/config', '[http "https://example.org/"]\nextraheader = AUTHORIZATION: basic eA==\n'),
        'persist-credentials',
      ],
      [changed('.git/config', '[remote "origin"]\nurl = https://x:made-up@example.org/a/b\n'), 'holds a credential'],
      // As actions/checkout stores it, in a file of its own.
      [changed('.git/config', `[includeIf "gitdir:/"]\npath = ${included}/config\n`), 'holds a credential'],
    ];
    for (const [folder, said] of cases)
      expect(await propose(github, folder)).toMatchObject({ code: 2, stderr: expect.stringContaining(said) });
    expect(await propose(github, checkOut(github), ['helo'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('hello'),
    });
    expect(github.takeCounts().writes).toBe(0);
  });
});

test('the Action and the command propose a held version when it is asked for', async () => {
  const { read } = await nixWorld({}, {}, ['v1.0', 'v2026.1', 'v2026.2']);
  const { github, titles } = await start(['hello'], { files: { '.github/upkeep.yml': read('.github/upkeep.yml') } });
  expect(await runJob(github, { packages: 'hello', to: '2026.2' })).toMatchObject({ code: 0 });
  expect(titles()).toEqual(['hello: 1.0 -> 2026.2']);
  expect(await propose(github, checkOut(github), ['hello', '--to', '2026.1'])).toMatchObject({ code: 0 });
  expect(titles()).toEqual(['hello: 1.0 -> 2026.1']);
});
