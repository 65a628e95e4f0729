import type { Pass } from '../core/pass.ts';
import type { Session } from '../core/session.ts';
import type { PullReport } from '../core/types.ts';
import { runChecks } from '../features/checks/index.ts';
import type { ProposalReport } from '../features/updates/index.ts';
import { type ProposeOptions, sweepUpdates } from '../features/updates/index.ts';
import { CHECKS } from './checks.ts';
import { doRoutine, lookAfresh } from './tend-pull.ts';

/** Commands are left to the other jobs: this one may run scripts and builds, and never merges. */
async function welcome(session: Session, report: PullReport): Promise<void> {
  const pass: Pass = { session, facts: await lookAfresh(session, report.number), report, wrongBase: false };
  await runChecks(pass, CHECKS);
  await doRoutine(pass);
}

export function proposeUpdates(options: Omit<ProposeOptions, 'welcome'>): Promise<ProposalReport> {
  const isPreparing = options.half?.does === 'prepare';
  return sweepUpdates({ ...options, welcome: isPreparing ? async (): Promise<void> => {} : welcome });
}
