import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { parseConfig } from '../../src/config/load.ts';
import { DEFAULT_CONFIG_PATH } from '../../src/config/paths.ts';
import { configSchema } from '../../src/config/schema.ts';

type Shape = z.core.JSONSchema.JSONSchema;

const docs = new URL('../../docs/', import.meta.url);
const pages = [
  'configuration.md',
  ...readdirSync(new URL('configuration', docs)).map((name) => `configuration/${name}`),
].map((name) => readFileSync(new URL(name, docs), 'utf8'));
const page = pages.join('\n');

function blocks(kind: string) {
  return [...page.matchAll(/^```(.+)\n([^`]*)^```/gm)].filter(([, info]) => info === kind).map(([, , text]) => text);
}

function defaultsOf(shape: Shape, prefix = ''): [string, unknown][] {
  return Object.entries((shape.properties ?? {}) as Record<string, Shape>).flatMap(([key, inner]) =>
    inner.properties
      ? defaultsOf(inner, `${prefix}${key}.`)
      : [[prefix + key, inner.default], ...defaultsOf((inner.items ?? {}) as Shape, `${prefix}${key}[].`)],
  );
}

test('the reference lists exactly the keys and defaults of the schema', () => {
  const tables = pages.flatMap((text) => text.split(/^## /m).filter((part) => part.startsWith('Keys\n'))).join('');
  const documented = [...tables.matchAll(/^\| `(.+?)` \| (?:`(.+?)` )?\|/gm)].map(([, key, value]) => [
    key,
    value && parse(value),
  ]);
  const actual = defaultsOf(z.toJSONSchema(configSchema, { io: 'input' }));
  expect(Object.fromEntries(documented)).toStrictEqual(Object.fromEntries(actual));
});

test('the invalid example gives the messages shown', () => {
  const [shown = 'no messages are shown'] = blocks('text');
  expect(() => parseConfig(blocks('yaml invalid')[0], DEFAULT_CONFIG_PATH)).toThrow(shown.trim());
});

test('the table of topics sends each top-level key to the page that has it', () => {
  const rows = [...pages[0].matchAll(/^\| \[.+?\]\((.+?)\) \| (.+) \|$/gm)];
  const listed = rows.flatMap(([, name, keys]) => keys.match(/\w+/g).map((key) => ({ key, name })));
  expect(['preset', ...listed.map(({ key }) => key)].sort()).toEqual(Object.keys(configSchema.shape).sort());
  for (const { key, name } of listed) {
    expect(readFileSync(new URL(name, docs), 'utf8')).toMatch(new RegExp(`^\\| \`${key}\\b`, 'm'));
  }
});
