// Compares the hints in src/map/readers/nix/toolchains.ts with what mapping a nixpkgs checkout really reads.
// Usage: node scripts/verify/hints.js NIXPKGS
import { posix } from 'node:path';
import { loadSource } from '../load-source.js';

/** Fewer files in one folder come with the guessed imports, and save too little. */
const LEAST_FILES = 4;

const { defaultLayout, FolderTree, kindAt, Ownership, TOOLCHAINS } = await loadSource(
  ...['folder-tree', 'layout', 'ownership', 'tree', 'readers/nix/toolchains'].map((name) => `src/map/${name}.ts`),
);
const tree = new FolderTree(process.argv[2]);
const hinted = new Set(TOOLCHAINS.flat().map(({ path }) => path));
const unhinted = new Map();

function read(path) {
  const text = tree.read(path);
  const folder = posix.dirname(path);
  if (text !== undefined && !hinted.has(path) && !path.startsWith('pkgs/by-name/'))
    unhinted.set(folder, (unhinted.get(folder) ?? new Set()).add(posix.basename(path)));
  return text;
}

const ownership = new Ownership({ read, list: (folder) => tree.list(folder) }, defaultLayout);
await ownership.packages(await ownership.names());

const gone = [...hinted].filter((path) => !kindAt(tree, path));
console.log(`${hinted.size - gone.length} of ${hinted.size} hinted paths exist.`);
for (const path of gone) console.log(`Gone: ${path}`);
for (const [folder, names] of unhinted)
  if (names.size >= LEAST_FILES) console.log(`Read with no hint: ${folder}: ${[...names].join(' ')}`);
