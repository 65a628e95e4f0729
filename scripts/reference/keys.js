import { readdirSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'yaml';
import { z } from 'zod';
import { loadSourceWith } from '../load-source.js';
import { describeKeys, documentedIn } from './doc-comments.js';
import { code, table } from './markdown.js';

const CATALOGUE = 'src/config/label-catalogue.ts';
const LONGEST_IN_A_CELL = 300;
const SECTIONS = 'src/config/sections';
/** The rebuild labels differ only in their kernel and their range, so one row stands for them all. */
const REBUILD_LABEL = /^labels\.rebuild(Linux|Darwin)\d/;

const { configSchema, presets, LABELS } = await loadSourceWith(
  [describeKeys],
  ['src/config/schema.ts', 'src/config/presets.ts', CATALOGUE],
);
const root = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });

// The keys under `labels` are made from the catalogue, where a comment may say more than GitHub's 100 characters.
const labelComments = documentedIn(readFileSync(new URL(`../../${CATALOGUE}`, import.meta.url), 'utf8'));
for (const [key, shape] of Object.entries(root.properties.labels.properties)) {
  shape.description = labelComments.find(({ name }) => name === key)?.text ?? `${LABELS[key].description}.`;
}

function keysOf(parent, prefix, preset) {
  return Object.entries(parent.properties ?? {}).flatMap(([name, shape]) => {
    const key = prefix + name;
    if (!shape.description) throw new Error(`The key ${key} needs a doc comment in src/config/sections/.`);
    return [
      { key, shape, preset: preset?.[name], required: parent.required?.includes(name) },
      ...keysOf(shape, `${key}.`, preset?.[name]),
      ...keysOf(shape.items ?? {}, `${key}[].`),
    ];
  });
}

const keys = keysOf(root, '', presets.nixpkgs);

function inline(value) {
  if (value === undefined) return '';
  return stringify(value, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 }).trim();
}

function presetCell({ key, shape, preset }) {
  if (isDeepStrictEqual(preset, shape.default)) return '';
  const value = inline(preset);
  if (value.length <= LONGEST_IN_A_CELL && !value.includes('`')) return code(value);
  const [section] = key.split('.');
  const folder = new URL(`../../${SECTIONS}/`, import.meta.url);
  const file = readdirSync(folder).find((name) =>
    readFileSync(new URL(name, folder), 'utf8').includes(`\n  ${section}: {`),
  );
  if (!file) throw new Error(`The preset of ${key} is in no file of ${SECTIONS}.`);
  return `[in the source](../../${SECTIONS}/${file})`;
}

function rowOf(entry) {
  const { key, required, shape } = entry;
  return [code(key), required ? 'required' : code(inline(shape.default)), presetCell(entry), shape.description];
}

function withRebuildLabelsFolded(entries) {
  const ranges = entries.map(({ key }) => /^labels\.rebuildLinux(\d.*)/.exec(key)?.[1]).filter(Boolean);
  return entries.flatMap((entry) => {
    if (!REBUILD_LABEL.test(entry.key)) return entry;
    if (entry.key !== 'labels.rebuildLinux1To10') return [];
    const description = `${entry.shape.description} Likewise \`rebuildLinux\` and \`rebuildDarwin\` with each of ${ranges.map(code).join(', ')}.`;
    return { ...entry, shape: { ...entry.shape, description } };
  });
}

function describeSection(section) {
  const entries = keys.filter(({ key, shape }) => key.split(/[.[]/)[0] === section && !shape.properties);
  const { properties, description } = root.properties[section];
  const lead = properties ? `${code(section)}: ${description}\n\n` : '';
  return lead + table(['Key', 'Default', 'Preset', 'Meaning'], withRebuildLabelsFolded(entries).map(rowOf));
}

/** A table for each top-level key. */
export function keyParts() {
  return Object.fromEntries(Object.keys(root.properties).map((section) => [section, describeSection(section)]));
}

export function jsonSchema() {
  const { $schema, ...rest } = structuredClone(root);
  for (const { key, shape } of keysOf(rest, '')) {
    const text = shape.description.replace(/\[([^\]]+)\]\([^)]+\)/g, '$1');
    shape.description = key.startsWith('labels.') ? `The label's name, or false for none. ${text}` : text;
    // upkeep reads a section whose keys are all commented out as an empty one.
    if (shape.type === 'object' && !shape.required) shape.type = ['object', 'null'];
  }
  return { $schema, title: 'upkeep', description: '.github/upkeep.yml', ...rest, type: ['object', 'null'] };
}
