import type { SessionOptions } from '../../core/session.ts';
import { publishMap } from '../../jobs/publish-map.ts';
import { fromRunner, readContext } from '../context.ts';
import { readScope } from '../inputs.ts';
import type { JobResult } from '../job.ts';
import { page, paragraph } from '../summary-page.ts';

export async function map(options: SessionOptions): Promise<JobResult> {
  const { eventName, sha } = await readContext();
  const { path, summary, warnings } = await publishMap({
    ...options,
    scope: readScope(),
    checkout: fromRunner('GITHUB_WORKSPACE'),
    event: fromRunner('GITHUB_EVENT_NAME', eventName),
    commit: fromRunner('GITHUB_SHA', sha),
    scratch: fromRunner('RUNNER_TEMP'),
  });
  const blocks = [paragraph(summary), ...warnings.map((warning) => paragraph(warning, 'Note'))];
  return { lines: [summary], warnings, outputs: { map: path }, summary: page(blocks) };
}
