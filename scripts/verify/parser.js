// Parses every .nix file of a checkout, and fails if one that real Nix accepts is rejected,
// or if the lazy parser, which evaluation uses, builds another tree than the plain one.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { loadSource } from '../load-source.js';

function* nixFiles(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && entry.name !== '.git') yield* nixFiles(path);
    else if (entry.isFile() && entry.name.endsWith('.nix')) yield path;
  }
}

function nixAccepts(file) {
  const { error, status } = spawnSync('nix-instantiate', ['--store', 'dummy://', '--parse', file], { stdio: 'ignore' });
  if (error) refuse(`cannot ask nix-instantiate about ${file}: ${error.message}`);
  return status === 0;
}

function textOf(tree) {
  return JSON.stringify(tree, (key, value) => (key === 'bindings' ? [...value] : value));
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}

const checkout = process.argv[2];
if (!checkout) refuse('usage: node scripts/verify/parser.js CHECKOUT');
if (!statSync(checkout, { throwIfNoEntry: false })?.isDirectory()) refuse(`${checkout}: not a folder`);

const { parse, NixSyntaxError } = await loadSource('src/nix/language/syntax/parser.ts');
const { parseLazily } = await loadSource('src/nix/language/outline/parse-lazily.ts');
const rejected = [];
const differing = [];
let files = 0;
let bytes = 0;
let milliseconds = 0;
for (const file of nixFiles(resolve(checkout))) {
  const source = readFileSync(file, 'utf8');
  files++;
  bytes += Buffer.byteLength(source);
  const started = performance.now();
  try {
    const tree = parseLazily(source, file);
    milliseconds += performance.now() - started;
    if (textOf(tree) !== textOf(parse(source, file))) differing.push(file);
  } catch (error) {
    if (!(error instanceof NixSyntaxError)) throw error;
    rejected.push(error);
  }
}
if (files === 0) refuse(`${checkout}: holds no .nix files`);

const wrong = rejected.filter((error) => nixAccepts(error.file));
for (const error of wrong) console.error(error.message);
const rate = (bytes / 1e3 / milliseconds).toFixed(0);
console.log(`${files} files, ${(bytes / 1e6).toFixed(1)} MB, ${(milliseconds / 1e3).toFixed(2)} s (${rate} MB/s)`);
console.log(`${rejected.length} rejected, of which Nix accepts ${wrong.length}`);
console.log(`${differing.length} read differently by the lazy parser`, ...differing.slice(0, 20));
process.exitCode = wrong.length + differing.length > 0 ? 1 : 0;
