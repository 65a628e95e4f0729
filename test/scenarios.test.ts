import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadScenario } from '../src/simulator/scenario/load.ts';
import { runCase } from '../src/simulator/scenario/run-case.ts';
import { tellCase } from '../src/simulator/scenario/story.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const files = ['test/scenarios', 'examples']
  .flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  )
  .filter((file) => /\.(ya?ml|json)$/.test(file) && parse(readFileSync(join(root, file), 'utf8')).cases);

describe.each(files)('%s', (file) => {
  const { world, cases } = loadScenario(join(root, file));

  test.each(cases.map((each) => [each.name, each]))('%s', async (_name, each) => {
    const result = await runCase(world, each);
    const story = tellCase(result).join('\n');
    expect(result.failures, story).toEqual([]);
    // A case that expects nothing to happen would also pass if the bot had merely broken down.
    // One that is about an error says so in its name.
    if (!/\berror\b/.test(each.name)) expect(result.errors, story).toEqual([]);
  });
});
