import * as z from 'zod';
import type { SessionOptions } from '../../core/session.ts';
import type { PullReport, RunReport, Trigger } from '../../core/types.ts';
import { countChanges, describeRun, failuresOf, noticesOf } from '../../jobs/describe-run.ts';
import { runBot } from '../../jobs/run.ts';
import { readEvent } from '../context.ts';
import type { JobResult } from '../job.ts';
import { summariseRun } from '../summary.ts';

const doctorInput = z.object({
  inputs: z.object({ doctor: z.union([z.string().trim(), z.number().transform(String)]) }),
});

/** Empty in a dry run, so that a later step never acts on a merge that did not happen. */
function numbersWith(report: RunReport, outcome: PullReport['outcome']): number[] {
  return report.dryRun ? [] : report.pulls.filter((pull) => pull.outcome === outcome).map(({ number }) => number);
}

async function tend(options: SessionOptions, trigger: Trigger): Promise<JobResult> {
  const report = await runBot({ ...options, trigger });
  return {
    lines: describeRun(report),
    warnings: noticesOf(report),
    failures: failuresOf(report),
    outputs: {
      merged: numbersWith(report, 'merged'),
      queued: numbersWith(report, 'queued'),
      changes: countChanges(report),
      finished: !report.paused && !report.stopped,
    },
    summary: summariseRun(report),
  };
}

export async function followEvent(options: SessionOptions): Promise<JobResult> {
  const event = await readEvent();
  const typed = event.name === 'workflow_dispatch' && doctorInput.safeParse(event.payload).data?.inputs.doctor;
  if (typed) return (await import('./doctor.ts')).doctor(options, typed);
  return tend(options, { kind: 'event', ...event });
}

export function sweep(options: SessionOptions): Promise<JobResult> {
  return tend(options, { kind: 'sweep', all: false });
}

export function fullSweep(options: SessionOptions): Promise<JobResult> {
  return tend(options, { kind: 'sweep', all: true });
}
