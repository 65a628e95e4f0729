// Tags the version in package.json: a commit on top of HEAD that adds the Action's bundle. No branch moves.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

function git(args, env = {}) {
  return execFileSync('git', args, { cwd: ROOT, encoding: 'utf8', env: { ...process.env, ...env } }).trim();
}

function commitWithBundle(message) {
  const scratch = mkdtempSync(join(tmpdir(), 'upkeep-release-'));
  try {
    const index = { GIT_INDEX_FILE: join(scratch, 'index') };
    git(['read-tree', 'HEAD'], index);
    git(['add', '--force', 'dist'], index);
    return git(['commit-tree', git(['write-tree'], index), '-p', 'HEAD', '-m', message]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function release() {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const major = /^(\d+)\.\d+\.\d+$/.exec(version)?.[1];
  if (major === undefined) throw new Error(`package.json: the version must look like 1.2.3, not "${version}".`);
  if (git(['status', '--porcelain']))
    throw new Error('Commit or remove your changes first: the bundle must match HEAD.');
  if (git(['tag', '--list', `v${version}`])) throw new Error(`v${version} exists. Raise the version in package.json.`);
  execFileSync(process.execPath, ['scripts/build.js', '--action', '--clean'], { cwd: ROOT, stdio: 'inherit' });
  const commit = commitWithBundle(`Release ${version}`);
  git(['tag', `v${version}`, commit]);
  git(['tag', '--force', `v${major}`, commit]);
  console.log(`Tagged v${version} and v${major}. Publish them with:\n  git push origin v${version} +v${major}`);
}

try {
  release();
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
