import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function git(args, env = {}) {
  return execFileSync('git', args, { cwd: ROOT, encoding: 'utf8', env: { ...process.env, ...env } }).trim();
}

/** Builds the Action, and returns a git tree that holds the bundle and these paths of HEAD. */
export function treeWithBundle(paths) {
  if (git(['status', '--porcelain']))
    throw new Error('Commit or remove your changes first: the bundle must match HEAD.');
  execFileSync(process.execPath, ['scripts/build.js', '--action', '--clean'], { cwd: ROOT, stdio: 'inherit' });
  const scratch = mkdtempSync(join(tmpdir(), 'upkeep-bundle-'));
  try {
    const index = { GIT_INDEX_FILE: join(scratch, 'index') };
    git(['reset', '--quiet', 'HEAD', '--', ...paths], index);
    git(['add', '--force', 'dist'], index);
    return git(['write-tree'], index);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
