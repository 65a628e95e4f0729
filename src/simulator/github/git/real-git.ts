import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { bytesOf, type GitObject, MODES, type ObjectStore } from './objects.ts';

let scratch: string | undefined;

/** `answers` lists the exit codes that are a result rather than a failure. */
export function runGit(directory: string, args: string[], answers: number[] = [0]): SpawnSyncReturns<Buffer> {
  // Nothing of the user's own git settings or repository may leak in.
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const result = spawnSync('git', args, { cwd: directory, env, maxBuffer: 2 ** 30 });
  if (result.status !== null && answers.includes(result.status)) return result;
  const cause = result.stderr?.toString().trim() || result.error?.message;
  throw new Error(`git ${args.join(' ')} failed (the simulator needs git 2.38 or later): ${cause}`);
}

function referencesOf(object: GitObject): string[] {
  if (object.type === 'commit') return [object.tree, ...object.parents];
  if (object.type === 'tag') return [object.target];
  return object.type === 'tree' ? object.entries.flatMap(({ mode, oid }) => (mode === MODES.submodule ? [] : oid)) : [];
}

/** Writes these objects, and all that they refer to, into a git directory. */
export function exportObjects(store: ObjectStore, roots: string[], gitDirectory: string): void {
  const pending = [...roots];
  for (let oid = pending.pop(); oid !== undefined; oid = pending.pop()) {
    const file = join(gitDirectory, 'objects', oid.slice(0, 2), oid.slice(2));
    const object = store.find(oid);
    if (!object || existsSync(file)) continue;
    const bytes = bytesOf(object);
    mkdirSync(dirname(file), { recursive: true });
    const loose = Buffer.concat([Buffer.from(`${object.type} ${bytes.length}\0`), bytes]);
    writeFileSync(file, deflateSync(loose, { level: 1 }));
    pending.push(...referencesOf(object));
  }
}

/** A bare repository that holds these objects and lasts until the process ends. */
export function scratchWith(store: ObjectStore, roots: string[]): string {
  if (scratch === undefined) {
    const directory = mkdtempSync(join(tmpdir(), 'upkeep-github-'));
    process.once('exit', () => rmSync(directory, { recursive: true, force: true }));
    runGit(directory, ['init', '--bare', '--quiet', '--template=']);
    scratch = directory;
  }
  exportObjects(store, roots, scratch);
  return scratch;
}
