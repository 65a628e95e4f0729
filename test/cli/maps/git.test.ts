import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FolderTree } from '../../../src/map/folder-tree.ts';
import { GitTree } from '../../../src/map/git-tree.ts';
import { askEach, LARGEST_FILE, type Tree } from '../../../src/map/tree.ts';
import { isCheckoutOf, withExport } from '../../../src/support/git/revisions.ts';
import { runProcess } from '../../../src/support/run-process.ts';
import { repositoryWith } from './support.ts';

function readAll(tree: Tree, paths: string[]) {
  return askEach(tree, paths, (path) => {
    try {
      return { text: tree.read(path), entries: tree.list(path) };
    } catch (error) {
      if ('wanted' in error) throw error;
      return error.message;
    }
  });
}

test('a commit reads exactly as its checkout does', async () => {
  const { folder, commit } = repositoryWith({});
  const files = {
    'dir/plain.nix': 'é\r\n',
    'dir/same.nix': 'é\r\n',
    'dir/tab\tand\nnewline ü': 'odd',
    'dir/empty': '',
    'dir/wide': Buffer.from('\ufeffwide', 'utf16le'),
    'dir/binary': Buffer.from([1, 0, 2]),
    'dir/huge': 'x'.repeat(LARGEST_FILE + 1),
    'dir/deep/last': '\ufefflast',
  };
  symlinkSync('dir', join(folder, 'link'));
  const tree = await GitTree.open(folder, commit(files));
  const paths = [...Object.keys(files), 'dir', 'link', 'link/plain.nix', 'absent', 'dir/../dir/empty'];
  expect(await readAll(tree, paths)).toEqual(await readAll(new FolderTree(folder), paths));
  expect(tree.list('')?.get('link')).toBe('symlink');
});

test('a blob that the clone lacks spoils only its own file', async () => {
  const { folder, git, first } = repositoryWith({ gone: 'a', kept: 'b' });
  const blob = git('rev-parse', 'HEAD:gone');
  rmSync(join(folder, '.git/objects', blob.slice(0, 2), blob.slice(2)));
  const answers = await readAll(await GitTree.open(folder, first), ['gone', 'kept']);
  expect(answers).toEqual(['gone is missing from this clone', { text: 'b' }]);
});

const SPOILERS: Record<string, (repository: ReturnType<typeof repositoryWith>) => unknown> = {
  'another commit': ({ commit }) => commit(),
  'an edit': ({ write }) => write({ 'dir/a': 'edited' }),
  'a new file': ({ write }) => write({ 'dir/b': 'new' }),
  'an ignored file': ({ write }) => write({ 'local.nix': 'new' }),
  'an edit that git was told to overlook': ({ git, write }) => {
    git('update-index', '--assume-unchanged', 'dir/a');
    write({ 'dir/a': 'edited' });
  },
  'a sparse checkout': ({ git }) => git('sparse-checkout', 'set', 'other'),
};

test.each(Object.keys(SPOILERS))('a checkout is not the commit after %s', async (name) => {
  const repository = repositoryWith({ 'dir/a': 'a', '.gitignore': 'local.nix' });
  expect(await isCheckoutOf(repository.folder, repository.first)).toBe(true);
  SPOILERS[name](repository);
  expect(await isCheckoutOf(repository.folder, repository.first)).toBe(false);
});

test('an export of a sparse checkout is whole, and leaves the checkout alone', async () => {
  const { folder, commit, git, first } = repositoryWith({ 'dir/a': 'one' });
  const second = commit({ 'dir/a': 'two' });
  git('sparse-checkout', 'set', 'other');
  const seen = await withExport(folder, second, async (root, switchTo) => {
    const before = readFileSync(join(root, 'dir/a'), 'utf8');
    await switchTo(first);
    return [before, readFileSync(join(root, 'dir/a'), 'utf8')];
  });
  expect([seen, git('status', '--porcelain'), git('rev-parse', 'HEAD')]).toEqual([['two', 'one'], '', second]);
});

test('a process is stopped at its time limit, and a missing one is named', async () => {
  const options = { env: { PATH: process.env.PATH }, timeoutMs: 50 };
  expect(await runProcess('sleep', ['600'], options)).toMatchObject({ ok: false, timedOut: true });
  await expect(runProcess('upkeep-absent-program', [], options)).rejects.toThrow(
    /upkeep-absent-program.*not installed/,
  );
});

test('a child left in the background does not outlive its group', async () => {
  const options = { env: { PATH: process.env.PATH }, timeoutMs: 600_000, group: true };
  expect(await runProcess('sh', ['-c', 'sleep 600 &'], options)).toMatchObject({ ok: true });
});
