import { type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

// The store is thrown away, so speed beats size and durability.
export const FAST_IMPORT = [
  ...['core.compression=0', 'core.fsync=none', 'fastimport.unpackLimit=0'].flatMap((setting) => ['-c', setting]),
  ...['fast-import', '--quiet', '--force', '--depth=0', '--date-format=raw-permissive'],
];

/** Nothing of the user's own git settings or repository may leak in. */
export function gitEnvironment(directory: string): NodeJS.ProcessEnv {
  return { PATH: process.env.PATH, GIT_DIR: directory, GIT_CONFIG_NOSYSTEM: '1' };
}

/** `answers` lists the exit codes that are a result rather than a failure. */
export function runGit(
  directory: string,
  args: string[],
  input: string = '',
  answers: number[] = [0],
): SpawnSyncReturns<Buffer> {
  const stdin = input === '' ? {} : { input };
  const result = spawnSync('git', args, { env: gitEnvironment(directory), maxBuffer: 2 ** 30, ...stdin });
  if (result.status !== null && answers.includes(result.status)) return result;
  const cause = result.stderr?.toString().trim() || result.error?.message;
  throw new Error(`git ${args.join(' ')} failed (the simulator needs git 2.38 or later): ${cause}`);
}

export function createBareRepository(): string {
  const directory = mkdtempSync(join(tmpdir(), 'upkeep-github-'));
  runGit(directory, ['init', '--bare', '--quiet', '--template=']);
  return directory;
}

/** A path as `git fast-import` reads it. */
export function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}
