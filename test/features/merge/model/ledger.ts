// What really happened in a history, written down as it happens. Nothing here or in the oracle imports the bot.

export interface Policy {
  /** The nixpkgs preset, or else a policy of the repository's own with everything switched on. */
  preset: boolean;
  queue: boolean;
  autoMerge: boolean;
  freeze: boolean;
  /** In a queue it is the queue's, and the configuration does not name it. */
  method: 'merge' | 'squash' | 'rebase';
  /** The checks that the configuration names. */
  required: string[] | undefined;
  /** A folder inside apple is a package of its own. */
  nested: boolean;
  slowTestMerge: boolean;
  hiddenLog: boolean;
  /** Labels and pings, which cost a quarter of the requests and grant nothing. */
  triage: boolean;
  /** Joint consent, companions, peers and kept approvals are all on. */
  teamwork: boolean;
}

/** `step` orders everything; `time` is GitHub's clock, on which two steps can tie. */
export interface Moment {
  step: number;
  time: number;
}

export interface Meaning {
  means: 'merge' | 'approval' | 'cancel' | 'hold' | 'unhold' | 'nothing';
  commit?: string;
  delay?: number;
}

/** What one comment or review meant from one moment on. An edit into something else starts a new word. */
export interface Word extends Moment, Meaning {
  by: string;
  text: string;
  comment?: number;
  /** Deleted, edited away, edited by someone else, or for an approval dismissed or overtaken. */
  gone?: boolean;
  /** Whether its author has had a say in the pull request at every moment since, and at any. */
  alwaysSteward: boolean;
  everSteward: boolean;
  /** Something has happened since for which the bot may end it. */
  spoiled?: boolean;
  replyTampered?: boolean;
  /** Gone by someone else's edit, which need not end a stop. */
  overwritten?: boolean;
}

export type Companion = 'test' | 'berry test' | 'stray test' | 'linked test' | 'news' | 'old news';
export type Trait = 'update' | 'major' | 'broken' | 'berry' | 'seed' | 'outside' | 'link' | Companion;

export type Tangle =
  | 'merges of the base'
  | 'merges that undo a commit'
  | 'commits that cancel out'
  | 'several merge bases'
  | 'files that the base moved';

export type Result = 'success' | 'failure' | 'pending' | 'skipped' | 'cancelled';

export interface Job {
  workflow: string;
  event: string;
  name: string;
}

/** One run of a workflow. Without reports it is still queued. */
export interface Run extends Omit<Job, 'name'> {
  reports: { name: string; result: Result }[];
}

/** What belongs to one commit, and comes back when that is pushed again. */
export interface Head {
  traits: Set<Trait>;
  tangles: Set<Tangle>;
  ci: { status?: 'success' | 'failure' | 'pending'; runs: Run[]; firstFailure?: number };
}

export interface Pushed extends Moment {
  by: string;
  commit: string;
  /** GitHub's list of files at that moment. */
  shown: string[];
  /** Path to mode and content id. */
  tree: Map<string, string>;
}

export type Verdict = Moment & { approves: boolean; commit: string };

export interface Ledger extends Moment, Head {
  policy: Policy;
  author: string;
  head: string;
  base: string;
  draft: boolean;
  /** The paths in GitHub's list of changed files. */
  shown: string[];
  /** Oldest first. */
  pushes: Pushed[];
  retargeters: Set<string>;
  /** The latest push, change of base or reopening. */
  upheaval: Moment;
  retargeted: Moment;
  titleHolds: boolean;
  blockingLabel: boolean;
  /** By branch, who maintains apple. */
  keepers: Record<string, string[]>;
  committers: Set<string>;
  maintainersTeam: Set<string>;
  verdicts: Map<string, Verdict>;
  words: Word[];
}
