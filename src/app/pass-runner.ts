import { setTimeout as delay } from 'node:timers/promises';
import type { RunOptions, RunReport } from '../core/types.ts';
import type { AppAccess } from '../github/client/app-access.ts';
import { failedWith, GitHubError } from '../github/client/errors.ts';
import { runBot } from '../jobs/run.ts';
import type { Lane } from './lane.ts';
import { type Log, messageOf } from './log.ts';
import type { RunPass } from './scheduler.ts';

export type OnReport = (repository: string, report: RunReport) => void;

/** Without `checkout`, the pipeline has nowhere to run Nix. Update scripts are no part of it at all. */
type Shared = Pick<RunOptions, 'apiUrl' | 'graphqlUrl' | 'configPath' | 'dryRun'>;

/** Tokens last an hour, and one must outlast the sweep that it starts. */
const LEAST_TOKEN_LIFE_MS = 30 * 60_000;
const LONGEST_WAIT_MS = 60_000;

/** Only a sweep that has used up the hour's writes waits longer, and events would wait behind it. */
async function sleep(milliseconds: number): Promise<void> {
  if (milliseconds > LONGEST_WAIT_MS) throw new GitHubError('rate-limit', "This hour's writes are used up.");
  await delay(milliseconds);
}

async function tokenOf(lane: Lane, access: AppAccess): Promise<string> {
  if (!lane.token || lane.token.expiresAt - Date.now() < LEAST_TOKEN_LIFE_MS) {
    lane.token = await access.tokenFor(lane.repository);
  }
  return lane.token.token;
}

export function passRunner(shared: Shared, access: AppAccess, log: Log, onReport: OnReport): RunPass {
  return async (lane, target, giveWay) => {
    const repository = lane.repository.name;
    try {
      const token = await tokenOf(lane, access);
      const options = { ...shared, token, repository, trigger: target, sleep, giveWay };
      const report = await runBot(options);
      onReport(repository, report);
      const items = [...report.pulls, ...report.issues].map(({ number }) => number);
      // If the token was the cause, the next attempt finds that out with its first request.
      return report.stopped ? { items, retry: { seconds: undefined } } : { items, isPaused: !!report.paused };
    } catch (error) {
      log.error(repository, messageOf(error));
      if (failedWith(error, 'unauthorized', 'forbidden', 'not-found')) lane.token = undefined;
      const items = 'number' in target ? [target.number] : [];
      const mayPass = failedWith(error, 'transient', 'rate-limit', 'unauthorized');
      return mayPass ? { items, retry: { seconds: error.retryAfterSeconds } } : { items };
    }
  };
}
