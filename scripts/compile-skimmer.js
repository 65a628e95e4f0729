// Compiles the skimmer to WebAssembly. The result is committed, so that neither an install nor the Action needs the
// compiler. With --check it writes nothing, and fails if the result is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { main as compile } from 'assemblyscript/asc';
import { loadSource } from './load-source.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ENTRIES = ['src/nix/language/outline/skimmer/grammar.ts', 'src/map/readers/nix/plain/skimmer/package.ts'];

const { OWN_DATA, TEXT } = await loadSource('src/nix/language/outline/format.ts');
const OPTIONS = [
  '-O3 --enable simd --noAssert --uncheckedBehavior always --runtime stub --use abort=',
  `--memoryBase ${OWN_DATA} --initialMemory ${TEXT / 65_536}`,
].flatMap((line) => line.split(' '));

/** The compiler adds the ending of an import itself. */
function readFile(path) {
  return path.endsWith('.ts') ? readFileSync(join(ROOT, path), 'utf8').replaceAll(".ts';", "';") : null;
}

async function moduleFor(entry) {
  let binary;
  const writeFile = (_, contents) => {
    binary = Buffer.from(contents);
  };
  const host = { stderr: process.stderr, readFile, writeFile, listFiles: () => [] };
  const { error } = await compile([entry, '--outFile', 'skimmer.wasm', ...OPTIONS], host);
  if (error) throw error;
  return `// Written by scripts/compile-skimmer.js from skimmer/. A test compiles it again, and compares.
export const CODE: string =
  '${binary.toString('base64')}';
`;
}

for (const entry of ENTRIES) {
  const result = join(entry, '../../skimmer-code.ts');
  const text = await moduleFor(entry);
  if (!process.argv.includes('--check')) writeFileSync(join(ROOT, result), text);
  else if (readFileSync(join(ROOT, result), 'utf8') !== text) {
    console.error(`${result} is stale: run node scripts/compile-skimmer.js`);
    process.exitCode = 1;
  }
}
