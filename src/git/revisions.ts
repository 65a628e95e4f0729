import { mkdtemp, realpath, rm } from 'node:fs/promises';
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

/** Writes a commit's files to a fresh folder that lasts while `use` runs. The checkout and its index are not touched. */
export async function withExport<T>(folder: string, commit: string, use: (root: string) => Promise<T>): Promise<T> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), 'upkeep-export-')));
  try {
    const gitDir = await git(folder, ['rev-parse', '--absolute-git-dir']);
    const root = await mkdtemp(join(scratch, 'tree-'));
    const env = { GIT_DIR: gitDir, GIT_WORK_TREE: root, GIT_INDEX_FILE: join(scratch, 'index') };
    const exact = ['-c', 'core.sparseCheckout=false', '-c', 'core.autocrlf=false'];
    await git(root, [...exact, 'read-tree', '--reset', '-u', '--no-recurse-submodules', commit], { env });
    return await use(root);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
