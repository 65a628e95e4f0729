import { code, codeList } from '../../../facts/markdown.ts';
import { memo } from '../../../support/memo.ts';
import type { Shard } from '../../../support/shard.ts';
import { type Entry, SIGNATURE, STATUSES } from '../dashboard/data.ts';
import { snapshotIn } from '../sources/version-order.ts';
import { fenced } from './foreign-text.ts';

export const TITLE = 'Update dashboard';

const INTRODUCTION = `Updates that are pending, skipped or failed, by maintainer; ${SIGNATURE}, its regular search for new releases. To be mentioned when an update of yours fails, add your login to \`proposals.mentionOnFailure\` in upkeep's configuration.`;

const HEADINGS: Record<Entry['status'], string> = {
  failed: '**failed**',
  open: 'proposed',
  declined: 'declined',
  skipped: 'skipped',
  waiting: 'waits for its turn',
};

function subjectOf({ name, from, to }: Entry): string {
  return code(to ? `${name}: ${from ?? '?'} -> ${to}` : `${name} ${from ?? ''}`.trim());
}

function linesOf(entry: Entry): string[] {
  const { status, pull, reason, log } = entry;
  const why = reason && (status !== 'declined' || snapshotIn(entry.to ?? '')) ? `: ${code(reason)}` : '';
  const line = `- ${subjectOf(entry)} ${HEADINGS[status]}${pull ? ` in #${pull}` : ''}${why}`;
  if (!log) return [line];
  const details = ['<details><summary>The end of the log</summary>', '', ...fenced(log), '', '</details>'];
  return [line, ...details.map((text) => `  ${text}`.trimEnd())];
}

/** Logins stand in code spans, so nobody is mentioned. A package is listed once, under all its maintainers together. */
function sectionsOf(entries: readonly Entry[]): string[] {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) memo(groups, codeList(entry.maintainers.toSorted()), () => []).push(entry);
  return [...groups]
    .sort(([one], [other]) => (other === '' || (one !== '' && one.toLowerCase() < other.toLowerCase()) ? -1 : 1))
    .map(([who, own]) => `### ${who || 'No known maintainer'}\n\n${own.flatMap(linesOf).join('\n')}`);
}

function tallyOf(entries: readonly Entry[]): string {
  const counts = STATUSES.flatMap((status) => {
    const count = entries.filter((entry) => entry.status === status).length;
    return count > 0 ? `${count} ${status === 'open' ? 'proposed' : status}` : [];
  });
  return counts.length > 0 ? `${counts.join(', ')}.` : 'Everything is up to date.';
}

/** Counts all the entries, and lists the first `shown` of them. */
export function wordPart(entries: readonly Entry[], shown: number, { index, count }: Shard): string {
  const hidden = entries.length - shown;
  return [
    count > 1 ? `## Part ${index} of ${count}` : INTRODUCTION,
    tallyOf(entries),
    ...sectionsOf(entries.slice(0, shown)),
    ...(hidden > 0
      ? [
          `${hidden} more do not fit here. The run's log lists them all. To make room, share the packages among more jobs with the input \`shard\`.`,
        ]
      : []),
  ].join('\n\n');
}

export function wordShardedBody(): string {
  return `${INTRODUCTION}\n\nSeveral jobs share the packages, and each keeps its part of the list in a comment below.`;
}

export function wordSpare(number: number): string {
  return `Two runs opened a dashboard at the same moment. #${number} is the one in use.`;
}

/** `logins` come from the configuration, where they are checked to be plain. */
export function wordFailures(failures: readonly { entry: Entry; logins: string[] }[]): string {
  const lines = failures.map(
    ({ entry, logins }) =>
      `- ${logins.map((login) => `@${login}`).join(' ')} ${subjectOf(entry)}: ${code(entry.reason ?? '')}`,
  );
  return `These updates failed. upkeep tries them again on later runs, and tells you only once for each version.\n\n${lines.join('\n')}`;
}
