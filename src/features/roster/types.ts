import type { Session } from '../../core/session.ts';
import type { AccountFindings, Silent } from './wording/report.ts';

export interface SyncResult {
  status: 'off' | 'failed' | 'current' | 'opened' | 'refreshed' | 'open' | 'withdrawn' | 'declined' | 'held';
  pull?: number;
}

export interface RosterReport {
  dryRun: boolean;
  maintainers: number;
  sync: SyncResult;
  invited: string[];
  /** Undefined when that could not be found out; likewise `silent`. */
  accounts?: AccountFindings;
  silent?: Silent[];
  issue?: number;
  /** What was written, or would have been in a dry run. */
  changes: string[];
  notices: string[];
  errors: string[];
  requests: { reads: number; writes: number };
}

export interface Care {
  session: Session;
  report: RosterReport;
}
