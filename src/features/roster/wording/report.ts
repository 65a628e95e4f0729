import { code } from '../../../facts/markdown.ts';
import { withoutMarker } from '../../../facts/marker-line.ts';
import type { Listed } from '../rules/lists.ts';

// Names and numbers stand in code spans, so that nobody is mentioned and no pull request gets a cross-reference.

export const REPORT_TITLE = 'Maintainer roster report';
/** A closed report is found by this. */
export const REPORT_PHRASE = 'upkeep keeps this roster report up to date';

const LONGEST_SECTION = 8000;

export interface AccountFindings {
  renamed: (Listed & { now: string })[];
  deleted: Listed[];
}

export interface Silent extends Listed {
  pull: number;
  askedAt: number;
}

function section(heading: string, advice: string, rows: readonly string[]): string {
  if (rows.length === 0) return '';
  let length = 0;
  const shown = rows.filter((row) => {
    length += row.length + 3;
    return length <= LONGEST_SECTION;
  });
  if (shown.length < rows.length)
    shown.push(`And ${rows.length - shown.length} more; \`upkeep roster --dry-run --json\` lists all.`);
  return `### ${heading} (${rows.length})\n\n${advice}\n\n${shown.map((row) => `- ${row}`).join('\n')}`;
}

function sectionIn(body: string, heading: string): string {
  const parts = withoutMarker(body)
    .replaceAll('\r\n', '\n')
    .split(/^(?=### )/m);
  return parts.find((part) => part.startsWith(`### ${heading} (`))?.trim() ?? '';
}

/** What could not be found out this time stays as the `previous` report has it. */
export function wordReport(
  accounts: AccountFindings | undefined,
  silent: Silent[] | undefined,
  previous: string,
): string {
  const sections: [string, string, string[] | undefined][] = [
    [
      'Renamed accounts',
      'Update `github`, and leave `githubId` alone. Anyone may register the old login.',
      accounts?.renamed.map(({ handle, login, now }) => `${code(handle)}: ${code(login)} is now ${code(now)}`),
    ],
    [
      'Deleted accounts',
      'GitHub knows no such id any more. Consider removing these entries.',
      accounts?.deleted.map(({ handle, login, id }) => `${code(handle)}: ${code(login)}, id ${id}`),
    ],
    [
      'No answer to pings',
      'They have not commented, reviewed or opened anything here since this request. Consider asking whether they want to stay.',
      silent?.map(
        ({ handle, pull, askedAt }) =>
          `${code(handle)}: asked to review ${code(`#${pull}`)} on ${new Date(askedAt).toISOString().slice(0, 10)}`,
      ),
    ],
  ];
  const texts = sections
    .map(([heading, advice, rows]) => (rows ? section(heading, advice, rows) : sectionIn(previous, heading)))
    .filter(Boolean);
  const intro = `${REPORT_PHRASE}, even when it is closed. It only proposes: upkeep never removes anyone.`;
  return [intro, ...(texts.length > 0 ? texts : ['There is nothing to report.'])].join('\n\n');
}
