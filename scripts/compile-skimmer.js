// Compiles the skimmer to WebAssembly. The result is committed, so that neither an install nor the Action needs the
// compiler. With --check it writes nothing, and fails if the result is stale.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { main as compile } from 'assemblyscript/asc';
import { loadSource } from './load-source.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const ENTRY = 'src/nix/language/outline/skimmer/grammar.ts';
const RESULT = 'src/nix/language/outline/skimmer-code.ts';

const { OWN_DATA } = await loadSource('src/nix/language/outline/format.ts');
const options = `-O3 --noAssert --uncheckedBehavior always --runtime stub --use abort= --initialMemory 1 --memoryBase ${OWN_DATA}`;
let binary;
const { error } = await compile([ENTRY, '--baseDir', ROOT, '--outFile', 'skimmer.wasm', ...options.split(' ')], {
  stderr: process.stderr,
  // The compiler adds the ending itself.
  readFile: (path) => (path.endsWith('.ts') ? readFileSync(join(ROOT, path), 'utf8').replaceAll(".ts';", "';") : null),
  writeFile: (_, contents) => {
    binary = contents;
  },
  listFiles: () => [],
});
if (error) throw error;

const text = `// Written by scripts/compile-skimmer.js from skimmer/. A test compiles it again, and compares.
export const SKIMMER: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!process.argv.includes('--check')) writeFileSync(join(ROOT, RESULT), text);
else if (readFileSync(join(ROOT, RESULT), 'utf8') !== text) {
  console.error(`${RESULT} is stale: run node scripts/compile-skimmer.js`);
  process.exitCode = 1;
}
