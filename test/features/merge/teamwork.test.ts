import { afterEach, expect, test } from 'vitest';
import { runBot } from '../../../src/jobs/run.ts';
import { type SimulatedGitHub, startGitHub } from '../../../src/simulator/github/index.ts';
import { APPLE, BERRY, CHECK, NEW_NEWS, REPOSITORY, worldFor } from './model/world.ts';

// What the wider rights cost, and how `explain` shows them. Their limits are in test/scenarios/teams/.

const FIX = { [`${APPLE}/fix.patch`]: 'fix' };
const WITH_COMPANIONS = { ...FIX, 'tests/apple/test.nix': '{ }', [NEW_NEWS]: 'News.' };
let github: SimulatedGitHub;
afterEach(() => github.close());

function run(trigger = { kind: 'pull', number: 1 }) {
  github.advance(60_000);
  return runBot({ apiUrl: github.url, token: github.token, repository: REPOSITORY, trigger });
}

function updateBranch(force = false) {
  github.commit({ branch: 'master', files: { 'lib/news': `${github.now().getTime()}` } });
  github.push(1, { by: 'keeper', invited: true, merges: 'master', force });
}

const STEPS = {
  committer: () => github.review(1, { by: 'committer', state: 'approve' }),
  cokeeper: () => github.review(1, { by: 'cokeeper', state: 'approve' }),
  update: () => updateBranch(),
  rebase: () => updateBranch(true),
};

async function start(preset: boolean, teamwork: boolean, author: string, files: object, steps: string[]) {
  github = await startGitHub(
    worldFor({ preset, teamwork, triage: true, queue: false, autoMerge: false, method: 'merge' }),
  );
  github.open({ by: author, title: 'apple: fix', files, fork: true });
  for (const step of steps) {
    github.advance(60_000);
    STEPS[step]();
  }
  github.checks(1, { [CHECK]: 'success' });
  return run();
}

const COMMANDS = [
  ['every key off', 10, 'r-ryantm', FIX, []],
  ['no need of the keys', 10, 'r-ryantm', FIX, []],
  ['joint consent', 14, 'r-ryantm', { ...FIX, [`${BERRY}/fix.patch`]: 'fix' }, ['cokeeper']],
  ['companions', 14, 'r-ryantm', WITH_COMPANIONS, []],
  ['a peer', 14, 'stranger', FIX, ['cokeeper']],
  ['five updates of the branch', 14, 'stranger', FIX, ['committer', ...Array(5).fill('update')]],
  ['ten rebases', 14, 'stranger', FIX, ['committer', ...Array(10).fill('rebase')]],
  ['rebases between updates', 14, 'stranger', FIX, ['committer', ...Array(4).fill(['update', 'rebase']).flat()]],
  ['kept trust', 14, 'r-ryantm', FIX, ['update']],
  ['all at once', 14, 'stranger', { ...WITH_COMPANIONS, [`${BERRY}/fix.patch`]: 'fix' }, ['cokeeper', 'update']],
];

test.each([false, true].flatMap((preset) => COMMANDS.map((row) => [preset, ...row])))(
  'a command (preset: %s) with %s costs at most %i requests',
  async (preset, name, most, author, files, steps) => {
    await start(preset, name !== 'every key off', author, files, steps);
    github.dropEvents();
    github.takeCounts();
    github.advance(60_000);
    github.comment(1, { by: 'keeper', body: preset ? '@NixOS/nixpkgs-merge-bot merge' : '/merge' });
    await run({ kind: 'event', ...github.takeEvents()[0] });
    const { reads, writes } = github.takeCounts();
    expect(github.pull(1).state).toBe('merged');
    expect(reads + writes).toBeLessThanOrEqual(most);
  },
);

test('the explanation names each right that a merge would rest on', async () => {
  const files = { ...WITH_COMPANIONS, [`${BERRY}/fix.patch`]: 'fix' };
  const { pulls } = await start(false, true, 'stranger', files, ['cokeeper', 'update']);
  const reasons = pulls[0].decisions.map(({ reason }) => reason).join('\n');
  expect(reasons).toContain('what may change with a package: `news/new.md`, `tests/apple/test.nix`');
  expect(reasons).toContain('`cokeeper` approved an earlier commit with the same change');
  expect(reasons).toContain('Each package has a maintainer who agrees: `cokeeper`');
  expect(reasons).toContain("with its companion files, on another maintainer's approval, as it is the same change");
});
