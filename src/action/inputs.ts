import { getInput } from '@actions/core';
import type { SessionOptions } from '../core/session.ts';
import type { Scope } from '../map/ownership.ts';
import { parseShard, SHARD_FORM, type Shard } from '../support/shard.ts';
import { type Context, fromRunner } from './context.ts';

function readShard(): Shard | undefined {
  const text = getInput('shard');
  const shard = parseShard(text);
  if (text && !shard) throw new Error(`The input "shard" must be ${SHARD_FORM}, not "${text}".`);
  return shard;
}

function readWatchMinutes(): number {
  const text = getInput('watch-minutes') || '0';
  if (!/^\d{1,3}$/.test(text))
    throw new Error(`The input "watch-minutes" must be a whole number below 1000, not "${text}".`);
  return Number(text);
}

/** A misspelt value must not switch writing on. */
function readDryRun(): boolean {
  const value = getInput('dry-run') || 'false';
  if (!/^(true|false)$/i.test(value)) throw new Error(`The input "dry-run" must be true or false, not "${value}".`);
  return value.toLowerCase() === 'true';
}

export function readOptions(context: Context): SessionOptions {
  const token = getInput('token');
  if (!token) throw new Error('The input "token" is empty. If it names a secret, check that this run can read it.');
  return {
    token,
    apiUrl: fromRunner('GITHUB_API_URL', context.apiUrl),
    graphqlUrl: process.env.GITHUB_GRAPHQL_URL && context.graphqlUrl,
    repository: fromRunner('GITHUB_REPOSITORY'),
    shard: readShard(),
    configPath: getInput('config') || undefined,
    dryRun: readDryRun(),
    watchMinutes: readWatchMinutes(),
    checkout: process.env.GITHUB_WORKSPACE,
    ownWorkflow: context.workflow,
  };
}

export function readScope(): Scope {
  const text = getInput('scope') || 'layout';
  if (text === 'layout' || text === 'all') return text;
  throw new Error(`The input "scope" must be layout or all, not ${JSON.stringify(text)}.`);
}
