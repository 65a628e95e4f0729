import { readFileSync } from 'node:fs';
import { getInput } from '@actions/core';
import type { SessionOptions } from '../jobs/session.ts';
import { parseShard, SHARD_FORM, type Shard } from '../shard.ts';

export function fromRunner(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Outside GitHub Actions, use the upkeep command.`);
  return value;
}

export function readEvent(): { name: string; payload: unknown } {
  const name = fromRunner('GITHUB_EVENT_NAME');
  const path = fromRunner('GITHUB_EVENT_PATH');
  try {
    return { name, payload: JSON.parse(readFileSync(path, 'utf8')) };
  } catch (error) {
    throw new Error(`Could not read the event at ${path}: ${error instanceof Error ? error.message : error}`);
  }
}

function readShard(): Shard | undefined {
  const text = getInput('shard');
  const shard = parseShard(text);
  if (text && !shard) throw new Error(`The input "shard" must be ${SHARD_FORM}, not "${text}".`);
  return shard;
}

/** A misspelt value must not switch writing on. */
function readDryRun(): boolean {
  const value = getInput('dry-run') || 'false';
  if (!/^(true|false)$/i.test(value)) throw new Error(`The input "dry-run" must be true or false, not "${value}".`);
  return value.toLowerCase() === 'true';
}

export function readOptions(): SessionOptions {
  const token = getInput('token');
  if (!token) throw new Error('The input "token" is empty. If it names a secret, check that this run can read it.');
  return {
    token,
    apiUrl: fromRunner('GITHUB_API_URL'),
    graphqlUrl: process.env.GITHUB_GRAPHQL_URL,
    repository: fromRunner('GITHUB_REPOSITORY'),
    shard: readShard(),
    configPath: getInput('config') || undefined,
    dryRun: readDryRun(),
    checkout: process.env.GITHUB_WORKSPACE,
    ownWorkflow: process.env.GITHUB_WORKFLOW,
  };
}
