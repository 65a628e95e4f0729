import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Refusal } from '../errors.ts';
import { EMPTY_TREE, MODES, ObjectStore, oidOf } from './objects.ts';
import { type Edit, editTree } from './trees.ts';

/** A folder's files as a git tree, in an object store that any number of worlds can borrow from. */
export interface ImportedFolder {
  store: ObjectStore;
  tree: string;
}

interface FolderFile {
  path: string;
  mode: string;
  stamp: string;
}

// Every case of a scenario starts a world from the same folder, and hashing nixpkgs takes seconds.
const imports = new Map<string, ImportedFolder>();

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
    const mode = stats.isSymbolicLink() ? MODES.symlink : stats.mode & 0o100 ? MODES.executable : MODES.file;
    return [{ path, mode, stamp: `${stats.size} ${stats.ctimeMs}` }];
  });
}

function contentOf(file: string, mode: string): Buffer {
  return mode === MODES.symlink ? readlinkSync(file, 'buffer') : readFileSync(file);
}

/** The content stays on disk until it is asked for. */
function putFile(store: ObjectStore, file: string, mode: string): string {
  const content = contentOf(file, mode);
  const oid = oidOf('blob', content);
  function read(): Buffer {
    const bytes = contentOf(file, mode);
    if (oidOf('blob', bytes) !== oid) throw new Error(`${file} changed while it was being simulated`);
    return bytes;
  }
  return store.put({ type: 'blob', size: content.length, read }, oid);
}

function hashFolder(root: string, files: FolderFile[]): ImportedFolder {
  const store = new ObjectStore();
  const edits = files.map(({ path, mode }): Edit => [path, { mode, oid: putFile(store, `${root}/${path}`, mode) }]);
  return { store, tree: editTree(store, EMPTY_TREE, edits) };
}

/** Only ever reads the folder. */
export function importFolder(folder: string): ImportedFolder {
  const root = resolve(folder);
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) throw new Refusal(404, `There is no folder ${folder}`);
  const files = filesIn(root);
  const key = createHash('sha256')
    .update(JSON.stringify([root, files]))
    .digest('hex');
  const imported = imports.get(key) ?? hashFolder(root, files);
  imports.set(key, imported);
  return imported;
}
