import { git, gitRecords, tryGit } from '../../support/git/run-git.ts';
import { inherited } from '../../support/run-process.ts';
import { isSameState, readState, writeState } from './files.ts';
import { fail, skip } from './stop.ts';
import type { ChangedFile, MadeUpdate } from './types.ts';

const FOR_SIGNING = /^(GNUPGHOME|GPG_TTY|SSH_AUTH_SOCK|EMAIL)$/;

function restore(root: string, files: readonly ChangedFile[]): void {
  for (const { path, before } of files) writeState(root, path, before);
}

/** Writes all of an update's files or none, and never over a file that has changed since it was read. */
export function applyUpdate(root: string, { files }: MadeUpdate): void {
  const moved = files.find(({ path, before }) => !isSameState(readState(root, path), before));
  if (moved) fail(`${moved.path} changed while upkeep was working`);
  const written: ChangedFile[] = [];
  try {
    for (const file of files) {
      writeState(root, file.path, file.after);
      written.push(file);
    }
  } catch (error) {
    restore(root, written);
    throw error;
  }
}

export async function hasCommits(root: string): Promise<boolean> {
  return (await tryGit(root, ['rev-parse', '--verify', '-q', 'HEAD'])).ok;
}

/** The first of these files, or of the files in these folders, that differs from the last commit. */
export async function firstUncommitted(root: string, paths: readonly string[]): Promise<string | undefined> {
  // Left to itself, `status` locks the index, and would fail the commit of another update.
  const status = ['--no-optional-locks', 'status', '--porcelain', '-z', '--untracked-files=all'];
  const [record] = await gitRecords(root, [...status, '--', ...paths]);
  return record?.slice(3);
}

/** Applies and commits an update. Whatever else is changed or staged stays so. */
export async function commitUpdate(root: string, update: MadeUpdate): Promise<void> {
  const paths = update.files.map(({ path }) => path);
  const uncommitted = await firstUncommitted(root, paths);
  if (uncommitted) skip(`${uncommitted} has uncommitted changes`);
  const start = await git(root, ['rev-parse', 'HEAD']);
  applyUpdate(root, update);
  try {
    for (const { message, paths: own } of update.commits) {
      await git(root, ['add', '--force', '--', ...own]);
      const options = { input: message, env: inherited(FOR_SIGNING) };
      await git(root, ['commit', '--quiet', '--only', '--file=-', '--', ...own], options);
    }
  } catch (error) {
    restore(root, update.files);
    if ((await git(root, ['rev-parse', 'HEAD'])) !== start) await git(root, ['reset', '--quiet', '--soft', start]);
    await tryGit(root, ['reset', '--quiet', '--', ...paths]);
    throw error;
  }
}
