import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FILES, HELLO, REPOSITORY, recipe, withCommand, withUpdate } from '../action/small-repository.ts';
import { folderWith, ROOT, readProjectFile, run } from '../action/support.ts';

const manifest = JSON.parse(readProjectFile('package.json'));
const BIN = join(ROOT, manifest.bin.upkeep);

function upkeep(args: string[], env = {}, cwd = ROOT) {
  return run(BIN, args, env, cwd);
}

function reaching(github) {
  return { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: REPOSITORY };
}

describe('usage', () => {
  test('--version and --help succeed', async () => {
    expect(await upkeep(['--version'])).toMatchObject({ code: 0, stdout: `${manifest.version}\n` });
    expect(await upkeep(['--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('explain') });
  });

  test.each([
    [[], /Usage/],
    [['mapp'], /Did you mean map/],
    [['map', '--jsno'], /unknown option/],
    [['map', '--json', '--repo', 'absent'], /absent: no such folder/],
    [['map', '--repo', 'package.json'], /no such folder/],
    [['simulate', 'absent.yml'], /absent\.yml/],
    [['explain', '1e3'], /pull request number/],
    [['explain', '99999999999'], /pull request number/],
    [['sweep'], /--repository/],
    [['sweep', '--shard', '3/2'], /i from 1 to n/],
    [['sweep', '--repository', 'nameless'], /owner\/name/],
    [['sweep', '--repository', REPOSITORY], /GITHUB_TOKEN/],
  ])('%j exits 2', async (args, cause) => {
    expect(await upkeep(args)).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(cause) });
  });
});

describe('map', () => {
  test('reads the current folder, as JSON or as a table', async () => {
    const folder = folderWith(FILES);
    expect(JSON.parse((await upkeep(['map', '--json'], {}, folder)).stdout)).toEqual({
      packages: {
        hello: {
          maintainers: [11],
          complete: true,
          version: '1.0',
          path: 'pkgs/by-name/he/hello',
          githubLogins: ['keeper'],
        },
      },
    });
    expect((await upkeep(['map'], {}, folder)).stdout).toMatch(/^hello +1\.0 +keeper$/m);
  });

  test("follows the folder's configuration", async () => {
    const config = 'layout: { packages: [recipes/*] }';
    const folder = folderWith({ ...FILES, '.github/upkeep.yml': config, 'recipes/other/package.nix': recipe('2') });
    const { stdout } = await upkeep(['map', '--json', '--repo', folder]);
    expect(Object.keys(JSON.parse(stdout).packages)).toEqual(['other']);
  });

  test('exits 2 on a bad configuration', async () => {
    const result = await upkeep(['map', '--json', '--repo', folderWith({ '.github/upkeep.yml': 'layuot: {}' })]);
    expect(result).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(/upkeep\.yml:1.*layout/) });
  });

  test('says where it looked when it finds nothing', async () => {
    const result = await upkeep(['map', '--json', '--repo', folderWith({})]);
    expect(result).toEqual({ code: 0, stdout: '{"packages":{}}\n', stderr: expect.stringContaining('pkgs/by-name') });
  });

  test('sends no control character to the terminal, yet keeps it in the JSON value', async () => {
    const version = '1\u001b[2J\u009b\u202e';
    const folder = folderWith({ ...FILES, [HELLO]: recipe(version) });
    const [table, json] = await Promise.all([upkeep(['map'], {}, folder), upkeep(['map', '--json'], {}, folder)]);
    expect(table.stdout + json.stdout).toMatch(/^[ -~\n]+$/);
    expect(JSON.parse(json.stdout).packages.hello.version).toBe(version);
  });

  test('output larger than a pipe arrives whole, and a reader may leave early', async () => {
    const version = '1'.repeat(400_000);
    const folder = folderWith({ ...FILES, [HELLO]: recipe(version) });
    const slow = await run('sh', ['-c', '"$0" map --json | (sleep 1; cat)', BIN], {}, folder);
    expect(JSON.parse(slow.stdout).packages.hello.version).toHaveLength(version.length);
    expect(await run('sh', ['-c', '"$0" map | head -c 7', BIN], {}, folder)).toMatchObject({ stderr: '' });
  });
});

test('simulate plays the demo', async () => {
  const { code, stdout } = await upkeep(['simulate', 'examples/demo.yml', '--json']);
  expect(JSON.parse(stdout).cases[0]).toMatchObject({ passed: true, pulls: [{ state: 'merged' }] });
  expect(code).toBe(0);
});

describe('sweep', () => {
  test('only describes in a dry run, and otherwise merges', async () => {
    const github = await withCommand();
    expect((await upkeep(['sweep', '--dry-run'], reaching(github))).stdout).toContain('#1: would merge');
    expect(github.takeCounts().writes).toBe(0);
    const env = { GITHUB_API_URL: github.url, GH_TOKEN: github.token };
    const { code, stdout } = await upkeep(['sweep', '--json', '--repository', REPOSITORY], env);
    expect(JSON.parse(stdout).pulls).toMatchObject([{ number: 1, outcome: 'merged' }]);
    expect([code, github.pulls()[0].state]).toEqual([0, 'merged']);
  });

  test('takes only its shard', async () => {
    const github = await withUpdate();
    github.advance(20 * 24 * 3_600_000);
    expect((await upkeep(['sweep', '--shard', '1/2'], reaching(github))).stdout).toContain('0 pull requests');
    expect((await upkeep(['sweep', '--all', '--shard', '2/2'], reaching(github))).stdout).toContain('#1: ask keeper');
  });

  test('exits 2 on a bad configuration and 1 on a refused token', async () => {
    const github = await withCommand({ files: { '.github/upkeep.yml': 'mrege: {}' } });
    expect((await upkeep(['sweep'], reaching(github))).code).toBe(2);
    expect(github.takeCounts().writes).toBe(1);
    expect(github.pull(1)).toMatchObject({ state: 'open', comments: [expect.stringContaining('mrege')] });
    const refused = await upkeep(['sweep'], { ...reaching(github), GITHUB_TOKEN: 'wrong' });
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('401') });
    expect(github.takeCounts().writes).toBe(0);
  });
});

describe('explain', () => {
  test('gives every decision with its reason and writes nothing', async () => {
    const github = await withUpdate();
    const { code, stdout } = await upkeep(['explain', '#1'], reaching(github));
    const [{ decisions }] = JSON.parse((await upkeep(['explain', '1', '--json'], reaching(github))).stdout).pulls;
    expect(new Set(decisions.map(({ topic }) => topic))).toEqual(new Set(['merge', 'review', 'label']));
    for (const { subject, reason } of decisions) expect(stdout).toContain(`${subject}: ${reason}`);
    expect([code, github.takeCounts().writes]).toEqual([0, 0]);
  });

  test('exits 1 for a pull request that does not exist', async () => {
    const result = await upkeep(['explain', '99'], reaching(await withUpdate()));
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('#99') });
  });
});
