import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { ConfigError, parseYamlFile } from '../../config/yaml-file.ts';
import { decodeText } from '../../decode-text.ts';
import { actShapes } from '../github/acts.ts';
import type { World } from '../github/model.ts';

const names = z.array(z.string());

const step = z
  .strictObject({
    ...actShapes,
    wait: z.string().regex(/^\d+[mhd]$/, 'expected a time such as 10m, 2h or 8d'),
    run: z.enum(['events', 'sweep', 'full-sweep']),
  })
  .partial()
  .refine((value) => Object.keys(value).length === 1, 'a step does exactly one thing');

function isPattern(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

const expectation = z
  .strictObject({
    state: z.enum(['open', 'queued', 'merged', 'closed']),
    labels: names,
    without: names,
    reviewers: names,
    comments: z.int(),
    says: z.string().refine(isPattern, 'expected a regular expression'),
  })
  .partial();

const scenarioCase = z.strictObject({ name: z.string(), steps: z.array(step), expect: expectation.default({}) });

const team = z.strictObject({ access: z.enum(['read', 'triage', 'write', 'maintain', 'admin']), members: names });

const scenarioFile = z
  .strictObject({
    extends: z.string(),
    repository: z.string().regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name'),
    users: z.record(z.string(), z.int().positive()),
    teams: z.record(z.string(), team),
    mergeQueue: z.boolean(),
    quota: z.int().positive(),
    canReadTeams: z.boolean(),
    branches: z.record(z.string(), z.union([z.string(), z.record(z.string(), z.string())])),
    cases: z.array(scenarioCase),
  })
  .partial();

export type Step = z.infer<typeof step>;
export type Expectation = z.infer<typeof expectation>;
export type Case = z.infer<typeof scenarioCase>;
type ScenarioFile = z.infer<typeof scenarioFile>;

function readText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new ConfigError(`${file}: cannot be read (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** A file's own users, teams and branches are added to those it extends, replacing any of the same name. */
function readExtended(file: string, visited: string[]): ScenarioFile {
  if (visited.includes(resolve(file))) throw new ConfigError(`${file}: extends itself`);
  const own = parseYamlFile(readText(file), file, scenarioFile).value;
  if (!own.extends) return own;
  const parent = own.extends.startsWith('/') ? own.extends : join(dirname(file), own.extends);
  const base = readExtended(parent, [...visited, resolve(file)]);
  return {
    ...base,
    ...own,
    users: { ...base.users, ...own.users },
    teams: { ...base.teams, ...own.teams },
    branches: { ...base.branches, ...own.branches },
    cases: own.cases,
  };
}

export function loadScenario(file: string, folder?: string): { world: World; cases: Case[] } {
  const { cases = [], extends: _, ...given } = readExtended(file, []);
  const defaults = { repository: 'example/packages', users: {}, teams: {}, mergeQueue: false };
  const branches = Object.keys(given.branches ?? {}).length > 0 ? given.branches : undefined;
  const world: World = { ...defaults, ...given, branches: branches ?? { master: {} }, folder };
  if (cases.length === 0) throw new ConfigError(`${file}: has no cases`);
  for (const [slug, { members }] of Object.entries(world.teams)) {
    const unknown = members.find((login) => !Object.hasOwn(world.users, login));
    if (unknown) throw new ConfigError(`${file}: teams.${slug}: "${unknown}" is not in users`);
  }
  for (const [index, [name, content]] of Object.entries(world.branches).entries()) {
    if (typeof content === 'string' && !Object.keys(world.branches).slice(0, index).includes(content)) {
      throw new ConfigError(`${file}: branches.${name}: no branch "${content}" comes before it`);
    }
  }
  return { world, cases };
}
