export type Access = 'read' | 'triage' | 'write' | 'maintain' | 'admin';

export interface World {
  repository: string;
  users: Record<string, number>;
  teams: Record<string, { access: Access; members: string[] }>;
  mergeQueue: boolean;
  /** The first is the default. Each is a set of files, laid over the default's, or a branch to start level with. */
  branches: Record<string, Record<string, string> | string>;
  /** Files for the default branch, under those that `branches` gives it. */
  folder?: string;
  /** REST requests, and GraphQL points, per hour. */
  quota?: number;
  canReadTeams?: boolean;
}

/** Text, `null` to delete, or a symbolic link. */
export type FileChanges = Record<string, string | null | { symlink: string }>;
export type CheckResult = 'success' | 'failure' | 'pending';

export interface OpenStep {
  by: string;
  files?: FileChanges;
  renames?: Record<string, string>;
  base?: string;
  from?: string;
  picks?: string;
  title?: string;
  draft?: boolean;
}

export interface PushStep {
  by: string;
  files: FileChanges;
  force?: boolean;
  dated?: string;
}

export interface ReviewStep {
  by: string;
  state: 'approve' | 'request-changes' | 'comment';
  body?: string;
}

/** What people do. Each is synchronous, leaves the clock alone, and throws `RefusedAct` where GitHub would refuse. */
export interface Acts {
  open(step: OpenStep): number;
  commit(step: { branch: string; files: FileChanges }): void;
  push(pull: number, step: PushStep): void;
  checks(pull: number, step: Record<string, CheckResult>): void;
  checkRun(pull: number, step: { name: string; result: CheckResult; workflow?: string }): void;
  comment(pull: number, step: { by: string; body: string }): void;
  edit(pull: number, step: { by: string; body: string }): void;
  review(pull: number, step: ReviewStep): void;
  label(pull: number, step: { by: string; name: string }): void;
  unlabel(pull: number, step: { by: string; name: string }): void;
  unrequest(pull: number, step: { by: string; user: string }): void;
  /** The merge queue lands the entries whose checks are green, and ejects those that fail or conflict. */
  settle(): void;
}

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

export interface SimulatedGitHub extends Acts {
  url: string;
  token: string;
  now(): Date;
  advance(milliseconds: number): void;
  close(): Promise<void>;
  takeEvents(): Webhook[];
  takeCounts(): Counts;
  takeBotActions(): BotAction[];
  pulls(): PullSummary[];
}
