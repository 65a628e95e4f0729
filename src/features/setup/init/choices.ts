import type { Permissions } from '../conventions.ts';
import type { LayoutKeys } from './detect-layout.ts';
import type { Teamwork } from './teamwork.ts';

/** The options of `init`. */
export interface Wishes {
  action: string;
  borrow: string;
  updates: boolean;
  backports: boolean;
  app?: string | undefined;
  scheduleOnly?: boolean | undefined;
  preset?: 'nixpkgs' | undefined;
  committers?: string | undefined;
  maintainers?: string | undefined;
  defaultBranch?: string | undefined;
  shards?: number | undefined;
}

/** All that the written files depend on. */
export interface Choices {
  /** `owner/name@ref` of the Action. */
  action: string;
  /** The slug of the GitHub App whose token to act with. */
  app: string | undefined;
  /** No relay, and nothing but comments and the schedule. */
  scheduleOnly: boolean;
  /** New issues mention maintainers, so even such a set-up listens for them. */
  mentionsOnIssues: boolean;
  preset: 'nixpkgs' | undefined;
  layout: LayoutKeys;
  /** Offered in comments. */
  teamwork: Teamwork;
  /** The repository has a maintainer list of its own. */
  hasList: boolean;
  teams: { committers?: string | undefined; maintainers?: string | undefined };
  defaultBranch: string;
  /** Patterns of the branches that take backports. Empty for no backports. */
  releases: string[];
  /** The names of the workflows that check pull requests. */
  ci: string[];
  /** How many jobs share the update sweep. 0 for no updates. */
  shards: number;
  /** What the roster job needs. Undefined for no such job. */
  roster: Permissions | undefined;
}
