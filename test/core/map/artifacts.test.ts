import { describe, expect, onTestFinished, test } from 'vitest';
import { parseComparison } from '../../../src/core/comparison/parse-comparison.ts';
import { runBot } from '../../../src/jobs/run.ts';
import { zipOf } from '../../../src/simulator/github/acts/zip.ts';
import { startGitHub } from '../../../src/simulator/github/index.ts';
import { at, FILES, recipe } from '../../cli/maps/support.ts';

const CONFIG = '{ comparison: { workflow: compare.yml, check: Eval Summary }, teams: { committers: owners } }';
const attrdiff = { added: [], changed: ['apple'], removed: [] };

function changedPaths(fields: object) {
  return { 'changed-paths.json': JSON.stringify({ attrdiff, ...fields }) };
}

function parse(files: Record<string, string>) {
  return parseComparison(new Map(Object.entries(files)));
}

function holding(labels: Record<string, boolean>) {
  return Object.keys(labels).filter((label) => labels[label]);
}

describe('parsing', () => {
  test.each([
    [0, ['0']],
    [1, ['1', '1-10']],
    [10, ['1-10']],
    [11, ['11-100']],
    [100, ['11-100']],
    [101, ['101-500']],
    [500, ['101-500']],
    [501, ['501-1000', '501+']],
    [1000, ['501-1000', '501+']],
    [1001, ['501+', '1001-2500']],
    [2500, ['501+', '1001-2500']],
    [2501, ['501+', '2501-5000']],
    [5000, ['501+', '2501-5000']],
    [5001, ['501+', '5001+']],
  ])('%i rebuilds, whatever labels are claimed', (linux, buckets) => {
    const labels = { security: true, '10.rebuild-darwin: 1': true };
    const read = parse(changedPaths({ labels, rebuildCountByKernel: { linux, darwin: 0 } }));
    expect(holding(read.labels)).toEqual([
      ...buckets.map((name) => `10.rebuild-linux: ${name}`),
      '10.rebuild-darwin: 0',
    ]);
  });

  test('a changed NixOS test counts as its rebuild', () => {
    const tests = { ...attrdiff, changed: ['nixosTests.simple-vm'] };
    const counts = { rebuildCountByKernel: { linux: 1, darwin: 0 } };
    expect(parse(changedPaths({ ...counts, attrdiff: tests })).rebuildsNixosTests).toBe(true);
    expect(parse(changedPaths(counts)).rebuildsNixosTests).toBe(false);
  });

  test('the old shape', () => {
    const read = parse({
      ...changedPaths({ labels: ['10.rebuild-nixos-tests'], rebuildsByKernel: { linux: ['apple', 'stdenv'] } }),
      'maintainers.json': '{"11": ["apple"]}',
      'owners.txt': 'keeper\r\nkeeper\n@everyone look\nexample/fruit\n',
    });
    expect(read).toMatchObject({
      rebuildCountByKernel: { linux: 2, darwin: 0 },
      rebuildsStdenv: { linux: true, darwin: false },
      rebuildsNixosTests: true,
      maintainers: new Map([[11, ['apple']]]),
      owners: ['keeper', 'example/fruit'],
    });
  });

  test.each([
    [{}, 'has no changed-paths.json'],
    [{ 'changed-paths.json': '{' }, 'is not JSON'],
    [changedPaths({}), 'at rebuildCountByKernel'],
    [changedPaths({ rebuildCountByKernel: {} }), 'at rebuildCountByKernel'],
    [changedPaths({ rebuildCountByKernel: {}, rebuildsByKernel: {} }), 'at rebuildCountByKernel'],
    [changedPaths({ rebuildCountByKernel: { darwin: 0, 'x86_64-linux': 900 } }), 'at rebuildCountByKernel'],
    [changedPaths({ rebuildCountByKernel: { linux: -1 } }), 'at rebuildCountByKernel.linux'],
    [{ ...changedPaths({ rebuildsByKernel: { linux: [] } }), 'teams.json': '{"x": []}' }, 'teams.json is malformed'],
  ])('%j is refused', (files, message) => {
    expect(() => parse(files)).toThrow(message);
  });
});

describe('in the bot', () => {
  const GOOD = changedPaths({ rebuildCountByKernel: { linux: 2, darwin: 0 } });

  async function start() {
    const github = await startGitHub({
      repository: 'example/packages',
      users: { Keeper: 11, committer: 14 },
      teams: { owners: { access: 'write', members: ['committer'] } },
      mergeQueue: false,
      branches: {
        main: { ...FILES, '.github/upkeep.yml': CONFIG, '.github/workflows/compare.yml': '' },
        stable: 'main',
      },
    });
    onTestFinished(() => github.close());
    github.open({ by: 'committer', files: { [at('apple')]: recipe('apple', '[ keeper ]', { version: '2' }) } });
    function upload(comparison: Record<string, string> | Buffer, step = {}, url?: string) {
      github.workflowRun(1, { workflow: 'compare.yml', event: 'pull_request', artifacts: { comparison }, ...step });
      github.status(1, { name: 'Eval Summary', result: 'success', url });
      github.advance(60_000);
    }
    async function sweep() {
      const access = { apiUrl: github.url, token: github.token, repository: 'example/packages' };
      github.takeCounts();
      const report = await runBot({ ...access, sleep: async () => {}, trigger: { kind: 'sweep', all: true } });
      const labels = github.pulls()[0].labels.filter((label) => label.includes('rebuild'));
      return { labels, report: JSON.stringify(report), reads: github.takeCounts().reads };
    }
    return { github, upload, sweep };
  }

  test('an artifact is fetched once, and a head without one costs nothing', async () => {
    const { upload, sweep } = await start();
    await sweep();
    const { reads } = await sweep();
    upload(GOOD);
    const first = await sweep();
    expect(first.labels).toEqual([expect.stringMatching(/darwin: 0$/), expect.stringMatching(/linux: 1-10$/)]);
    expect(first.reads).toBeGreaterThanOrEqual(reads + 3);
    expect((await sweep()).reads).toBe(reads);
  });

  const FOREIGN: Record<string, (world: Awaited<ReturnType<typeof start>>) => void> = {
    'another workflow': ({ upload }) => upload(GOOD, { workflow: 'other.yml' }),
    'another event': ({ upload }) => upload(GOOD, { event: 'pull_request_review' }),
    'another pull request': ({ upload }) => upload(GOOD, {}, 'https://example.org/actions/runs/1?pr=2'),
    'long ago': ({ upload }) => upload(GOOD, { expired: true }),
    'an earlier head': ({ github, upload }) => {
      upload(GOOD);
      github.push(1, { by: 'committer', files: { more: 'more' } });
      github.checks(1, { 'Eval Summary': 'success' });
    },
    'an earlier base': ({ github, upload }) => {
      upload(GOOD);
      github.retarget(1, { by: 'committer', base: 'stable' });
    },
  };

  test.each(Object.keys(FOREIGN))('one from %s is not believed', async (name) => {
    const world = await start();
    FOREIGN[name](world);
    const { labels, report } = await world.sweep();
    expect(labels).toEqual([]);
    expect(report).not.toContain('Could not');
  });

  test.each([
    ['no zip', () => Buffer.from('plain text'), 'cannot be used'],
    ['too large unpacked', () => zipOf({ ...GOOD, 'owners.txt': Buffer.alloc(65 * 2 ** 20) }), 'MiB'],
  ])('one that is %s is reported', async (_, archive, message) => {
    const { upload, sweep } = await start();
    upload(archive());
    expect(await sweep()).toMatchObject({ labels: [], report: expect.stringContaining(message) });
  });
});
