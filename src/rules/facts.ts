import type { Config } from '../config/schema.ts';
import type { PackageFacts } from '../ownership/types.ts';

/** A GitHub account. Apps are spelled `name[bot]`. A deleted account is `null` wherever one can appear. */
export interface Account {
  id: number;
  login: string;
  isBot: boolean;
}

/** A comment or a review's body. Times are GitHub's own, in milliseconds. */
export interface Message {
  nodeId: string;
  author: Account | null;
  body: string;
  at: number;
  /** Who has ever edited it, besides its author. */
  editedByOthers: boolean;
}

export interface Comment extends Message {
  id: number;
}

export interface Review extends Message {
  state: 'APPROVED' | 'CHANGES_REQUESTED' | 'COMMENTED' | 'DISMISSED';
  commit: string | undefined;
}

export type Reviewer = { kind: 'user'; login: string; id?: number } | { kind: 'team'; slug: string };

export type TimelineEvent = { at: number; actor: Account | null } & (
  | { kind: 'labeled' | 'unlabeled'; label: string }
  | { kind: 'requested' | 'unrequested'; reviewer: Reviewer }
  | { kind: 'base-changed' | 'left-queue' }
);

export interface Check {
  name: string;
  workflow: string | undefined;
  /** Higher for a later run of the same check. */
  order: number;
  result: 'success' | 'failure' | 'pending' | 'skipped';
  url: string | undefined;
}

export interface Pull {
  nodeId: string;
  number: number;
  title: string;
  state: 'open' | 'merged' | 'closed';
  isDraft: boolean;
  author: Account | null;
  base: { branch: string; commit: string | undefined };
  head: { branch: string; commit: string; repository: string | undefined; isFork: boolean };
  /** Undefined while GitHub is still working it out. */
  conflicts: boolean | undefined;
  queue: 'none' | 'available' | 'entered';
  labels: string[];
  /** Both ends of a rename. */
  paths: string[];
  /** False when GitHub would not list them all. */
  pathsComplete: boolean;
  subjects: string[];
  requested: Reviewer[];
  reviews: Review[];
  comments: Comment[];
  timeline: TimelineEvent[];
  checks: Check[];
}

/** What the touched paths are on the base branch. */
export interface Touched {
  packages: PackageFacts[];
  /** Paths in no package folder, or in one that the base branch does not have. */
  outside: string[];
  newFolders: string[];
  /** `login` or `org/team`. */
  owners: string[];
}

export interface Standing {
  /** Which of the author and the reviewers can commit. */
  committers: ReadonlySet<number>;
  /** The team a caller must belong to, where the configuration names one. */
  maintainersTeam: ReadonlySet<number> | undefined;
}

export interface Facts {
  config: Config;
  now: number;
  organization: string;
  defaultBranch: string;
  botLogin: string;
  ownWorkflow: string | undefined;
  pull: Pull;
  touched: Touched;
  standing: Standing | { unreadable: string };
}

/** Costs extra requests, so it is gathered only while a merge command is open. */
export interface MergeEvidence {
  /** The latest push to the head branch, by GitHub's clock. */
  lastPush: { commit: string; at: number } | undefined;
  /** Touched paths that are symlinks or submodules at the head. */
  links: string[];
  /** Today's logins of those who could merge. */
  mergerLogins: string[];
}
