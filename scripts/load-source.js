import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
let loaded = 0;

/** All that these TypeScript files export. Their paths count from the project's root. */
export function loadSource(...files) {
  return loadSourceWith([], files);
}

/** The same, through these esbuild plugins. */
export async function loadSourceWith(plugins, files) {
  // Beside the other bundles, where the libraries and the simulator's descriptions of GitHub are found.
  mkdirSync(join(ROOT, 'dist'), { recursive: true });
  const outfile = join(ROOT, 'dist', `script-${process.pid}-${loaded++}.js`);
  const stdin = { contents: files.map((file) => `export * from './${file}';`).join('\n'), resolveDir: ROOT };
  await build({ stdin, outfile, plugins, bundle: true, platform: 'node', format: 'esm', packages: 'external' });
  return import(pathToFileURL(outfile)).finally(() => rmSync(outfile));
}
