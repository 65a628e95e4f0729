import type { Finding, Level } from '../rules/finding.ts';

const MOST_PROBLEMS = 30;
/** Leaves room for the marker within GitHub's 65,536 characters. */
const LONGEST_TEXT = 40_000;

export const FIXED = 'This no longer applies. Thank you!';
export const REPLACED = 'Another review by upkeep covers this.';

/** A block that its text cannot end early. */
export function fenced(text: string, language: string): string {
  const fence = '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2) + 1);
  return `${fence}${language}\n${text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, ' ')}\n${fence}`;
}

function describeProblems({ problems }: Finding): string {
  if (problems.length === 1) return problems[0]?.text ?? '';
  const items: string[] = [];
  let length = 0;
  for (const { text } of problems.slice(0, MOST_PROBLEMS)) {
    const item = `- ${text.replace(/\n(?=.)/g, '\n  ')}`;
    length += item.length;
    if (length > LONGEST_TEXT) break;
    items.push(item);
  }
  const more = problems.length - items.length;
  return [...items, ...(more > 0 ? [`- And ${more} more; \`upkeep check\` lists them all.`] : [])].join('\n');
}

export function describeFinding(finding: Finding, level: Level, isDismissible: boolean): string {
  const weight = level === 'error' ? 'This stops a merge. ' : '';
  const waiver = isDismissible ? ' If it is mistaken, a committer can dismiss it.' : '';
  const footer =
    level === 'note' ? undefined : `<sub>${weight}I will withdraw this review once that is fixed.${waiver}</sub>`;
  return [`**${finding.title}**`, describeProblems(finding), finding.advice, footer].filter(Boolean).join('\n\n');
}
