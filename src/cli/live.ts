import { ConfigError } from '../config/yaml-file.ts';
import { describeRun, failuresOf } from '../jobs/describe-run.ts';
import { runBot } from '../jobs/run.ts';
import type { Decision, RunReport, Trigger } from '../jobs/types.ts';
import { printJson, printLines } from './io.ts';

// The commands that talk to GitHub.

export interface LiveOptions {
  repository?: string;
  config?: string;
  json?: boolean;
  dryRun?: boolean;
  all?: boolean;
}

const HEADINGS: Record<Decision['topic'], string> = { merge: 'Merging', review: 'Review requests', label: 'Labels' };

async function run(trigger: Trigger, options: LiveOptions, describe: (report: RunReport) => string[]): Promise<number> {
  const { env } = process;
  const token = env.GITHUB_TOKEN || env.GH_TOKEN;
  const repository = options.repository ?? env.GITHUB_REPOSITORY;
  if (!token) throw new ConfigError('Set GITHUB_TOKEN or GH_TOKEN to a GitHub token.');
  if (!repository?.match(/^[^/]+\/[^/]+$/)) throw new ConfigError('Name the repository with --repository OWNER/NAME.');
  const report = await runBot({
    apiUrl: env.GITHUB_API_URL || 'https://api.github.com',
    graphqlUrl: env.GITHUB_GRAPHQL_URL,
    token,
    repository,
    trigger,
    configPath: options.config,
    dryRun: options.dryRun,
  });
  if (options.json) printJson(report);
  else printLines(describe(report));
  return failuresOf(report).length > 0 ? 1 : 0;
}

function describeDecisions(report: RunReport): string[] {
  const decisions = report.pulls.flatMap((pull) => pull.decisions);
  const sections = Object.entries(HEADINGS).flatMap(([topic, heading]) => {
    const lines = decisions
      .filter((decision) => decision.topic === topic)
      .map(({ holds, subject, reason }) => `  ${holds ? 'yes' : 'no '}  ${subject}: ${reason}`);
    return lines.length > 0 ? [heading, ...lines, ''] : [];
  });
  return [...sections, ...describeRun(report)];
}

export function sweep(options: LiveOptions): Promise<number> {
  return run({ kind: 'sweep', all: options.all ?? false }, options, describeRun);
}

export function explain(pull: string, options: LiveOptions): Promise<number> {
  if (!/^#?[1-9]\d{0,8}$/.test(pull)) throw new ConfigError(`"${pull}" is not a pull request number.`);
  return run({ kind: 'pull', number: Number(pull.replace('#', '')) }, { ...options, dryRun: true }, describeDecisions);
}
