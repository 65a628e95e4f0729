import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { extractDescriptions } from './extract-descriptions.js';

const common = { bundle: true, platform: 'node', format: 'esm', target: 'node20', outdir: 'dist' };

rmSync('dist', { recursive: true, force: true });

await build({
  ...common,
  entryPoints: ['src/action.ts'],
  // Bundled CommonJS dependencies call require().
  banner: {
    js: 'import{createRequire as upkeepRequire}from"node:module";const require=upkeepRequire(import.meta.url);',
  },
});

if (!process.argv.includes('--action')) {
  await build({ ...common, entryPoints: { upkeep: 'src/cli/main.ts' }, splitting: true, packages: 'external' });
  chmodSync('dist/upkeep.js', 0o755);
  extractDescriptions('dist/github-descriptions.json');
}
