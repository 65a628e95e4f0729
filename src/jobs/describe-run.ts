import type { Decision, PullReport, RunReport } from '../core/types.ts';
import { memo } from '../support/memo.ts';

// These lines hold text that strangers wrote; whoever shows them escapes it for their medium.

const HEADINGS: Record<Decision['topic'], string> = {
  merge: 'Merge',
  review: 'Reviewers',
  label: 'Labels',
  close: 'Closing',
};

const ITEMS_NAMED = 20;

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function itemsOf({ pulls, issues }: RunReport): PullReport[] {
  return [...pulls, ...issues];
}

export function countChanges(report: RunReport): number {
  return itemsOf(report).reduce((sum, { changes }) => sum + changes.length, 0);
}

/** Each text once, after the items it is about: one missing permission fails thousands in the same words. */
function gather(report: RunReport, kind: 'errors' | 'notices'): string[] {
  const numbersOf = new Map<string, Set<number>>();
  for (const item of itemsOf(report)) {
    for (const text of item[kind]) memo(numbersOf, text, () => new Set()).add(item.number);
  }
  return [...numbersOf].map(([text, numbers]) => {
    const named = [...numbers].slice(0, ITEMS_NAMED).map((number) => `#${number}`);
    const others = numbers.size > named.length ? ` and ${numbers.size - named.length} more` : '';
    return `${named.join(', ')}${others}: ${text}`;
  });
}

export function failuresOf(report: RunReport): string[] {
  return [
    ...(report.stopped ? [`Stopped early. ${report.stopped}`] : []),
    ...report.errors,
    ...gather(report, 'errors'),
  ];
}

export function noticesOf(report: RunReport): string[] {
  return gather(report, 'notices');
}

export function headline(report: RunReport): string {
  const { pulls, issues, dryRun, requests } = report;
  const items = [count(pulls.length, 'pull request'), ...(issues.length > 0 ? [count(issues.length, 'issue')] : [])];
  const changes = `${dryRun ? 'would make' : 'made'} ${count(countChanges(report), 'change')}`;
  const cost = `${count(requests.reads, 'read')}, ${count(requests.writes, 'write')}`;
  return `${dryRun ? 'Dry run: looked' : 'Looked'} at ${items.join(' and ')}${issues.length > 0 ? ',' : ''} and ${changes} (${cost}).`;
}

/** The quota spent, and why a sweep left the rest for later. */
export function costOf({ quotas: { rest, graphql }, paused }: RunReport): string[] {
  const spent = [
    ...(graphql ? [`${count(graphql.spent, 'GraphQL point')} (${graphql.remaining} of ${graphql.limit} left)`] : []),
    ...(rest ? [`${count(rest.spent, 'REST request')} (${rest.remaining} of ${rest.limit} left)`] : []),
  ];
  return [
    ...(spent.length > 0 ? [`Quota spent: ${spent.join(', ')}.`] : []),
    ...(paused ? [`Paused until the next scheduled run. ${paused}`] : []),
  ];
}

/** How many pings going live would send to each person and team, the most first. Empty unless it is a dry run. */
export function pingsOf(report: RunReport): { name: string; pings: number }[] {
  const tallies = new Map<string, { name: string; items: Set<number> }>();
  for (const { number, pinged = [] } of itemsOf(report)) {
    for (const name of pinged) memo(tallies, name.toLowerCase(), () => ({ name, items: new Set() })).items.add(number);
  }
  return [...tallies.values()]
    .map(({ name, items }) => ({ name, pings: items.size }))
    .sort((one, other) => other.pings - one.pings || one.name.localeCompare(other.name, 'en'));
}

export function describeRun(report: RunReport): string[] {
  const mood = report.dryRun ? 'would ' : '';
  const lines = itemsOf(report).flatMap(({ number, changes }) =>
    changes.map((change) => `#${number}: ${mood}${change}`),
  );
  const pings = pingsOf(report).map(({ name, pings }) => `${name} would get ${count(pings, 'ping')}.`);
  return [...lines, ...pings, headline(report), ...costOf(report)];
}

function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ['', heading, ...lines.map((line) => `  ${line}`)];
}

function explainPull({ number, decisions, changes, errors }: PullReport): string[] {
  const reasons = Object.entries(HEADINGS).flatMap(([topic, heading]) =>
    section(
      heading,
      decisions
        .filter((decision) => decision.topic === topic)
        .map(({ holds, subject, reason }) => `${holds ? 'yes' : 'no '}  ${subject}: ${reason}`),
    ),
  );
  const isSettled = changes.length === 0 && errors.length === 0;
  return [
    `Pull request #${number}`,
    ...reasons,
    ...section('A run now would', isSettled ? ['change nothing'] : changes),
  ];
}

export function explainRun(report: RunReport): string[] {
  return report.pulls.flatMap(explainPull);
}
