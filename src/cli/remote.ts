import type { RunOptions, RunReport } from '../core/types.ts';
import { describeRun, explainRun, failuresOf, noticesOf } from '../jobs/describe-run.ts';
import { runBot } from '../jobs/run.ts';
import type { Shard } from '../support/shard.ts';
import { printJson, printLines } from '../support/terminal.ts';
import { githubToken } from './token.ts';
import { UsageError } from './usage-error.ts';

export interface RemoteOptions {
  repository?: string;
  config?: string;
  json?: boolean;
}

export interface SweepOptions extends RemoteOptions {
  all?: boolean;
  shard?: Shard;
  dryRun?: boolean;
}

/** For every command that talks to GitHub. */
export function connection({ repository, config }: RemoteOptions): Omit<RunOptions, 'trigger'> {
  const { GITHUB_API_URL, GITHUB_GRAPHQL_URL } = process.env;
  const token = githubToken();
  const apiUrl = GITHUB_API_URL || 'https://api.github.com';
  if (!repository) throw new UsageError('Name the repository with --repository owner/name or GITHUB_REPOSITORY.');
  if (!/^[\w.-]+\/[\w.-]+$/.test(repository)) {
    throw new UsageError(`The repository must be written owner/name, not "${repository}".`);
  }
  if (!token) throw new UsageError('Put a GitHub token in GITHUB_TOKEN or GH_TOKEN.');
  if (!/^https?:\/\//.test(apiUrl) || !URL.canParse(apiUrl)) {
    throw new UsageError(`GITHUB_API_URL must be an http or https address, not "${apiUrl}".`);
  }
  return { apiUrl, graphqlUrl: GITHUB_GRAPHQL_URL, token, repository, configPath: config, checkout: process.cwd() };
}

function finish(report: RunReport, options: RemoteOptions, describe: (report: RunReport) => string[]): number {
  if (options.json) printJson(report);
  else printLines(describe(report));
  const failures = failuresOf(report).map((failure) => `error: ${failure}`);
  printLines([...noticesOf(report).map((notice) => `note: ${notice}`), ...failures], process.stderr);
  return failures.length > 0 ? 1 : 0;
}

export async function sweep(options: SweepOptions): Promise<number> {
  const trigger = { kind: 'sweep', all: options.all ?? false } as const;
  return finish(
    await runBot({ ...connection(options), trigger, dryRun: options.dryRun, shard: options.shard }),
    options,
    describeRun,
  );
}

export async function explain(number: number, options: RemoteOptions): Promise<number> {
  const trigger = { kind: 'pull', number } as const;
  return finish(await runBot({ ...connection(options), trigger, dryRun: true }), options, explainRun);
}
