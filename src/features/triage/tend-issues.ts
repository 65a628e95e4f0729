import { apply, attempt } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { PullReport } from '../../core/types.ts';
import type { Issue } from '../../facts/issue.ts';
import { withTriageMarker } from '../../facts/triage-marker.ts';
import {
  type IssuePage,
  listOpenIssues,
  readIssue,
  searchIdleIssues,
  searchIssueSlice,
} from '../../github/issues/issues.ts';
import { closeIssue, postComment } from '../../github/writes/triage-writes.ts';
import { mentionOnIssue } from './mention-on-issue.ts';
import { isClosingExplained, ruleOnAutoClose } from './rules/closing.ts';
import { named, ruleOnLabels } from './rules/labels/changes.ts';
import { DAY_MS, issueStaleness, staleCutoff, staleExemptions } from './rules/labels/stale.ts';
import { setLabels } from './set-labels.ts';

export interface IssueSweep {
  all: boolean;
  /** From 0 to 1, evenly spread over runs. */
  turn: number;
  /** Whether this run's shard holds the issue. */
  includes(number: number): boolean;
}

/** `isFresh` says that the issue was read just now; a page may be minutes old, which is too old to close on. */
async function tend(session: Session, report: PullReport, issue: Issue, isFresh: boolean): Promise<void> {
  if (!issue.isOpen) return;
  const { client, config } = session;
  const { botLogin } = session.repository;
  const writer = { session, report };
  const closing = ruleOnAutoClose(issue, config, botLogin);
  if (closing?.closes && !isFresh) return tend(session, report, await readIssue(client, issue.number), true);
  if (closing)
    report.decisions.push({ topic: 'close', subject: 'auto-close', holds: closing.closes, reason: closing.reason });
  if (!closing?.closes) {
    await attempt(report, () => mentionOnIssue(session, report, issue, isFresh));
    const stale = issueStaleness({ config, botLogin, now: client.githubTime }, issue);
    return setLabels(writer, issue, ruleOnLabels(issue, named(config, { stale }), botLogin));
  }
  if (!isClosingExplained(issue, botLogin)) {
    const body = withTriageMarker(closing.message, { closing: 'auto-close' });
    await apply(writer, postComment(issue.number, body, 'explain why it is closed'));
  }
  await apply(writer, closeIssue(issue.number));
}

function hasWork({ config }: Session): boolean {
  return config.labels.stale !== false || config.closing.label !== false || config.reviews.issues;
}

/** Observes, decides and applies for one issue, filling in `report` as it goes. */
export async function tendIssue(session: Session, report: PullReport): Promise<void> {
  if (!hasWork(session)) return;
  await attempt(report, async () => tend(session, report, await readIssue(session.client, report.number), true));
}

/** What was touched, what a label marks out and what has run out of time, then a rotation over the rest. */
async function* pagesToTend(session: Session, { all, turn }: IssueSweep): AsyncGenerator<IssuePage> {
  const { client, config } = session;
  // Our own writes reorder a list by update, which would make a walk over all of it skip some.
  if (all) return yield* listOpenIssues(client, 'CREATED_AT');
  const now = client.githubTime;
  for await (const page of listOpenIssues(client, 'UPDATED_AT')) {
    yield page;
    if (page.isLast) return;
    if (page.issues.some(({ updatedAt }) => updatedAt < now - DAY_MS)) break;
  }
  // A cross-reference does not count as an update, so tracking issues are always read.
  const marks = [...(config.closing.label ? [config.closing.label] : []), ...config.stale.tracking];
  if (marks.length > 0) yield* listOpenIssues(client, 'CREATED_AT', marks);
  const { stale } = config.labels;
  if (stale) yield* searchIdleIssues(client, staleCutoff({ config, now }), [stale, ...staleExemptions(config)]);
  yield* searchIssueSlice(client, turn);
}

/** Yields a report for each issue that it looked at. The caller may stop at any point. */
export async function* tendIssues(session: Session, sweep: IssueSweep): AsyncGenerator<PullReport> {
  if (!hasWork(session)) return;
  const seen = new Set<number>();
  for await (const { issues } of pagesToTend(session, sweep)) {
    for (const issue of issues) {
      if (seen.has(issue.number) || !sweep.includes(issue.number)) continue;
      seen.add(issue.number);
      const report: PullReport = { number: issue.number, changes: [], decisions: [], notices: [], errors: [] };
      await attempt(report, () => tend(session, report, issue, false));
      yield report;
    }
  }
}
