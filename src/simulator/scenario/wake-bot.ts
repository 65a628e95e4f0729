import { ConfigError } from '../../config/config-error.ts';
import type { RunOptions, Trigger } from '../../core/types.ts';
import { GitHubError } from '../../github/client/errors.ts';
import { runBot } from '../../jobs/run.ts';
import type { SimulatedGitHub } from '../github/index.ts';
import type { RunMode } from './step-schema.ts';

/** The bot threw something that it never means to. */
export class BotCrash extends Error {}

/** One workflow run. Returns the errors that the bot reported, or stopped with. */
async function errorsOf(run: () => Promise<string[]>): Promise<string[]> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof ConfigError || error instanceof GitHubError) return [error.message];
    throw new BotCrash(`the bot crashed: ${error instanceof Error ? error.stack : error}`);
  }
}

function connectionTo(github: SimulatedGitHub, repository: string): Omit<RunOptions, 'trigger'> {
  return { apiUrl: github.url, token: github.token, repository, sleep: async (wait) => github.advance(wait) };
}

async function careForRoster(github: SimulatedGitHub, repository: string): Promise<string[]> {
  const { tendRoster } = await import('../../features/roster/tend-roster.ts');
  return (await tendRoster(connectionTo(github, repository))).errors;
}

async function tend(github: SimulatedGitHub, repository: string, trigger: Trigger): Promise<string[]> {
  const report = await runBot({ ...connectionTo(github, repository), trigger });
  const ofItems = [...report.pulls, ...report.issues].flatMap(({ number, errors }) =>
    errors.map((error) => `#${number}: ${error}`),
  );
  return [...ofItems, ...report.errors, ...(report.stopped === undefined ? [] : [report.stopped])];
}

export async function wakeBot(github: SimulatedGitHub, repository: string, mode: RunMode): Promise<string[]> {
  if (mode === 'update') return errorsOf(async () => (await import('./run-update.ts')).runUpdate(github, repository));
  if (mode === 'roster') return errorsOf(() => careForRoster(github, repository));
  // A sweep stands for a time when these were lost.
  if (mode !== 'events') github.dropEvents();
  const events = github.takeEvents().map((event): Trigger => ({ kind: 'event', ...event }));
  const triggers: Trigger[] = mode === 'events' ? events : [{ kind: 'sweep', all: mode === 'full-sweep' }];
  const errors: string[] = [];
  for (const trigger of triggers) errors.push(...(await errorsOf(() => tend(github, repository, trigger))));
  return [...new Set(errors)];
}
