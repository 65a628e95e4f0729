import type { Decision, PullReport, RunReport } from '../core/types.ts';
import { costOf, failuresOf, headline, itemsOf, noticesOf, pingsOf } from '../jobs/describe-run.ts';
import { forHtml } from './escape.ts';
import { page, paragraph } from './summary-page.ts';

function row({ topic, subject, holds, reason }: Decision): string {
  const cells = [topic, subject, holds ? 'yes' : 'no', reason].map((cell) => `<td>${forHtml(cell)}</td>`);
  return `<tr>${cells.join('')}</tr>`;
}

function describePull({ number, changes, decisions }: PullReport, dryRun: boolean): string {
  const items = changes.map((change) => `<li>${dryRun ? 'would ' : ''}${forHtml(change)}</li>`);
  const lines = [`<h3>#${number}</h3>`, items.length > 0 ? `<ul>${items.join('')}</ul>` : '<p>No changes.</p>'];
  if (decisions.length > 0) {
    lines.push(
      '<details><summary>Decisions</summary><table>',
      '<tr><th>Topic</th><th>Subject</th><th>Holds</th><th>Reason</th></tr>',
      ...decisions.map(row),
      '</table></details>',
    );
  }
  return lines.join('\n');
}

function describePings(report: RunReport): string[] {
  const rows = pingsOf(report).map(({ name, pings }) => `<tr><td>${forHtml(name)}</td><td>${pings}</td></tr>`);
  if (rows.length === 0) return [];
  const table = ['<table>', '<tr><th>Who</th><th>Pings</th></tr>', ...rows, '</table>'];
  return ['<h3>Pings that a live run would send</h3>', table.join('\n')];
}

export function summariseRun(report: RunReport): string {
  const items = itemsOf(report);
  const shown = items.filter(({ changes }) => changes.length > 0 || items.length === 1);
  return page([
    ...[headline(report), ...costOf(report)].map((line) => paragraph(line)),
    ...failuresOf(report).map((failure) => paragraph(failure, 'Error')),
    ...noticesOf(report).map((notice) => paragraph(notice, 'Note')),
    ...describePings(report),
    ...shown.map((item) => describePull(item, report.dryRun)),
  ]);
}
