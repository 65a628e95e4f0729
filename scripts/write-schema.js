// Writes upkeep.schema.json: the zod schema, described by the tables under "## Keys" in the manual.
// With --print it writes the schema to stdout instead.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { loadSource } from './load-source.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TARGET = join(ROOT, 'upkeep.schema.json');

/** Key to `{page, text}`. */
function readManual() {
  const pages = readdirSync(join(ROOT, 'docs/configuration')).map((name) => `docs/configuration/${name}`);
  const rows = new Map();
  for (const page of ['docs/configuration.md', ...pages.sort()]) {
    const parts = readFileSync(join(ROOT, page), 'utf8').split(/^## /m);
    let columns = [];
    for (const line of parts.filter((part) => part.startsWith('Keys\n')).flatMap((part) => part.split('\n'))) {
      const cells = line.split(/(?<!\\)\|/).map((cell) => cell.trim());
      if (cells[1] === 'Key') columns = cells;
      if (!line.startsWith('| `')) continue;
      const [meaning, when] = ['Meaning', 'Set when'].map((column) => cells[columns.indexOf(column)]);
      const text = meaning ?? (when && `The label's name, or false for none. Set when: ${when}`);
      rows.set(cells[1].replaceAll('`', ''), { page, text: text?.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1') });
    }
  }
  return rows;
}

function describe(shape, prefix, rows, labels) {
  for (const [name, inner] of Object.entries(shape.properties ?? {})) {
    const key = prefix + name;
    const label = prefix === 'labels.' && `The label's name, or false for none. ${labels[name].description}.`;
    const page = [...rows].find(([other]) => other === key || other.startsWith(`${key}.`))?.[1].page;
    inner.description = rows.get(key)?.text || label || (page && `See ${page}.`);
    // upkeep reads a section whose keys are all commented out as an empty one.
    if (inner.type === 'object' && !inner.required) inner.type = ['object', 'null'];
    describe(inner, `${key}.`, rows, labels);
    describe(inner.items ?? {}, `${key}[].`, rows, labels);
  }
}

const { configSchema, LABELS } = await loadSource('src/config/schema.ts', 'src/config/label-catalogue.ts');
const shape = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });
describe(shape, '', readManual(), LABELS);
const { $schema, ...rest } = shape;
const schema = { $schema, title: 'upkeep', description: '.github/upkeep.yml', ...rest, type: ['object', 'null'] };
const text = JSON.stringify(schema, null, 2);
if (process.argv.includes('--print')) {
  console.log(text);
} else {
  writeFileSync(TARGET, text);
  execFileSync(join(ROOT, 'node_modules/.bin/biome'), ['format', '--write', TARGET], { cwd: ROOT });
}
