import { ConfigError } from '../../config/yaml-file.ts';
import { GitHubError } from '../../github/errors.ts';
import { runBot } from '../../jobs/run.ts';
import type { Trigger } from '../../jobs/types.ts';
import type { SimulatedGitHub } from '../github/index.ts';

/** The bot threw something that it never means to. */
export class BotCrash extends Error {}

/** Runs the bot once, as one workflow run would, and returns the errors it reported. */
async function runOnce(github: SimulatedGitHub, repository: string, trigger: Trigger): Promise<string[]> {
  try {
    const report = await runBot({
      apiUrl: github.url,
      token: github.token,
      repository,
      trigger,
      sleep: async (milliseconds) => github.advance(milliseconds),
    });
    const errors = report.pulls.flatMap((pull) => pull.errors.map((error) => `#${pull.number}: ${error}`));
    return report.stopped === undefined ? errors : [...errors, report.stopped];
  } catch (error) {
    if (error instanceof ConfigError || error instanceof GitHubError) return [error.message];
    throw new BotCrash(`the bot crashed: ${error instanceof Error ? error.stack : error}`);
  }
}

export async function wakeBot(github: SimulatedGitHub, repository: string, mode: string): Promise<string[]> {
  // A sweep stands for a time when these were lost.
  if (mode !== 'events') github.dropEvents();
  const events = github.takeEvents().map((event): Trigger => ({ kind: 'event', ...event }));
  const triggers: Trigger[] = mode === 'events' ? events : [{ kind: 'sweep', all: mode === 'full-sweep' }];
  const errors: string[] = [];
  for (const trigger of triggers) errors.push(...(await runOnce(github, repository, trigger)));
  return [...new Set(errors)];
}
