// Plays a day of nixpkgs through the workflows that `init` writes, and fails if they miss a target. Needs `npm run build`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { missedTargets, playDay } from './workflows/day.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CI = 'name: CI\non: pull_request\njobs: { build: { runs-on: ubuntu-latest, steps: [{ run: make }] } }\n';

function written(folder, ...flags) {
  const init = [join(ROOT, 'dist/upkeep.js'), 'init', '--dry-run', '--json', '--repo', folder, ...flags];
  return JSON.parse(execFileSync(process.execPath, init)).files;
}

function released(name) {
  const folder = join(ROOT, 'test/features/setup/released', name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [`.github/workflows/${file}`, readFileSync(join(folder, file), 'utf8')]),
  );
}

const folder = mkdtempSync(join(tmpdir(), 'upkeep-day-'));
try {
  const outfile = join(folder, 'events.mjs');
  await build({
    entryPoints: [join(ROOT, 'src/jobs/events.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
  });
  const { targetOf } = await import(pathToFileURL(outfile));
  mkdirSync(join(folder, '.github/workflows'), { recursive: true });
  writeFileSync(join(folder, '.github/workflows/ci.yml'), CI);
  const common = { targetOf, seed: Number(process.argv[2] ?? 1) };
  const results = {
    "Workflow's token": playDay({ ...common, files: written(folder) }),
    'App and queue': playDay({ ...common, files: written(folder, '--app', 'upkeep'), app: 'upkeep' }),
  };
  const before = playDay({ ...common, files: released('app'), app: 'upkeep', allowsTarget: true });
  const columns = Object.entries({ ...results, '0.1.0, App and queue': before });
  const row = (key) => Object.fromEntries(columns.map(([name, result]) => [name, result[key]]));
  console.table(Object.fromEntries(Object.keys(before).map((key) => [key, row(key)])));
  for (const [name, result] of Object.entries(results)) {
    for (const target of missedTargets(result)) {
      console.error(`${name} misses a target: ${target}.`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
