import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { ConfigError } from '../../config/config-error.ts';
import { LARGEST_YAML, parseYamlFile } from '../../config/yaml-file.ts';
import { decodeText } from '../../support/decode-text.ts';
import type { World } from '../github/index.ts';
import { brokenReferences } from './references.ts';
import { type Case, type ScenarioFile, scenarioFileSchema } from './schema.ts';
import { extend } from './worlds.ts';

export interface Scenario {
  world: World;
  cases: Case[];
}

const EMPTY_WORLD: World = { repository: 'example/packages', users: {}, teams: {}, mergeQueue: false, branches: {} };

const READ_FAILURES: Record<string, string> = { ENOENT: 'no such file', EISDIR: 'is a folder, not a scenario file' };

function readScenarioFile(file: string, extendedBy: string | undefined): ScenarioFile {
  let text: string;
  try {
    // Twice, as UTF-16 is; the exact limit is on the text.
    if (statSync(file).size > 2 * LARGEST_YAML) throw new Error('is larger than 1 MiB');
    text = decodeText(readFileSync(file));
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const origin = extendedBy === undefined ? '' : `${extendedBy}: extends `;
    throw new ConfigError(`${origin}${file}: ${READ_FAILURES[code] ?? message}`);
  }
  return parseYamlFile(text, file, scenarioFileSchema).value;
}

/** `descendants` are the files that led here through `extends`. Cases are not inherited. */
function readScenario(file: string, descendants: string[]): Scenario {
  if (descendants.some((descendant) => resolve(descendant) === resolve(file))) {
    throw new ConfigError(`${descendants[0]}: extends goes in a circle: ${[...descendants, file].join(' -> ')}`);
  }
  const { extends: parent, cases = [], ...written } = readScenarioFile(file, descendants.at(-1));
  const base = parent
    ? readScenario(isAbsolute(parent) ? parent : join(dirname(file), parent), [...descendants, file]).world
    : EMPTY_WORLD;
  return { world: extend(base, written), cases };
}

function withFolder(world: World, folder: string): World {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new ConfigError(`--repo ${folder}: no such folder`);
  }
  const branches = Object.keys(world.branches).length > 0 ? world.branches : { master: {} };
  return { ...world, branches, folder: resolve(folder) };
}

/** Throws `ConfigError` for everything that can be known to be wrong before a case runs. */
export function loadScenario(file: string, folder?: string): Scenario {
  const { world: written, cases } = readScenario(file, []);
  const world = folder === undefined ? written : withFolder(written, folder);
  const problems = cases.length === 0 ? ['has no cases to run'] : brokenReferences(world, cases);
  if (problems.length > 0) throw new ConfigError(problems.map((problem) => `${file}: ${problem}`).join('\n'));
  return { world, cases };
}
