import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { git, gitRecords, tryGit } from './run-git.ts';

/** The full id of the commit that a person's text names, which can never be taken for an option. */
export async function resolveCommit(folder: string, revision: string): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(folder, [
    'rev-parse',
    '--verify',
    '-q',
    '--end-of-options',
    `${revision}^{commit}`,
  ]);
  const id = stdout.toString().trim();
  return ok && /^[0-9a-f]{40,64}$/.test(id) ? id : undefined;
}

/** True for the top of a checkout and for a bare repository, false for a folder somewhere inside one. */
export async function isRepositoryRoot(folder: string): Promise<boolean> {
  const { ok, stdout } = await tryGit(folder, ['rev-parse', '--show-prefix']);
  return ok && stdout.toString().trim() === '';
}

/** Both ends of a rename are listed. */
export function changedPaths(folder: string, from: string, to: string): Promise<string[]> {
  return gitRecords(folder, ['diff-tree', '-r', '-z', '--name-only', '--no-renames', from, to, '--']);
}

/** One file's unified diff. */
export function patchOf(folder: string, from: string, to: string, path: string): Promise<string> {
  return git(folder, ['--literal-pathspecs', 'diff-tree', '-p', '--no-renames', from, to, '--', path]);
}

/** Whether the folder holds the files of this commit, all of them, unchanged, and no others. */
export async function isCheckoutOf(folder: string, commit: string): Promise<boolean> {
  if (!(await isRepositoryRoot(folder)) || (await resolveCommit(folder, 'HEAD')) !== commit) return false;
  const args = ['--no-optional-locks', 'status', '--porcelain', '--ignored', '--untracked-files=normal'];
  const status = await tryGit(folder, [...args, '--ignore-submodules=none']);
  if (!status.ok || status.stdout.length > 0) return false;
  // Any other letter marks a file that `status` does not look at, as in a sparse checkout.
  return (await gitRecords(folder, ['ls-files', '-v', '-z'])).every((record) => record.startsWith('H '));
}

/**
 * Writes a commit's files to a fresh folder that lasts while `use` runs. The checkout and its index are not touched.
 * `switchTo` puts another commit at the same path.
 */
export async function withExport<T>(
  folder: string,
  commit: string,
  use: (root: string, switchTo: (commit: string) => Promise<void>) => Promise<T>,
): Promise<T> {
  const gitDir = await git(folder, ['rev-parse', '--absolute-git-dir']);
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'upkeep-export-')));
  // Nix puts this name in the hash of `./.`, so it must not vary.
  const root = join(scratch, 'source');
  const env = { GIT_DIR: gitDir, GIT_WORK_TREE: root, GIT_INDEX_FILE: join(scratch, 'index') };
  async function switchTo(next: string): Promise<void> {
    await git(root, ['read-tree', '--reset', '-u', '--no-sparse-checkout', '--no-recurse-submodules', next], { env });
  }
  function remove(): void {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
  process.once('exit', remove);
  try {
    await mkdir(root);
    await switchTo(commit);
    return await use(root, switchTo);
  } finally {
    process.off('exit', remove);
    remove();
  }
}
