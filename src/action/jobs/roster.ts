import type { SessionOptions } from '../../core/session.ts';
import { describeRoster } from '../../features/roster/describe.ts';
import { tendRoster } from '../../features/roster/tend-roster.ts';
import type { JobResult } from '../job.ts';
import { page, paragraph } from '../summary-page.ts';

export async function roster(options: SessionOptions): Promise<JobResult> {
  const report = await tendRoster(options);
  const { notices, errors } = report;
  const lines = describeRoster(report);
  const blocks = [
    ...errors.map((error) => paragraph(error, 'Error')),
    ...notices.map((notice) => paragraph(notice, 'Note')),
    ...lines.map((line) => paragraph(line)),
  ];
  return { lines, warnings: notices, failures: errors, outputs: {}, summary: page(blocks) };
}
