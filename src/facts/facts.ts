import type { Config } from '../config/schema.ts';
import type { PackageDetails, PackageFacts, Person, RosterTeam } from '../map/types.ts';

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
  editedAt: number | undefined;
  /** Who has ever edited it, besides its author. */
  editedByOthers: boolean;
  /** Oldest first, the original included; empty when never edited. A body is undefined when erased or not read. */
  revisions: { at: number; body: string | undefined }[];
}

export interface Comment extends Message {
  id: number;
}

export interface Review extends Message {
  id: number;
  state: 'APPROVED' | 'CHANGES_REQUESTED' | 'COMMENTED' | 'DISMISSED';
  commit: string | undefined;
}

export type Reviewer = { kind: 'user'; login: string; id?: number } | { kind: 'team'; slug: string };

export type TimelineEvent = { at: number; actor: Account | null } & (
  | { kind: 'labeled' | 'unlabeled'; label: string }
  | { kind: 'requested' | 'unrequested'; reviewer: Reviewer }
  | { kind: 'base-changed' | 'ready' | 'drafted' | 'force-pushed' | 'closed' | 'reopened' | 'cross-referenced' }
  | { kind: 'auto-merge-enabled' | 'joined-queue' }
  /** Assigned, given a milestone or retitled. */
  | { kind: 'attended' }
  | { kind: 'comment-deleted'; author: Account | null }
  | { kind: 'left-queue' | 'auto-merge-disabled'; reason: string | undefined }
  | { kind: 'review-dismissed'; reviewId: number | undefined; previousState: string | undefined }
);

/** Which run a job belongs to. Only Actions has workflows and events, and a token may not be shown them. */
export interface Run {
  /** The id of its check suite: higher for a later run. */
  suite: number;
  workflowId: number | undefined;
  event: string | undefined;
}

export interface CiResult {
  name: string;
  workflow: string | undefined;
  /** Higher for a later run of the same check. */
  order: number;
  result: 'success' | 'failure' | 'pending' | 'skipped';
  url: string | undefined;
  /** Who set a commit status. For a check run, its app as `slug[bot]`, with the app's id. */
  creator: Account | null;
  description: string | undefined;
  /** When it finished, or else started. */
  at: number | undefined;
  /** A commit status has none. */
  run?: Run;
  /** Where `result` does not say it all. */
  detail?: 'cancelled' | 'neutral' | 'needs-approval';
}

/** A whole run of a workflow, under the workflow's name. It is there before its jobs, and can fail without any. */
export type WorkflowRun = CiResult & { run: Run; createdAt: number };

/** What the base branch's rules ask of a pull request, as far as the token can see them. */
export interface BranchRules {
  /** `app` is the id of the app that must report it. */
  checks: { name: string; app: number | undefined }[];
  approvals: number;
  /** GitHub's word for it, such as `REVIEW_REQUIRED`. Under some rulesets it has none. */
  reviewDecision: string | undefined;
  /** Conversations that must be resolved first. Like `isOutdated`, a sweep's pages do not read it. */
  unresolved: number;
  /** The branch must be up to date with its base, and is not. */
  isOutdated: boolean;
}

export interface ChangedFile {
  path: string;
  change: 'added' | 'modified' | 'deleted' | 'renamed';
  /** Where a renamed file came from. */
  previousPath?: string;
}

export interface Commit {
  oid: string;
  subject: string;
  message: string;
  /** The date that the commit claims, which its author can forge. */
  at: number;
  /** Its author and its committer, as it names them. */
  people?: { name: string; email: string }[];
  /** The account that has its author's address. */
  authorId?: number | undefined;
}

/** GitHub's trial merge of the head. It is made lazily, so its base may be older than the branch. */
export interface TestMerge {
  commit: string;
  tree: string;
  /** The first parent. The same tree as the merge's means that merging would change nothing. */
  base: { commit: string; tree: string };
}

export interface Pull {
  nodeId: string;
  number: number;
  title: string;
  body: string;
  /** The body with its author and dates. */
  description?: Message | undefined;
  createdAt: number;
  updatedAt: number;
  state: 'open' | 'merged' | 'closed';
  closedAt: number | undefined;
  mergedBy: Account | null;
  isDraft: boolean;
  /** The bot cannot comment in a locked conversation. */
  isLocked: boolean;
  author: Account | null;
  /** GitHub's word for it, such as `MEMBER` or `FIRST_TIME_CONTRIBUTOR`. */
  authorAssociation: string;
  base: { branch: string; commit: string | undefined };
  head: {
    branch: string;
    commit: string;
    repository: string | undefined;
    isFork: boolean;
    /** The first two. Undefined where GitHub's list of commits does not end in the head. */
    parents?: string[] | undefined;
  };
  /** Undefined while GitHub is still working it out. */
  conflicts: boolean | undefined;
  queue: 'none' | 'available' | 'entered';
  queuedBy: Account | null;
  autoMerge: { by: Account | null; at: number | undefined } | undefined;
  /** Undefined on a conflict, and until GitHub has made one for this very head. */
  testMerge: TestMerge | undefined;
  labels: string[];
  files: ChangedFile[];
  /** Both ends of a rename. */
  paths: string[];
  /** False when GitHub would not list them all. */
  pathsComplete: boolean;
  /** Oldest first. GitHub lists 250 at most. */
  commits: Commit[];
  subjects: string[];
  requested: Reviewer[];
  /** Someone else is asked too, such as a team that the token may not see. */
  hasHiddenRequest?: boolean;
  reviews: Review[];
  comments: Comment[];
  timeline: TimelineEvent[];
  ciResults: CiResult[];
  workflowRuns: WorkflowRun[];
  branchRules: BranchRules;
  /** What the bot noted for this head, by key. These statuses are not among the `ciResults`. */
  notes: ReadonlyMap<string, string>;
}

export type PackageState = PackageFacts & PackageDetails;

/** A touched package folder. A side is undefined where the folder holds no package. */
export interface PackageChange {
  folder: string;
  before: PackageState | undefined;
  after: PackageState | undefined;
}

/** Those whom the head's comparison lists beyond the map. For pings only: they grant nothing. */
export interface Listed {
  people: Person[];
  teams: RosterTeam[];
  /** The comparison is still to come, and may list others. */
  isAwaited: boolean;
}

/** What the touched paths are on the base branch. */
export interface Touched {
  packages: PackageFacts[];
  /** Paths in no package folder, or in one that the base branch does not have. Companions are not among them. */
  outside: string[];
  /** Paths that `layout.companions` lets change with `packages`. One without a `folder` is nobody's, and is new. */
  companions?: { path: string; folder: string | undefined }[];
  newFolders: string[];
  /** Packages and modules that the `outside` paths define. For pings only: they grant nothing. */
  elsewhere: PackageFacts[];
  /** Set for pings. */
  listed?: Listed;
  /** One for each of `packages` and `newFolders`, unless there are too many to read: a missing one is unknown. */
  changes: PackageChange[];
  /** Set when `changes` is empty because they are too costly to read: what that would take. */
  excess?: string;
  /** The base has changed the same files, and there is no test merge yet to show how the two changes combine. */
  awaitsTestMerge?: boolean;
  /** `login` or `org/team`. */
  owners: string[];
}

export interface Standing {
  /** Which of the author and the reviewers can commit. */
  committers: ReadonlySet<number>;
  /** The team a caller must belong to, where the configuration names one. */
  maintainersTeam: ReadonlySet<number> | undefined;
}

export interface Push {
  commit: string;
  /** By GitHub's clock. */
  at: number;
  by: Account | null;
}

/** Why no maintainer could merge this head, as a command's evidence showed at that time. */
export interface Bars {
  head: string;
  at: number;
  kinds: string[];
}

export interface Facts {
  config: Config;
  /** Set when the configuration is broken. `config` is then what could be salvaged, and nothing may merge. */
  configFault?: string;
  now: number;
  organization: string;
  defaultBranch: string;
  botLogin: string;
  ownWorkflow: string | undefined;
  /** Set once this pass has gathered a command's evidence. */
  bars?: Bars;
  /** Under `merge.keepApprovals`: the head's push and those before it that make the very same change, newest first. */
  sameChange?: Push[];
  pull: Pull;
  touched: Touched;
  standing: Standing | { unreadable: string };
}
