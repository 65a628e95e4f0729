export type Access = 'read' | 'triage' | 'write' | 'maintain' | 'admin';
export type MergeMethod = 'MERGE' | 'SQUASH' | 'REBASE';
export type Scope =
  | 'actions'
  | 'administration'
  | 'checks'
  | 'contents'
  | 'issues'
  | 'members'
  | 'pull_requests'
  | 'statuses'
  | 'workflows';
export type Level = 'none' | 'read' | 'write';

/** Text or bytes, `null` to delete, or one of git's other kinds of file. */
export type FileChange = string | Buffer | null | { symlink: string } | { executable: string } | { submodule: string };
export type FileChanges = Record<string, FileChange>;

/** The first is the default. Each is a set of files, laid over the default's, or a branch to start level with. */
export type Branches = Record<string, FileChanges | string>;

export interface TeamSetup {
  /** `none` for a team without access to the repository. */
  access: Access | 'none';
  members: string[];
  /** Members with the team role of maintainer; they need not be listed twice. */
  maintainers?: string[];
  parent?: string;
  id?: number;
  name?: string;
  description?: string;
}

/** A tag on a new commit of the default branch, and a release for it unless `release` is false. */
export interface TagSetup {
  tag: string;
  files?: FileChanges;
  annotated?: boolean;
  release?: boolean;
  prerelease?: boolean;
  draft?: boolean;
  notes?: string;
  dated?: string;
}

export interface RepositorySetup {
  branches?: Branches;
  /** Files for the default branch, as in the world's own repository. */
  folder?: string;
  tags?: TagSetup[];
  archived?: boolean;
}

export interface World {
  repository: string;
  users: Record<string, number>;
  teams: Record<string, TeamSetup>;
  /** For every branch, or for those named. */
  mergeQueue: boolean | string[];
  branches: Branches;
  /** Files for the default branch, under those that `branches` gives it. */
  folder?: string;
  /** When the clock starts. */
  start?: string;
  /** Labels that exist from the start. */
  labels?: string[];
  mergeMethods?: ('merge' | 'squash' | 'rebase')[];
  /** How the merge queue lands its entries; by default, the first allowed method. */
  queueMethod?: 'merge' | 'squash' | 'rebase';
  /** How long a test merge is missing once it is due. */
  testMergeMinutes?: number;
  /** Whether the repository allows GitHub's auto-merge. */
  autoMerge?: boolean;
  /** What the branch rules ask of every pull request. */
  requiredChecks?: string[];
  requiredApprovals?: number;
  /** The app that must report a required check, by the check's name. */
  requiredApps?: Record<string, string>;
  requireResolved?: boolean;
  /** As on GitHub, this does nothing without `requiredChecks`. */
  requireUpToDate?: boolean;
  /** Where those rules are set. `hidden` ones are enforced, but not shown to the token. */
  protection?: 'ruleset' | 'classic' | 'hidden';
  /** Other public repositories, by `owner/name`. The bot can only read them. */
  repositories?: Record<string, RepositorySetup>;
  /** Unset, the bot has a workflow's account with an App's quota and permissions. */
  token?: 'workflow' | 'app';
  /** Laid over those that the kind of token has. */
  permissions?: Partial<Record<Scope, Level>>;
  canReadTeams?: boolean;
  /** REST requests, and GraphQL points, per hour. */
  quota?: number;
  /** A GraphQL query that yields more nodes than this times out. */
  timeoutNodes?: number;
  invitationsPerDay?: number;
  /** The activity log answers with no pushes, as it does for old ones. */
  hideActivity?: boolean;
}

export type CheckResult =
  | 'success'
  | 'failure'
  | 'pending'
  | 'error'
  | 'queued'
  | 'neutral'
  | 'skipped'
  | 'cancelled'
  | 'timed_out'
  | 'action_required';

export interface Webhook {
  name: string;
  payload: unknown;
}

export interface Counts {
  reads: number;
  writes: number;
  points: number;
}

export interface BotAction {
  /** The pull request or issue, or 0 for anything else. */
  pull: number;
  text: string;
  body?: string;
}

export interface PullSummary {
  number: number;
  state: 'open' | 'queued' | 'merged' | 'closed';
  labels: string[];
  /** Logins and team slugs. */
  reviewers: string[];
  /** Only the bodies that the bot wrote; likewise `reviews`. */
  comments: string[];
  reviews: string[];
}

/** A pull request that auto-merge or the merge queue has moved. */
export interface Settled extends Pick<PullSummary, 'number' | 'state'> {
  wasArmed: boolean;
}

export interface IssueSummary {
  number: number;
  state: 'open' | 'closed';
  title: string;
  body: string;
  labels: string[];
  comments: string[];
}

export interface PostDetails {
  id: number;
  author: string;
  body: string;
  at: string;
  editors: string[];
  /** The bot's. */
  reactions: string[];
  minimized: boolean;
}

/** All that a test may want to know of a pull request, without spending a request. */
export interface PullDetails extends PullSummary {
  title: string;
  body: string;
  author: string;
  draft: boolean;
  base: string;
  branch: string;
  head: string;
  autoMerge: boolean;
  /** The commit that it landed as. */
  mergeCommit?: string;
  /** Everyone's; likewise `allReviews`. */
  allComments: PostDetails[];
  allReviews: (PostDetails & { state: string; commit: string })[];
  /** The latest commit status of each name on the head. */
  statuses: Record<string, CheckResult>;
}
