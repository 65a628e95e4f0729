import { appendFileSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRepositoryRoot } from '../../../support/git/revisions.ts';
import { git, gitRecords } from '../../../support/git/run-git.ts';
import { readState } from '../files.ts';

/** The work tree as it was, uncommitted changes included, in a repository of its own. */
export interface Snapshot {
  gitDir: string;
  commit: string;
}

export const NO_SETTINGS = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
const SETTINGS = '[user]\nname = upkeep\nemail = upkeep@localhost\n[core]\ncompression = 0\n[gc]\nauto = 0\n';
const VERBATIM = '* -text -eol -ident -filter -working-tree-encoding\n';
const BATCH_BYTES = 64 * 1024 * 1024;

/** Makes a repository that takes every file byte for byte, and returns its git folder. */
export async function initialise(folder: string): Promise<string> {
  mkdirSync(folder, { recursive: true });
  await git(folder, ['init', '--quiet', '--template=', '--initial-branch=main'], { env: NO_SETTINGS });
  const gitDir = join(folder, '.git');
  mkdirSync(join(gitDir, 'info'));
  writeFileSync(join(gitDir, 'info/attributes'), VERBATIM);
  appendFileSync(join(gitDir, 'config'), SETTINGS);
  return gitDir;
}

async function filesOf(root: string, gitDir: string): Promise<string[]> {
  const untracked = ['ls-files', '-z', '--others', '--exclude-standard'];
  const listed = (await isRepositoryRoot(root))
    ? [...(await gitRecords(root, ['ls-files', '-z', '--recurse-submodules'])), ...(await gitRecords(root, untracked))]
    : (await git(root, untracked, { env: { ...NO_SETTINGS, GIT_DIR: gitDir, GIT_WORK_TREE: root } })).split('\0');
  return listed.filter((path) => {
    const stats = lstatSync(join(root, path), { throwIfNoEntry: false });
    return stats?.isFile() || stats?.isSymbolicLink();
  });
}

/** The files as `git fast-import` reads them, in batches that bound the memory. */
function* batchesOf(root: string, paths: readonly string[]): Generator<Buffer[]> {
  let [batch, size]: [Buffer[], number] = [[], 0];
  for (const path of paths) {
    const state = readState(root, path);
    if (!state) continue;
    const quoted = path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
    batch.push(Buffer.from(`M ${state.mode} inline "${quoted}"\ndata ${state.content.length}\n`), state.content);
    size += state.content.length;
    if (size < BATCH_BYTES) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  yield batch;
}

/** `git add` would write one more file for each of nixpkgs' fifty thousand; `fast-import` writes a few packs. */
export async function takeSnapshot(root: string, folder: string): Promise<Snapshot> {
  const gitDir = await initialise(folder);
  const env = NO_SETTINGS;
  let commit = '';
  for (const batch of batchesOf(root, await filesOf(root, gitDir))) {
    const header = `commit refs/heads/main\ncommitter upkeep <upkeep@localhost> now\ndata 0\n${commit && `from ${commit}\n`}`;
    const input = Buffer.concat([Buffer.from(header), ...batch]);
    await git(folder, ['fast-import', '--quiet', '--depth=0', '--date-format=now'], { env, input });
    commit = await git(folder, ['rev-parse', 'HEAD'], { env });
  }
  return { gitDir, commit };
}
