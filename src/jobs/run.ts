import { GitHubError } from '../github/errors.ts';
import { findPullsAt, listOpenPulls } from '../github/list-pulls.ts';
import type { RawPull } from '../github/pull-schema.ts';
import { consentLifetime } from '../rules/checklist.ts';
import { type Target, targetOf } from './events.ts';
import { openSession, type Session } from './session.ts';
import { tendPull } from './tend-pull.ts';
import type { PullReport, RunOptions, RunReport } from './types.ts';

// A sweep looks a week past a command's lifetime, so that one which lapsed is still told so.
const SWEEP_MARGIN_MS = 7 * 24 * 3_600_000;

async function* pullsOf(session: Session, target: Target): AsyncGenerator<{ number: number; listed?: RawPull }> {
  if (target.kind === 'pull') {
    yield target;
  } else if (target.kind === 'commit') {
    for (const number of await findPullsAt(session.client, target.commit)) yield { number };
  } else {
    const since = target.all ? -Infinity : session.client.githubTime - consentLifetime(session) - SWEEP_MARGIN_MS;
    for await (const listed of listOpenPulls(session.client)) {
      if (listed.updatedAt < since) return;
      yield { number: listed.number, listed };
    }
  }
}

/** The one entry to the pipeline, for the Action, the command line and the simulator alike. */
export async function runBot(options: RunOptions): Promise<RunReport> {
  const { trigger } = options;
  const report: RunReport = { dryRun: options.dryRun ?? false, pulls: [], requests: { reads: 0, writes: 0 } };
  const target = trigger.kind === 'event' ? targetOf(trigger.name, trigger.payload) : trigger;
  if (!target) return report;
  const session = await openSession(options);
  try {
    for await (const { number, listed } of pullsOf(session, target)) {
      const pull: PullReport = { number, changes: [], decisions: [], errors: [], notices: [] };
      report.pulls.push(pull);
      await tendPull(session, pull, listed);
    }
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    report.stopped = error.message;
  }
  return { ...report, requests: session.client.requests };
}
