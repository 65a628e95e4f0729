import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { presets } from '../../../src/config/presets.ts';
import { configSchema } from '../../../src/config/schema.ts';
import { readProjectFile, run } from '../../action/support.ts';
import { CONFIG, HOSTED, initialised, WITH_TEAMS } from './support.ts';

const published = JSON.parse(readProjectFile('upkeep.schema.json'));
const accepts = new Ajv({ strictTypes: false, validateFormats: false }).compile(published);

function keysOf(shape, prefix = '') {
  return Object.entries(shape.properties ?? {}).flatMap(([key, inner]) => [
    { key: prefix + key, description: inner.description },
    ...keysOf(inner.items ?? inner, `${prefix}${key}.`),
  ]);
}

test('the published schema is current; node scripts/write-schema.js makes it so', async () => {
  const { stdout } = await run(process.execPath, ['scripts/write-schema.js', '--print']);
  expect(published).toEqual(JSON.parse(stdout));
});

test('it has every key of the configuration, each with a description', () => {
  const actual = keysOf(z.toJSONSchema(configSchema, { io: 'input' })).map(({ key }) => key);
  expect(keysOf(published).map(({ key }) => key)).toEqual(actual);
  expect(keysOf(published).filter(({ description }) => !description)).toEqual([]);
});

test('an editor accepts what upkeep does, and marks mistakes', () => {
  for (const valid of [null, {}, { merge: null }, presets.nixpkgs]) expect(accepts(valid)).toBe(true);
  const mistakes = [{ reviews: { limt: 3 } }, { merge: { enabled: 'no' } }, { teams: { committers: '@a/b' } }];
  for (const mistake of mistakes) expect(accepts(mistake)).toBe(false);
});

test('the configuration that init writes names the schema, and meets it', async () => {
  const { files } = await initialised([...HOSTED, ...WITH_TEAMS]);
  expect(files[CONFIG]).toMatch(/^# yaml-language-server: \$schema=\S+\/example\/upkeep\/v1\/upkeep\.schema\.json\n/);
  expect(accepts(parse(files[CONFIG]))).toBe(true);
});
