import { ownershipAt } from '../../core/map/ownership-at.ts';
import { apply } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { PullReport } from '../../core/types.ts';
import type { Issue } from '../../facts/issue.ts';
import { withTriageMarker } from '../../facts/triage-marker.ts';
import { readIssue } from '../../github/issues/issues.ts';
import { readReach } from '../../github/people/reach.ts';
import { postComment } from '../../github/writes/triage-writes.ts';
import { distinctBy } from '../../support/distinct.ts';
import { awaitsMention, isToBeMentioned, namesIn, peopleBehind } from './rules/pings/issues.ts';
import { wordIssueMention, wordOverCap } from './wording/triage.ts';

/** Tells the maintainers of the package that a new issue's title begins with, once. */
export async function mentionOnIssue(
  session: Session,
  report: PullReport,
  issue: Issue,
  isFresh: boolean,
): Promise<void> {
  const { client, config, repository } = session;
  const setting = { config, botLogin: repository.botLogin, now: client.githubTime, organization: client.owner };
  const names = issue.isOpen && awaitsMention(setting, issue) ? namesIn(issue.title) : [];
  if (names.length === 0) return;
  const { name: branch, commit } = repository.defaultBranch;
  const packages = [...(await (await ownershipAt(session, { branch, commit })).packages(names)).values()];
  const listed = peopleBehind(setting, packages).filter((person) => isToBeMentioned(setting, issue, person));
  if (listed.length > config.reviews.limit) {
    report.notices.push(wordOverCap(listed.length, config.reviews.limit));
    return;
  }
  // The list's logins may be stale, and by now someone else's.
  const accounts = await readReach(client, listed, async () => true);
  const found = accounts.flatMap((account) => (account && isToBeMentioned(setting, issue, account) ? [account] : []));
  const people = distinctBy(found, ({ id }) => id);
  if (people.length === 0) return;
  // The issue's own event may have been served since a sweep read its page.
  if (!isFresh) return mentionOnIssue(session, report, await readIssue(client, issue.number), true);
  const logins = people.map(({ login }) => login);
  const subjects = packages.map(({ name }) => name);
  const body = withTriageMarker(wordIssueMention(logins, subjects), { mentioned: people.map(({ id }) => id) });
  await apply({ session, report }, postComment(issue.number, body, `mention ${logins.join(', ')}`));
  if (session.options.dryRun) report.pinged = logins;
}
