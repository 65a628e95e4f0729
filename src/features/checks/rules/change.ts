import type { Config } from '../../../config/schema.ts';
import type { Commit, PackageChange, Pull } from '../../../facts/facts.ts';

export interface Identity {
  name: string;
  email: string;
}

export interface ProposedCommit extends Pick<Commit, 'oid' | 'subject' | 'message'> {
  /** Its author and its committer. */
  people?: Identity[];
}

/** A proposed change as plain data: a pull request, or a local branch that may become one. */
export interface ProposedChange extends Pick<Pull, 'author' | 'base' | 'head' | 'files' | 'paths'> {
  /** From the base, never from the change. */
  config: Config;
  configPath: string;
  defaultBranch: string;
  commits: ProposedCommit[];
  packages: PackageChange[];
}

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
