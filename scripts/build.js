import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { bundledLicenses } from './bundled-licenses.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = join(ROOT, 'dist');
const OPTIONS = { cwd: ROOT, stdio: 'inherit' };
const STALE_AFTER_MS = 3_600_000;

/** Half of the Action's start-up would go to code that it never calls. */
const leaveOutUnused = {
  name: 'leave-out-unused',
  setup(bundler) {
    // @actions/core imports a whole HTTP client for OIDC tokens.
    bundler.onResolve({ filter: /^\.\/oidc-utils\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path),
      sideEffects: false,
    }));
    // @actions/github would bring a second Octokit and undici, and only its context is used.
    bundler.onLoad({ filter: /@actions[\\/]github[\\/]lib[\\/]utils\.js$/ }, () => ({
      contents: 'export let GitHub, getOctokitOptions;',
    }));
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

async function bundle(options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    outdir: DIST,
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    write: false,
    metafile: true,
    ...options,
  });
  // Chunks land before what imports them, each by a rename, so a running command never sees half a build.
  const [chunks, entries] = [true, false].map((wanted) => outputFiles.filter(({ path }) => isChunk(path) === wanted));
  for (const file of [...chunks, ...entries]) {
    const draft = `${file.path}.${process.pid}.tmp`;
    mkdirSync(dirname(draft), { recursive: true });
    writeFileSync(draft, file.contents, { mode: file.text.startsWith('#!') ? 0o755 : 0o644 });
    renameSync(draft, file.path);
  }
  return metafile;
}

function isChunk(path) {
  return /(^|[\\/])part-[^\\/]*$/.test(path);
}

async function buildAction() {
  const metafile = await bundle({
    entryPoints: { action: 'src/action/main.ts' },
    chunkNames: 'action/part-[name]-[hash]',
    minifySyntax: true,
    minifyWhitespace: true,
    plugins: [leaveOutUnused],
    // Bundled CommonJS packages call `require` for Node's own modules.
    banner: { js: 'import{createRequire as makeRequire}from"node:module";const require=makeRequire(import.meta.url);' },
  });
  writeFileSync(join(DIST, 'action/LICENSES.txt'), bundledLicenses(ROOT, metafile));
}

function buildCommand() {
  return bundle({
    entryPoints: { upkeep: 'src/cli/main.ts' },
    chunkNames: 'part-[name]-[hash]',
    // This inlines constants. Bundling makes them variables, which the Nix reader would load for every character.
    minifySyntax: true,
    packages: 'external',
  });
}

async function buildLibrary() {
  await bundle({ entryPoints: { index: 'src/index.ts' }, chunkNames: 'part-library-[hash]', packages: 'external' });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'tsconfig.library.json'], OPTIONS);
}

/** Recent chunks stay: a command started before this build may still load them. */
function removeStaleChunks() {
  for (const name of readdirSync(DIST, { recursive: true }).filter(isChunk)) {
    const stats = statSync(join(DIST, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > STALE_AFTER_MS) rmSync(join(DIST, name), { force: true });
  }
}

const { values } = parseArgs({ options: { action: { type: 'boolean' }, clean: { type: 'boolean' } } });
if (values.clean) rmSync(DIST, { recursive: true, force: true });
await buildAction();
if (!values.action) {
  await buildCommand();
  await buildLibrary();
  removeStaleChunks();
  execFileSync(process.execPath, ['scripts/extract-descriptions.js'], OPTIONS);
}
