import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { presets } from '../../../src/config/presets.ts';
import { readProjectFile } from '../../action/support.ts';
import { CONFIG, HOSTED, initialised, WITH_TEAMS } from './support.ts';

const published = JSON.parse(readProjectFile('upkeep.schema.json'));
const accepts = new Ajv({ strictTypes: false, validateFormats: false }).compile(published);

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
