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
