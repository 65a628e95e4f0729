import type { Call } from '../github/client.ts';
import { failedWith } from '../github/errors.ts';
import type { Facts } from '../rules/facts.ts';
import type { Session } from './session.ts';
import type { PullReport } from './types.ts';

/** One look at one pull request. */
export interface Pass {
  session: Session;
  facts: Facts;
  report: PullReport;
}

/** The only way to a write, and so the one place that honours a dry run. */
export async function apply({ session, report }: Pass, call: Call): Promise<void> {
  if (!session.options.dryRun) await session.client.write(call);
  report.changes.push(call.doing);
}

/** Records a failure and carries on, unless it would fail everything after it too. */
export async function attempt(report: PullReport, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (failedWith(error, 'rate-limit', 'unauthorized')) throw error;
    report.errors.push(error instanceof Error ? error.message : String(error));
  }
}
