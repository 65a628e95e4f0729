import type { Quota, Resource } from '../github/client/budget.ts';
import type { Shard } from '../support/shard.ts';

/** An event only says where to look; nothing else in its payload is believed. */
export type Target =
  | {
      kind: 'pull';
      number: number;
      mergeGroup?: MergeGroup;
      /** Who changed a label or a review request. If that was the bot, it has only just looked. */
      echoOf?: string;
    }
  | { kind: 'issue'; number: number }
  | { kind: 'commit'; commit: string }
  | { kind: 'sweep'; all: boolean };

export type Trigger = { kind: 'event'; name: string; payload: unknown } | Target;

export interface RunOptions {
  apiUrl: string;
  /** Defaults to `${apiUrl}/graphql`. */
  graphqlUrl?: string;
  token: string;
  /** `owner/name`. */
  repository: string;
  trigger: Trigger;
  /** The part of a sweep that this run takes. Events are never split. */
  shard?: Shard;
  configPath?: string;
  dryRun?: boolean;
  /** The name of the workflow we run in (`GITHUB_WORKFLOW`), whose own checks must not be waited for. */
  ownWorkflow?: string;
  /** How long a run for an event stays with a merge that waits only for CI outside Actions. */
  watchMinutes?: number;
  /** A folder that may hold a checkout of the repository, for work that needs real Nix. */
  checkout?: string;
  sleep?: (milliseconds: number) => Promise<void>;
  /**
   * Called by a sweep between items, so that a server can tend events meanwhile. Returns all it has tended since the
   * sweep began, which the sweep then leaves alone.
   */
  giveWay?: (() => Promise<ReadonlySet<number>>) | undefined;
}

export interface MergeGroup {
  head: string;
  base: string;
}

export interface Decision {
  topic: 'label' | 'review' | 'merge' | 'close';
  subject: string;
  holds: boolean;
  reason: string;
}

export interface PullReport {
  number: number;
  /** What was written, or would have been in a dry run, each as a phrase such as `merge 1a2b3c4`. */
  changes: string[];
  /** A large sweep keeps only those of its first changes. */
  decisions: Decision[];
  errors: string[];
  /** What people should know although nothing failed. Always shown. */
  notices: string[];
  /** In a dry run, who would be asked or mentioned: logins, and each team as `team slug` beside its members. */
  pinged?: string[];
  /** Set when this run merged or queued it, or in a dry run would have. */
  outcome?: 'merged' | 'queued';
}

export interface RunReport {
  dryRun: boolean;
  pulls: PullReport[];
  issues: PullReport[];
  /** Failures that belong to no one item, and that the run went on after. */
  errors: string[];
  requests: { reads: number; writes: number };
  /** Of the quotas that the run drew on. */
  quotas: Partial<Record<Resource, Quota>>;
  /** The failure that ended the run before its work did. */
  stopped?: string;
  /** Why a sweep left the rest to the next one. This is no failure. */
  paused?: string;
}
