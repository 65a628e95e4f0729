import type { Session } from '../core/session.ts';
import type { PullReport } from '../core/types.ts';
import type { Facts } from '../facts/facts.ts';
import { awaitsOutsideCi, takeAwaitingCi } from '../features/merge/index.ts';
import { GitHubError } from '../github/client/errors.ts';
import { completePull, wholePull } from '../github/pulls/read-pull.ts';
import { readPart } from '../github/repository/repository.ts';
import { tendPull } from './tend-pull.ts';

// GitHub starts no workflow for another app's check on a commit that Actions has run on, and one for each status.
// So the job that leaves a merge waiting for those stays, and looks again.

const LOOK_EVERY_MS = 30_000;
/** The other half is for commands. */
const QUOTA_KEPT = 1 / 2;

function mayLookAgain({ client }: Session, until: number): boolean {
  const quota = client.budget.quotaOf('graphql', client.githubTime);
  return client.githubTime < until && (!quota || quota.remaining > quota.limit * QUOTA_KEPT);
}

/** Good for telling whether anything has changed, and never for a merge. */
async function glance({ client }: Session, facts: Facts): Promise<Facts> {
  const raw = await readPart(client, wholePull(facts.pull.number));
  return {
    ...facts,
    pull: await completePull(client, raw, { botLogin: facts.botLogin, matters: () => false, stops: () => false }),
  };
}

/** False if time or quota ran out first. */
async function awaitNews(session: Session, facts: Facts, until: number, answersTalk: boolean): Promise<boolean> {
  while (mayLookAgain(session, until)) {
    await session.client.wait(LOOK_EVERY_MS);
    const seen = await glance(session, facts);
    const isNews = seen.pull.head.commit !== facts.pull.head.commit || !awaitsOutsideCi(seen);
    if (isNews || (answersTalk && seen.pull.updatedAt !== facts.pull.updatedAt)) return true;
  }
  return false;
}

/** `answersTalk` is for a job that the pull request's other jobs queue behind, and that must so do their work. */
export async function watchCi(session: Session, report: PullReport, answersTalk: boolean): Promise<void> {
  const { watchMinutes = 0, dryRun } = session.options;
  if (dryRun || watchMinutes === 0) return;
  const until = session.client.githubTime + watchMinutes * 60_000;
  for (let facts = takeAwaitingCi(report); facts && awaitsOutsideCi(facts); facts = takeAwaitingCi(report)) {
    const hasNews = await awaitNews(session, facts, until, answersTalk).catch((error: unknown) => {
      if (!(error instanceof GitHubError)) throw error;
      report.notices.push(error.message);
      return false;
    });
    if (!hasNews) {
      report.notices.push(
        'The merge still waits for checks outside Actions. The next scheduled run will look at it again.',
      );
      return;
    }
    report.decisions = [];
    await tendPull(session, report);
  }
}
