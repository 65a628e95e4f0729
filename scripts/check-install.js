// Installs upkeep as its users do, outside the checkout, and runs it. It downloads packages, so it is not a test.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FILES = {
  'package.json': '{ "private": true }',
  'maintainers/maintainer-list.nix': '{ keeper = { name = "Keeper"; github = "keeper"; githubId = 101; }; }',
  'pkgs/by-name/ap/apple/package.nix':
    '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = [ lib.maintainers.keeper ]; }',
};

function run(cwd, program, ...args) {
  return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function checkInstall(folder, from) {
  for (const [path, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', from);
  const upkeep = join(folder, 'node_modules/.bin/upkeep');
  assert.match(run(folder, upkeep, 'demo'), /merged/);
  assert.deepEqual(JSON.parse(run(folder, upkeep, 'map', '--json')).packages.apple.maintainers, [101]);
  console.log(`Installed from ${from}: the demo and the map work.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'upkeep-install-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1);
  checkInstall(join(scratch, 'from-tarball'), join(scratch, tarball));
  checkInstall(join(scratch, 'from-git'), `git+${pathToFileURL(ROOT.replace(/[\\/]$/, ''))}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
