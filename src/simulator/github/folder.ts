import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Refusal } from './errors.ts';
import { createBareRepository, FAST_IMPORT, gitEnvironment, quotePath, runGit } from './git-process.ts';

/** A folder's files as a git tree, in an object store that any number of worlds can borrow from. */
export interface ImportedFolder {
  objects: string;
  tree: string;
}

interface FolderFile {
  path: string;
  mode: '100644' | '100755' | '120000';
  stamp: string;
}

const CHUNK_BYTES = 1 << 20;

// Every case of a scenario starts a world from the same folder, and importing nixpkgs takes seconds.
const imports = new Map<string, Promise<ImportedFolder>>();
const stores: string[] = [];

function removeStores(): void {
  for (const store of stores) rmSync(store, { recursive: true, force: true });
}

function walk(root: string, prefix: string): string[] {
  return readdirSync(join(root, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== '.git')
    .flatMap((entry) => (entry.isDirectory() ? walk(root, `${prefix}${entry.name}/`) : [prefix + entry.name]));
}

/** In a checkout, ignored files such as build results are not part of the repository. */
function pathsIn(root: string): string[] {
  if (!existsSync(join(root, '.git'))) return walk(root, '');
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'];
  const env = { PATH: process.env.PATH, HOME: process.env.HOME };
  const listing = spawnSync('git', args, { cwd: root, env, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (listing.status !== 0) {
    throw new Refusal(422, `git cannot list the files of ${root}: ${listing.stderr?.trim() || listing.error?.message}`);
  }
  return [...new Set(listing.stdout.split('\0').filter(Boolean))];
}

function filesIn(root: string): FolderFile[] {
  return pathsIn(root).flatMap((path): FolderFile[] => {
    const stats = lstatSync(`${root}/${path}`, { throwIfNoEntry: false });
    if (!stats?.isFile() && !stats?.isSymbolicLink()) return [];
    const mode = stats.isSymbolicLink() ? '120000' : stats.mode & 0o100 ? '100755' : '100644';
    return [{ path, mode, stamp: `${stats.size} ${stats.ctimeMs}` }];
  });
}

function* importStream(root: string, files: FolderFile[]): Generator<Buffer> {
  let parts: Buffer[] = [Buffer.from('commit refs/folder\ncommitter simulator <> 0 +0000\ndata 0\n')];
  let size = 0;
  for (const { path, mode } of files) {
    const file = `${root}/${path}`;
    const bytes = mode === '120000' ? readlinkSync(file, 'buffer') : readFileSync(file);
    parts.push(Buffer.from(`M ${mode} inline ${quotePath(path)}\ndata ${bytes.length}\n`), bytes, Buffer.from('\n'));
    size += bytes.length;
    if (size < CHUNK_BYTES) continue;
    yield Buffer.concat(parts);
    [parts, size] = [[], 0];
  }
  yield Buffer.concat(parts);
}

async function store(root: string, files: FolderFile[]): Promise<ImportedFolder> {
  const directory = createBareRepository();
  if (stores.push(directory) === 1) process.once('exit', removeStores);
  const git = spawn('git', FAST_IMPORT, { env: gitEnvironment(directory), stdio: ['pipe', 'ignore', 'pipe'] });
  const [[status], complaint] = await Promise.all([
    once(git, 'close'),
    text(git.stderr),
    pipeline(importStream(root, files), git.stdin),
  ]);
  if (status !== 0) throw new Refusal(422, `git cannot import ${root}: ${complaint.trim()}`);
  const tree = runGit(directory, ['rev-parse', 'refs/folder^{tree}']).stdout.toString().trim();
  return { objects: join(directory, 'objects'), tree };
}

/** Only ever reads the folder. The store lasts until the process ends. */
export function importFolder(folder: string): Promise<ImportedFolder> {
  const root = resolve(folder);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new Refusal(404, `There is no folder ${folder}`);
  const files = filesIn(root);
  const key = createHash('sha256')
    .update(JSON.stringify([root, files]))
    .digest('hex');
  const imported = imports.get(key) ?? store(root, files);
  imports.set(key, imported);
  return imported;
}
