import type { Entry } from '../dashboard/data.ts';

/** Why an update gets no pull request in this run, or where it has one. */
export type Verdict = Pick<Entry, 'status' | 'to' | 'pull' | 'reason'>;

export const WAITING: Verdict = { status: 'waiting' };

export interface ProposalReport {
  dryRun: boolean;
  /** How many packages were looked at. */
  packages: number;
  /** Those that are not simply up to date. */
  entries: Entry[];
  /** What was written, or would have been, each as `package: phrase`. */
  changes: { subject: string; change: string }[];
  /** Pull request numbers; empty in a dry run. */
  opened: number[];
  refreshed: number[];
  /** The run's own failures. An update that cannot be made is an entry instead. */
  errors: string[];
  notices: string[];
  /** Why the rest was left to the next run. This is no failure. */
  paused?: string;
  requests: { reads: number; writes: number };
}
