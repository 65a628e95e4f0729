import type * as z from 'zod';
import type { Facts } from '../facts/facts.ts';
import { Outage } from '../github/client/batches.ts';
import type { Call } from '../github/client/client.ts';
import { failedWith } from '../github/client/errors.ts';
import type { Session } from './session.ts';
import { NoRoom } from './shelf.ts';
import type { MergeGroup, PullReport } from './types.ts';

/** One look at one pull request. */
export interface Pass {
  session: Session;
  facts: Facts;
  report: PullReport;
  /** Set by the checks when the pull request aims at the wrong branch, so that nobody is pinged for it. */
  wrongBase: boolean;
  /** Set when a merge queue asks for checks on the commit that it would land. */
  mergeGroup?: MergeGroup | undefined;
}

/** All that a write needs: a pass, or its like for an issue or for the repository itself. */
export interface Writer {
  session: Session;
  report: Pick<PullReport, 'changes'>;
}

/** The only way to a write, and so the one place that honours a dry run, in which there is no reply. */
export async function apply<T = unknown>(
  { session, report }: Writer,
  call: Call,
  shape?: z.ZodType<T>,
): Promise<T | undefined> {
  const reply = session.options.dryRun ? undefined : await session.client.write(call, shape);
  report.changes.push(call.doing);
  return reply;
}

/** Or at least the work on a sweep's group, which then starts again. */
export function endsTheRun(error: unknown): boolean {
  return error instanceof Outage || error instanceof NoRoom || failedWith(error, 'rate-limit', 'unauthorized');
}

export function emptyReport(number: number): PullReport {
  return { number, changes: [], decisions: [], errors: [], notices: [] };
}

/** Records a failure and carries on, unless it would fail everything after it too. */
export async function attempt(report: Pick<PullReport, 'errors'>, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (endsTheRun(error)) throw error;
    report.errors.push(error instanceof Error ? error.message : String(error));
  }
}
