import { apply } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import {
  editDashboard,
  type FoundIssue,
  listOpenIssuesBy,
  openDashboard,
  searchIssuesSaying,
} from '../../github/issues/dashboard.ts';
import { createdItem } from '../../github/writes/update-writes.ts';
import type { InvitationMemory } from './rules/invitations.ts';
import { packIds, readRosterMarker, unpackIds, withRosterMarker } from './rules/markers.ts';
import type { Care } from './types.ts';
import { REPORT_PHRASE, REPORT_TITLE, wordReport } from './wording/report.ts';

const LONGEST_BODY = 65_536;

function isReport({ body }: FoundIssue): boolean {
  return body.includes(REPORT_PHRASE) || readRosterMarker(body).roster !== undefined;
}

/** The bot's own. One that a person has closed stays closed, and stays the report. */
export async function findReport({ client, repository: { botLogin } }: Session): Promise<FoundIssue | undefined> {
  const open = (await listOpenIssuesBy(client, botLogin)).find(isReport);
  return open ?? (await searchIssuesSaying(client, REPORT_PHRASE, botLogin)).find(isReport);
}

export function memoryIn(issue: FoundIssue | undefined): InvitationMemory {
  const { seen = '', sent = [] } = readRosterMarker(issue?.body ?? '').roster ?? {};
  return { seen: new Set(unpackIds(seen)), sent };
}

/** No issue is opened while there is nothing to say or remember. */
export async function writeSite(
  care: Care,
  issue: FoundIssue | undefined,
  { seen, sent }: InvitationMemory,
): Promise<void> {
  const { report } = care;
  const text = wordReport(report.accounts, report.silent, issue?.body ?? '');
  if (!issue && seen.size === 0 && text === wordReport(undefined, undefined, '')) return;
  const body = withRosterMarker(text, { roster: { seen: packIds(seen), sent } });
  if (body === issue?.body) return;
  if (body.length > LONGEST_BODY) throw new Error(`The report cannot remember ${seen.size} invited maintainers.`);
  const call = issue
    ? { ...editDashboard(issue.number, body), doing: `update the report, #${issue.number}` }
    : { ...openDashboard(REPORT_TITLE, body), doing: 'open the report' };
  report.issue = (await apply(care, call, createdItem))?.number ?? issue?.number;
}
