import { borrowedTree } from '../../core/map/borrowed-tree.ts';
import { attempt } from '../../core/pass.ts';
import { openSession, type Session, type SessionOptions, treeAt } from '../../core/session.ts';
import { GitHubError } from '../../github/client/errors.ts';
import { findUnanswered, findUnansweredMentions, keepSilent } from '../../github/lists/unanswered.ts';
import { inviteMaintainers } from './invite.ts';
import { lookUpLogins } from './look-up-logins.ts';
import { readLists } from './read-lists.ts';
import { findReport, memoryIn, writeSite } from './report-issue.ts';
import { DAY } from './rules/consent.ts';
import { isAccountId } from './rules/entries.ts';
import { isSameLogin } from './rules/identity.ts';
import { accountsIn, type Listed, type Lists } from './rules/lists.ts';
import { syncTeams } from './sync-teams.ts';
import type { Care, RosterReport } from './types.ts';
import type { AccountFindings, Silent } from './wording/report.ts';

function compareAccounts(listed: readonly Listed[], logins: ReadonlyMap<number, string>): AccountFindings {
  const renamed = listed.flatMap((person) => {
    const now = logins.get(person.id);
    return now && !isSameLogin(now, person.login) ? [{ ...person, now }] : [];
  });
  return { renamed, deleted: listed.filter(({ id }) => !logins.has(id)) };
}

async function findSilent({ client, config, repository }: Session, people: readonly Listed[]): Promise<Silent[]> {
  const { silentDays } = config.roster.report;
  if (silentDays === null) return [];
  const before = client.githubTime - silentDays * DAY;
  const requests = await findUnanswered(client, people, before);
  const mentions = config.reviews.mention
    ? await findUnansweredMentions(client, people, before, repository.botLogin)
    : [];
  const asked = people.flatMap((person, index) => {
    const ping = requests[index] ?? mentions[index];
    return ping ? [{ ...person, ...ping }] : [];
  });
  return keepSilent(client, asked);
}

async function tendPeople(care: Care, listed: readonly Listed[]): Promise<void> {
  const { session, report } = care;
  const { invitations, report: wanted } = session.config.roster;
  if (!invitations.enabled && !wanted.accounts && wanted.silentDays === null) return;
  const issue = await findReport(session);
  const memory = memoryIn(issue);
  report.issue = issue?.number;
  const logins = await lookUpLogins(
    session,
    listed.map(({ id }) => id),
  );
  report.accounts = compareAccounts(wanted.accounts ? listed : [], logins);
  // A listed login may be someone else's by now.
  const people = listed.flatMap((person) =>
    logins.has(person.id) ? [{ ...person, login: logins.get(person.id) as string }] : [],
  );
  try {
    if (invitations.enabled) await attempt(report, () => inviteMaintainers(care, people, memory));
    await attempt(report, async () => {
      report.silent = await findSilent(session, people);
    });
  } finally {
    await attempt(report, () => writeSite(care, issue, memory));
  }
}

async function tendLists(care: Care, lists: Lists): Promise<void> {
  const { session, report } = care;
  const listed = accountsIn(lists).filter(({ id }) => isAccountId(id));
  report.maintainers = listed.length;
  report.errors.push(...lists.problems.map((reason) => `The lists do not evaluate: ${reason}`));
  if (lists.problems.length > 0 && lists.maintainers.size === 0) return;
  // With a list in doubt, so is which teams it links to.
  const knowsLinks = lists.problems.length === 0 || lists.teams.size > 0;
  if (session.config.roster.sync.enabled && knowsLinks) {
    await attempt(report, async () => {
      report.sync = await syncTeams(care, lists);
    });
  }
  await attempt(report, () => tendPeople(care, listed));
}

/** Syncs the teams, invites and reports. A part that fails is noted, and stops none of the others. */
export async function tendRoster(options: SessionOptions): Promise<RosterReport> {
  const session = await openSession(options);
  const { client, config, repository } = session;
  const { layout, roster } = config;
  const report: RosterReport = {
    dryRun: options.dryRun ?? false,
    maintainers: 0,
    sync: { status: roster.sync.enabled ? 'failed' : 'off' },
    invited: [],
    changes: [],
    notices: [],
    errors: [],
    requests: client.requests,
  };
  try {
    const borrowed = layout.borrow && borrowedTree(client, layout.borrow);
    await tendLists(
      { session, report },
      await readLists(treeAt(session, repository.defaultBranch.commit), layout, borrowed),
    );
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    report.errors.push(error.message);
  }
  return report;
}
