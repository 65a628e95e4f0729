import { ConfigError } from '../config/config-error.ts';
import { attempt, emptyReport } from '../core/pass.ts';
import { openSession, openSessionWith } from '../core/session.ts';
import type { PullReport, RunOptions, RunReport } from '../core/types.ts';
import { GitHubClient } from '../github/client/client.ts';
import { failedWith, GitHubError } from '../github/client/errors.ts';
import { findPullsAt, latestHeads } from '../github/lists/list-pulls.ts';
import { wholePull } from '../github/pulls/read-pull.ts';
import { survey } from '../github/repository/survey.ts';
import { type Target, targetOf } from './events.ts';

/** An App's token lasts an hour from when it was made, a little before the run began. */
const TOKEN_LIFE_MS = 50 * 60_000;

type Work = () => Promise<void>;

function addTo(reports: PullReport[], number: number): PullReport {
  const report = emptyReport(number);
  reports.push(report);
  return report;
}

/**
 * Opens the session, with the target's first question in the same request, and returns the work to be done in it.
 * The rules load while that request is under way.
 */
async function prepare(options: RunOptions, client: GitHubClient, target: Target, report: RunReport): Promise<Work> {
  switch (target.kind) {
    case 'pull': {
      const [{ session, part }, { tendPull }, { watchCi }] = await Promise.all([
        openSessionWith(options, client, wholePull(target.number)),
        import('./tend-pull.ts'),
        import('./watch-ci.ts'),
      ]);
      return async () => {
        if (target.echoOf === session.repository.botLogin) return;
        const pull = addTo(report.pulls, target.number);
        await tendPull(session, pull, part, target.mergeGroup);
        await watchCi(session, pull, true);
      };
    }
    case 'commit': {
      const [{ session, part }, { tendPull }, { watchCi }] = await Promise.all([
        openSessionWith(options, client, latestHeads),
        import('./tend-pull.ts'),
        import('./watch-ci.ts'),
      ]);
      return async () => {
        for (const number of await findPullsAt(client, target.commit, part))
          await tendPull(session, addTo(report.pulls, number));
        for (const pull of report.pulls) await watchCi(session, pull, false);
      };
    }
    case 'issue': {
      const [session, { tendIssue }] = await Promise.all([
        openSession(options, client),
        import('../features/triage/index.ts'),
      ]);
      const issue = addTo(report.issues, target.number);
      return () => attempt(issue, () => tendIssue(session, issue));
    }
    case 'sweep': {
      const [{ session, part }, { runSweep }] = await Promise.all([
        openSessionWith(options, client, survey),
        import('./sweep/sweep.ts'),
      ]);
      return () => runSweep(session, part, target.all, report);
    }
  }
}

/** Running out of quota, writes, time or token is how a long sweep is meant to end. */
function whyPaused(error: unknown, elapsed: number): string | undefined {
  if (failedWith(error, 'rate-limit')) return error.message;
  return failedWith(error, 'unauthorized') && elapsed > TOKEN_LIFE_MS ? 'The token has expired.' : undefined;
}

/** The one entry to the pipeline, for the Action, the command line and the simulator alike. */
export async function runBot(options: RunOptions): Promise<RunReport> {
  const { trigger, dryRun = false } = options;
  const report: RunReport = {
    dryRun,
    pulls: [],
    issues: [],
    errors: [],
    requests: { reads: 0, writes: 0 },
    quotas: {},
  };
  const target = trigger.kind === 'event' ? targetOf(trigger.name, trigger.payload) : trigger;
  if (!target) return report;
  const client = new GitHubClient(options);
  let startedAt: number | undefined;
  try {
    const work = await prepare(options, client, target, report);
    startedAt = client.githubTime;
    await work();
  } catch (error) {
    if (error instanceof ConfigError && startedAt === undefined) {
      const { standBy } = await import('./stand-by.ts');
      throw new ConfigError([error.message, ...(await standBy(options, client, target, error.message))].join('\n'));
    }
    const paused = target.kind === 'sweep' && whyPaused(error, client.githubTime - (startedAt ?? Infinity));
    if (paused) report.paused = paused;
    else if (startedAt !== undefined && error instanceof GitHubError) report.stopped = error.message;
    else throw error;
  }
  return { ...report, requests: client.requests, quotas: client.budget.quotas };
}
