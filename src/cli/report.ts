import type { Decision, PullReport, RunReport } from '../jobs/types.ts';

// These lines hold text that strangers wrote; whoever shows them escapes it for their medium.

const HEADINGS: Record<Decision['topic'], string> = {
  merge: 'Merge',
  review: 'Reviewers',
  label: 'Labels',
  close: 'Closing',
};

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function countChanges(report: RunReport): number {
  return report.pulls.reduce((sum, { changes }) => sum + changes.length, 0);
}

export function failuresOf({ pulls, stopped }: RunReport): string[] {
  return [
    ...(stopped ? [`Stopped early. ${stopped}`] : []),
    ...pulls.flatMap(({ number, errors }) => errors.map((error) => `#${number}: ${error}`)),
  ];
}

export function headline(report: RunReport): string {
  const { pulls, dryRun, requests } = report;
  const changes = `${dryRun ? 'would make' : 'made'} ${count(countChanges(report), 'change')}`;
  const cost = `${count(requests.reads, 'read')}, ${count(requests.writes, 'write')}`;
  return `${dryRun ? 'Dry run: looked' : 'Looked'} at ${count(pulls.length, 'pull request')} and ${changes} (${cost}).`;
}

export function describeRun(report: RunReport): string[] {
  const mood = report.dryRun ? 'would ' : '';
  const lines = report.pulls.flatMap(({ number, changes }) => changes.map((change) => `#${number}: ${mood}${change}`));
  return [...lines, headline(report)];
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
