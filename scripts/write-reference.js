// Writes upkeep.schema.json, and the tables of keys, flags and inputs in the manual, from their definitions.
// With --check it writes nothing, and fails if a file is stale.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'yaml';
import { flagParts } from './reference/flags.js';
import { jsonSchema, keyParts } from './reference/keys.js';
import { code, fill, sentence, table } from './reference/markdown.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

function read(path) {
  return readFileSync(join(ROOT, path), 'utf8');
}

function actionParts() {
  const parts = ['inputs', 'outputs'].map((kind) => {
    const rows = Object.entries(parse(read('action.yml'))[kind]).map(([name, entry]) => {
      if (!entry.description) throw new Error(`${name} needs a description in action.yml.`);
      return [code(name), code(entry.default), sentence(entry.description)];
    });
    return [kind, table(['Name', 'Default', 'Meaning'], rows)];
  });
  return Object.fromEntries(parts);
}

function page(path, parts) {
  return [path, fill(path, read(path), parts)];
}

function json(path, value) {
  const options = { cwd: ROOT, input: JSON.stringify(value, null, 2), encoding: 'utf8' };
  return [path, execFileSync(join(ROOT, 'node_modules/.bin/biome'), ['format', `--stdin-file-path=${path}`], options)];
}

const files = [
  json('upkeep.schema.json', jsonSchema()),
  page('docs/reference/configuration.md', keyParts()),
  page('docs/reference/cli.md', flagParts()),
  page('docs/reference/action.md', actionParts()),
];

for (const [path, text] of files.filter(([path, text]) => text !== read(path))) {
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale. Run node scripts/write-reference.js.`);
    process.exitCode = 1;
  } else {
    writeFileSync(join(ROOT, path), text);
  }
}
