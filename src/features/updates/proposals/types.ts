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
  /** From the half that prepares: the updates in its hand-over, each as `hello: 1.0 -> 1.1`. */
  handed?: string[];
  /** With a hand-over: packages whose update was made beside another's script, and must be made again alone. */
  remake?: string[];
  /** The run's own failures. An update that cannot be made is an entry instead. */
  errors: string[];
  notices: string[];
  /** Why the rest was left to the next run. This is no failure. */
  paused?: string;
  requests: { reads: number; writes: number };
}
