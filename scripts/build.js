import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = join(ROOT, 'dist');
const STALE_AFTER_MS = 3_600_000;

async function bundle(options) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    outdir: DIST,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    write: false,
    ...options,
  });
  mkdirSync(DIST, { recursive: true });
  // Chunks land before the executable, each by a rename, so a running command never sees half a build.
  const files = outputFiles.map((file) => ({ file, isExecutable: file.text.startsWith('#!') }));
  for (const { file, isExecutable } of files.sort((one, other) => one.isExecutable - other.isExecutable)) {
    const draft = `${file.path}.${process.pid}.tmp`;
    writeFileSync(draft, file.contents, { mode: isExecutable ? 0o755 : 0o644 });
    renameSync(draft, file.path);
  }
}

function buildAction() {
  return bundle({
    entryPoints: { action: 'src/action.ts' },
    minifySyntax: true,
    minifyWhitespace: true,
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: { js: 'import{createRequire as makeRequire}from"node:module";const require=makeRequire(import.meta.url);' },
  });
}

function buildCommand() {
  return bundle({
    entryPoints: { upkeep: 'src/cli/main.ts' },
    splitting: true,
    chunkNames: 'part-[name]-[hash]',
    packages: 'external',
  });
}

/** Recent chunks stay: a command started before this build may still load them. */
function removeStaleChunks() {
  for (const name of readdirSync(DIST).filter((entry) => entry.startsWith('part-'))) {
    const stats = statSync(join(DIST, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > STALE_AFTER_MS) rmSync(join(DIST, name), { force: true });
  }
}

const { values } = parseArgs({ options: { action: { type: 'boolean' } } });
await buildAction();
if (!values.action) {
  await buildCommand();
  removeStaleChunks();
  execFileSync(process.execPath, ['scripts/extract-descriptions.js'], { cwd: ROOT, stdio: 'inherit' });
}
