import type { Access, CheckResult, MergeMethod, PullSummary } from '../types.ts';
import type { Account } from './account.ts';
import type { Branch } from './repository.ts';

export interface Team {
  id: number;
  slug: string;
  name: string;
  description: string;
  access: Access | undefined;
  parent?: Team;
  /** Its own, without those of its child teams. */
  roles: Map<Account, 'member' | 'maintainer'>;
}

export interface Invitation {
  id: number;
  invitee: Account;
  inviter: Account;
  teams: Set<Team>;
  at: string;
  outcome?: 'accepted' | 'cancelled';
}

export type Reviewer = Account | Team;

export interface Label {
  id: number;
  name: string;
  color: string;
  description: string | null;
}

export interface Post {
  id: number;
  item: Item;
  author: Account;
  body: string;
  at: string;
  /** Each with the text that it replaced. */
  edits: { editor: Account; at: string; replaced: string }[];
  /** The bot's. */
  reactions: Set<string>;
  /** The reason, if it is hidden. */
  minimized?: string;
}

export interface Review extends Post {
  item: Pull;
  state: string;
  oid: string;
  onBehalfOf: Team[];
}

export interface TimelineEvent {
  id: number;
  /** Its GraphQL type. */
  type: string;
  actor: Account;
  at: string;
  label?: Label;
  reviewer?: Reviewer;
  /** Commits, branch names or titles, as the type has it. */
  before?: string;
  after?: string;
  reason?: string;
  source?: Item;
  post?: Post;
}

interface Conversation {
  number: number;
  title: string;
  body: string;
  author: Account;
  createdAt: string;
  updatedAt: string;
  closedAt?: string;
  edits: Post['edits'];
  locked: boolean;
  labels: Set<Label>;
  comments: Post[];
  /** How many comments the bot created, deleted ones included. */
  posted: number;
  timeline: TimelineEvent[];
}

export interface Issue extends Conversation {
  kind: 'issue';
  state: 'open' | 'closed';
  stateReason?: string;
}

export interface Pull extends Conversation {
  kind: 'pull';
  state: PullSummary['state'];
  draft: boolean;
  base: Branch;
  head: Branch;
  /** The base's tip when the pull request was last opened, pushed to or retargeted. */
  baseOid: string;
  /** Stops following the branch once the pull request is closed. */
  headOid: string;
  /** The base and head for which mergeability has been asked, and in which request. */
  mergeability?: { pair: string; request: number };
  /** With the head and merge bases for which it was last due, and since when. It may still be an earlier head's. */
  testMerge?: { key: string; since: number; isMade: boolean; oid?: string };
  merged?: { by: Account; commit: string };
  autoMerge?: { by: Account; at: string; method: MergeMethod; headline?: string; body?: string };
  requests: Set<Reviewer>;
  reviews: Review[];
  threads?: { isResolved: boolean }[];
}

export type Item = Issue | Pull;

export interface QueueEntry {
  by: Account;
  at: string;
  /** The merge group's commit. */
  commit: string;
}

/** One run of a workflow, which is also a check suite; or the suite of another app than Actions. */
export interface WorkflowRun {
  app?: Account;
  /** The token may not see which app it is. */
  isPrivate?: boolean;
  /** How it ended, if it has no jobs. Without this it is queued until the first one reports. */
  ending?: CheckResult | 'startup_failure';
  id: number;
  workflow: string;
  file: string;
  event: string;
  oid: string;
  head: Branch;
  at: string;
}

export interface Check {
  id: number;
  name: string;
  result: CheckResult;
  creator: Account;
  startedAt: string;
  at: string;
  description?: string;
  url?: string;
  /** Set for a check run; a commit status has none. */
  run?: WorkflowRun;
}

export interface Artifact {
  id: number;
  name: string;
  run: WorkflowRun;
  zip: Buffer;
  at: string;
  expires: number;
}

export const NO_COMMIT = '0'.repeat(40);

export function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

export function isBot({ login }: Account): boolean {
  return login.endsWith('[bot]');
}

export function isTeam(reviewer: Reviewer): reviewer is Team {
  return 'slug' in reviewer;
}

export function nameOf(reviewer: Reviewer): string {
  return isTeam(reviewer) ? reviewer.slug : reviewer.login;
}

export function isReview(post: Post): post is Review {
  return 'state' in post;
}

export function isOpen({ state }: Item): boolean {
  return state === 'open' || state === 'queued';
}

/** Whole seconds, as on GitHub. */
export function timestamp(time: number): string {
  return new Date(time).toISOString().replace(/\.\d+/, '');
}

export interface Stack {
  trunk: Branch;
  /** The lowest first. */
  pulls: Pull[];
}

export interface BackgroundMerge {
  uuid: string;
  pull: Pull;
  head: string;
  action: 'default' | 'direct_merge' | 'merge_queue';
  method: Lowercase<MergeMethod> | undefined;
  /** Of the commit. */
  body: string | undefined;
  due: number;
  result?: { status: 'merged' | 'enqueued' | 'failed'; details: object };
}
