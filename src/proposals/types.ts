import type { Entry } from './dashboard/data.ts';

/** A pull request from the branch that upkeep keeps for one package. */
export interface BranchPull {
  number: number;
  state: 'open' | 'closed' | 'merged';
  /** As REST spells it, with `[bot]`. */
  author: string | undefined;
  title: string;
  body: string;
  base: string;
  head: string;
  /** Undefined while GitHub is working it out. */
  hasConflicts: boolean | undefined;
  /** In the merge queue, or armed to merge by itself. */
  isMerging: boolean;
  wasRetargeted: boolean;
  labels: string[];
  statuses: { name: string; description: string; creator: string | undefined }[];
}

export interface Tip {
  commit: string;
  tree: string;
  message: string;
}

/** What has become of the updates of one package. */
export interface History {
  /** Absent when the branch does not exist. */
  tip: Tip | undefined;
  /** Newest first. */
  pulls: BranchPull[];
}

/** Anyone's open pull request. */
export interface OpenChange {
  number: number;
  title: string;
  head: string;
  /** Absent for a fork's. */
  branch: string | undefined;
  paths: string[];
  hasMorePaths: boolean;
}

/** Why an update gets no pull request in this run, or where it has one. */
export type Verdict = Pick<Entry, 'status' | 'to' | 'pull' | 'reason'>;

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
