import { describe, expect, it } from 'vitest';
import { runGit } from '../../src/simulator/github/git/real-git.ts';
import { type FileChanges, RefusedAct, type SimulatedGitHub } from '../../src/simulator/github/index.ts';
import { SeededRandom } from '../nix/language/seeded-random.ts';
import { start, temporaryFolder } from './github-harness.ts';

const SEEDS = Number(process.env.LANDING_SEEDS ?? 40);
const METHODS = ['merge', 'squash', 'rebase'] as const;
const BRANCHES = ['main', 'topic', 'side', 'other'];
const linesOf = (name: string) => Array.from({ length: 16 }, (_, line) => `${name} has line ${line}\n`).join('');
const ORIGIN = Object.fromEntries(['d/a', 'd/b', 'e/c', 'e/d', 'f', 'g'].map((path) => [path, linesOf(path)]));

/** Branches that edit, rename, undo and repeat each other's changes, and merge each other in any direction. */
function tangle(github: SimulatedGitHub, seed: number): void {
  const random = new SeededRandom(seed);
  const made: FileChanges[] = [];
  for (let step = 0; step < 14; step++) {
    const branch = step < 4 ? (BRANCHES[step] as string) : random.pick([...BRANCHES, 'topic']);
    const paths = [...github.tree(branch).keys()];
    const path = random.pick(paths);
    const text = github.file(`${branch}:${path}`) ?? '';
    const edited = { [path]: text.replace(new RegExp(`line ${random.pick([1, 8, 14])}\\b.*`), `$& ${step}`) };
    const commit = (change: object) => github.commit({ branch, message: `Step ${step}`, ...change });
    const merges = random.pick(BRANCHES.filter((name) => name !== branch));
    const edit = () => made.push(edited) && commit({ files: edited });
    const cross = () => {
      const before = github.branches()[branch];
      commit({ merges });
      github.commit({ branch: merges, merges: before });
    };
    const folder = paths.filter((each) => each.startsWith('d/'));
    const moves = [
      cross,
      cross,
      () => commit({ merges }),
      () => commit({ merges, files: { [path]: ORIGIN[path] ?? `${text}more\n` } }),
      () => edit() && commit({ files: { [path]: text } }),
      () => commit({ files: random.pick([...made, {}]) }),
      () =>
        commit({ files: random.pick([{ [path]: null }, { [path]: { executable: text } }, { 'd/new': `${step}\n` }]) }),
      () => commit({ renames: { [path]: `moved/${step}` } }),
      () => commit({ renames: Object.fromEntries(folder.map((each) => [each, `h${each}`])) }),
      edit,
    ];
    try {
      (step < 4 ? edit : random.pick(moves))();
    } catch (error) {
      if (!(error instanceof RefusedAct)) throw error;
    }
  }
  github.commit({ branch: 'topic', files: { last: 'last\n' } });
}

/** The files that git's own commands land; undefined on a conflict. */
function realLanding(folder: string, method: string, base: string, head: string) {
  const settings = ['user.name=t', 'user.email=t@example.invalid', 'merge.directoryRenames=false'];
  const git = (...args: string[]) => runGit(folder, [...settings.flatMap((each) => ['-c', each]), ...args], [0, 1]);
  git('reset', '--hard', base);
  // GitHub offers no method for a pull request that conflicts.
  if (git('merge', method === 'squash' ? '--squash' : '--no-ff', '--no-commit', head).status !== 0) return undefined;
  if (method === 'rebase') {
    git('reset', '--hard', head);
    if (git('rebase', '--no-keep-empty', '--force-rebase', base).status !== 0) return undefined;
  }
  const entries = git('ls-files', '--stage')
    .stdout.toString()
    .matchAll(/(.+) 0\t(.+)/g);
  return new Map([...entries].map(([, leaf, path]) => [path, leaf]));
}

describe('a pull request', () => {
  it('lands what real git would, by each method, directly and through the queue', {
    timeout: 20_000 * SEEDS,
  }, async () => {
    const seen = new Set<string>();
    for (let seed = 1; seed <= SEEDS; seed++) {
      const folder = temporaryFolder();
      const landed = [];
      for (const method of METHODS) {
        const mergeQueue = seed % 2 === 0;
        const branches = { main: ORIGIN, topic: 'main', side: 'main', other: 'main' };
        const { github, land } = await start({ branches, mergeQueue, queueMethod: method });
        tangle(github, seed);
        const { main: base = '', topic: head = '' } = github.branches();
        if (method === 'merge') for (const branch of ['main', 'topic']) github.checkOut(folder, branch);
        github.open({ by: 'writer', head: 'topic' });
        await land(mergeQueue ? 'enqueue' : 'merge', 1, mergeQueue ? {} : { mergeMethod: method.toUpperCase() });
        github.settle();
        const tree = github.pull(1).state === 'merged' ? github.tree('main') : undefined;
        expect(tree, `seed ${seed}, ${method}`).toEqual(realLanding(folder, method, base, head));
        landed.push(tree && JSON.stringify([...tree]));
        const bases = runGit(folder, ['merge-base', '--all', base, head]).stdout.toString().trim().split('\n');
        seen.add(`${method} ${tree ? 'lands' : 'conflicts'}`);
        if (tree && bases.length > 1) seen.add(`${method} lands with several bases`);
      }
      if (landed[2] && landed[2] !== landed[0]) seen.add('a rebase differs from a merge');
    }
    const kinds = ['lands', 'conflicts', 'lands with several bases'];
    const wanted = METHODS.flatMap((method) => kinds.map((kind) => `${method} ${kind}`));
    expect(seen).toEqual(new Set([...wanted, 'a rebase differs from a merge']));
  });
});
