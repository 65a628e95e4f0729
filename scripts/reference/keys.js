import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { stringify } from 'yaml';
import { z } from 'zod';
import { loadSourceWith } from '../load-source.js';
import { describeKeys, documentedIn } from './doc-comments.js';
import { code, table } from './markdown.js';

const CATALOGUE = 'src/config/label-catalogue.ts';
const LONGEST_IN_A_CELL = 70;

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

function describeSection(section) {
  const long = {};
  function presetCell({ key, shape, preset }) {
    if (isDeepStrictEqual(preset, shape.default)) return '';
    if (inline(preset).length <= LONGEST_IN_A_CELL) return code(inline(preset));
    const path = key.split('.');
    let parent = long;
    for (const name of path.slice(0, -1)) parent = parent[name] ??= {};
    parent[path.at(-1)] = preset;
    return 'below';
  }
  const rows = keys
    .filter(({ key, shape }) => key.split(/[.[]/)[0] === section && !shape.properties)
    .map((entry) => [
      code(entry.key),
      entry.required ? 'required' : code(inline(entry.shape.default)),
      presetCell(entry),
      entry.shape.description,
    ]);
  const { properties, description } = root.properties[section];
  const parts = [
    properties && `${code(section)}: ${description}`,
    table(['Key', 'Default', 'Preset', 'Meaning'], rows),
    section in long && `The preset's longer values:\n\n\`\`\`yaml\n${stringify(long, { lineWidth: 110 })}\`\`\``,
  ];
  return parts.filter(Boolean).join('\n\n');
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
