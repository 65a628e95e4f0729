import { Git } from './git.ts';

export type Access = 'read' | 'triage' | 'write' | 'maintain' | 'admin';

export interface World {
  repository: string;
  users: Record<string, number>;
  teams: Record<string, { access: Access; members: string[] }>;
  mergeQueue: boolean;
  branches: Record<string, Record<string, string> | string>;
  /** Files for the default branch, under those that `branches` gives it. */
  folder?: string | undefined;
  /** Requests, and GraphQL points, per hour. */
  quota?: number | undefined;
  canReadTeams?: boolean | undefined;
}

export interface Post {
  id: number;
  author: string;
  body: string;
  at: string;
  edits: { editor: string; at: string }[];
}

export interface PullState {
  number: number;
  title: string;
  author: string;
  state: 'open' | 'queued' | 'merged' | 'closed';
  draft: boolean;
  base: string;
  /** The base's tip when it merged, which its diff stays relative to. */
  baseAtMerge?: string;
  head: { repository: string; branch: string; oid: string };
  pushes: { before: string; after: string; at: string; force: boolean }[];
  updatedAt: string;
  /** The base and head for which mergeability has been asked, and so is known. */
  mergeabilityAsked?: string;
  labels: Set<string>;
  users: Set<string>;
  teams: Set<string>;
  comments: Post[];
  reviews: (Post & { state: string; oid: string })[];
  timeline: { type: string; actor: string; at: string; label?: string; user?: string; team?: string }[];
}

export interface CheckState {
  id: number;
  oid: string;
  name: string;
  result: 'success' | 'failure' | 'pending';
  at: string;
  /** Set for a check run; a commit status has none. */
  workflow?: string | undefined;
}

/** GitHub, or the scenario's own logic, says no. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const BOT = 'github-actions[bot]';
const BOT_ID = 41898282;

export class Model {
  readonly world: World;
  readonly git: Git = new Git();
  readonly branches: Map<string, string> = new Map();
  readonly pulls: PullState[] = [];
  readonly checks: CheckState[] = [];
  readonly events: { name: string; payload: unknown }[] = [];
  readonly botActions: { pull: number; text: string; body?: string }[] = [];
  time: number = Date.parse('2026-07-01T09:00:00Z');
  #lastId: number = 1000;

  constructor(world: World) {
    this.world = world;
    for (const [name, content] of Object.entries(world.branches)) {
      const [parent] = this.branches.values();
      const folder = parent ? undefined : world.folder;
      if (typeof content === 'string') this.branches.set(name, this.tip(content));
      else this.branches.set(name, this.git.commit({ parent, folder, files: content, message: name, date: this.now }));
    }
  }

  /** Whole seconds, as on GitHub. */
  get now(): string {
    return new Date(this.time).toISOString().replace(/\.\d+/, '');
  }

  get latestPull(): PullState {
    return this.pull(this.pulls.length);
  }

  nextId(): number {
    return ++this.#lastId;
  }

  tip(branch: string): string {
    return found(this.branches.get(branch), `branch "${branch}"`);
  }

  baseOf(pull: PullState): string {
    return pull.baseAtMerge ?? this.tip(pull.base);
  }

  pull(number: number): PullState {
    return found(this.pulls[number - 1], `pull request ${number || 'yet'}`);
  }

  /** Logins ignore case. */
  login(written: string): string {
    const login = [BOT, ...Object.keys(this.world.users)].find((name) => name.toLowerCase() === written.toLowerCase());
    return found(login, `user "${written}"`);
  }

  idOf(login: string): number {
    return this.world.users[this.login(login)] ?? BOT_ID;
  }

  /** Undefined for someone who is no collaborator. */
  accessOf(login: string): Access | undefined {
    const teams = Object.values(this.world.teams).filter(({ members }) => members.includes(login));
    return (['admin', 'maintain', 'write', 'triage', 'read'] as const).find((level) =>
      teams.some(({ access }) => access === level),
    );
  }

  canWrite(login: string): boolean {
    return login.endsWith('[bot]') || ['write', 'maintain', 'admin'].includes(this.accessOf(login) ?? '');
  }
}

export function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Refusal(404, `There is no ${what}`);
  return value;
}
