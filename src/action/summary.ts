import { failuresOf, headline } from '../cli/report.ts';
import type { Decision, PullReport, RunReport } from '../jobs/types.ts';
import { forHtml } from './escape.ts';

// The runner drops a summary of more than 1 MiB whole.
const LARGEST_BYTES = 1_000_000;

function page(blocks: readonly string[]): string {
  const kept = ['## upkeep'];
  let bytes = 0;
  for (const block of blocks) {
    bytes += Buffer.byteLength(block) + 2;
    if (bytes > LARGEST_BYTES) {
      kept.push('The rest does not fit here. The log lists every change and error.');
      break;
    }
    kept.push(block);
  }
  return `${kept.join('\n\n')}\n`;
}

function failure(text: string): string {
  return `<p><strong>Error:</strong> ${forHtml(text)}</p>`;
}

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

export function summariseRun(report: RunReport): string {
  const shown = report.pulls.filter(({ changes }) => changes.length > 0 || report.pulls.length === 1);
  return page([
    headline(report),
    ...failuresOf(report).map(failure),
    ...shown.map((pull) => describePull(pull, report.dryRun)),
  ]);
}

export function summariseFailure(message: string): string {
  return page(message.split('\n').map(failure));
}
