import type { Push } from './facts.ts';

/** What one commit does to one file. `lines` are the added and removed ones, each with its sign. */
export interface FilePatch {
  path: string;
  lines: string[];
}

/** Questions about commits and branches, which GitHub and a local repository can both answer. */
export interface History {
  branchesStartingWith(prefix: string): Promise<string[]>;
  /** How many commits lead up to `commit` that the branch lacks. Undefined when either does not exist. */
  commitsBeyond(branch: string, commit: string): Promise<number | undefined>;
  /** True only if it is cheap to prove that two commits make the same change, which lies within `paths`. */
  isSameChange(commit: string, other: string, paths: readonly string[]): Promise<boolean>;
  patchOf(commit: string): Promise<FilePatch[]>;
}

export interface PushLog {
  /** Newest first, back to the branch's creation. */
  pushes: Push[];
  /** False when the log is unreadable or too long to read whole. */
  complete: boolean;
}

/** How the head relates to today's base. */
export interface Lineage {
  mergeBase: string;
  /** With several merge bases, git merges against a blend of them that no list of files shows. */
  isOnlyBase: boolean;
  /** Those that the base lacks, oldest first. Undefined where there are too many to list. */
  commits: { oid: string; parents: string[] }[] | undefined;
}

/** One path's mode and object id on either side of a change. A directory that was not looked into ends in a slash. */
export interface Edit {
  path: string;
  from: string | undefined;
  to: string | undefined;
}
