// Installs what it takes to build the Action's bundle, and no more. Imports only Node's own modules.
import { execSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** For the app, the simulator and the command. */
const NOT_IN_THE_BUNDLE = ['@octokit/graphql-schema', 'ajv', 'ajv-formats', 'commander', 'probot'];

export function manifestForAction() {
  const { name, version, overrides, dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const needed = Object.entries(dependencies).filter(([dependency]) => !NOT_IN_THE_BUNDLE.includes(dependency));
  return { name, version, overrides, dependencies: Object.fromEntries(needed) };
}

/** Given a shorter manifest, `npm ci` takes that part of the lockfile. */
export function installForAction(env) {
  const scratch = mkdtempSync(join(ROOT, 'install-'));
  try {
    writeFileSync(join(scratch, 'package.json'), JSON.stringify(manifestForAction()));
    copyFileSync(join(ROOT, 'package-lock.json'), join(scratch, 'package-lock.json'));
    execSync('npm ci --omit=dev --ignore-scripts --no-audit --no-fund', { cwd: scratch, env, stdio: 'inherit' });
    rmSync(join(ROOT, 'node_modules'), { recursive: true, force: true });
    renameSync(join(scratch, 'node_modules'), join(ROOT, 'node_modules'));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
