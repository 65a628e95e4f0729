import { found, Refusal } from './errors.ts';
import type { ChangedFile, Git } from './git.ts';
import type { Access, BotAction, CheckResult, PullSummary, Webhook, World } from './types.ts';

export interface Post {
  id: number;
  author: string;
  body: string;
  at: string;
  edits: { editor: string; at: string }[];
  /** The bot's. */
  reactions: Set<string>;
}

export interface Review extends Post {
  state: string;
  oid: string;
  onBehalfOf: string[];
}

export type Reviewer = { user: string; team?: undefined } | { team: string; user?: undefined };

export interface TimelineEvent {
  type: string;
  actor: string;
  at: string;
  label?: string;
  reviewer?: Reviewer;
}

export interface Push {
  id: number;
  by: string;
  before: string;
  after: string;
  at: string;
  force: boolean;
}

export interface Branch {
  repository: string;
  name: string;
  oid: string;
  /** Newest first. */
  pushes: Push[];
}

export interface PullState {
  number: number;
  title: string;
  author: string;
  state: PullSummary['state'];
  draft: boolean;
  base: Branch;
  /** The base's tip when it merged, which its diff stays relative to. */
  baseAtMerge?: string;
  head: Branch;
  createdAt: string;
  updatedAt: string;
  /** The base and head for which mergeability has been asked, and so is known. */
  mergeabilityAsked?: string;
  labels: Set<string>;
  users: Set<string>;
  teams: Set<string>;
  comments: Post[];
  reviews: Review[];
  timeline: TimelineEvent[];
}

export interface CheckState {
  id: number;
  name: string;
  result: CheckResult;
  at: string;
  /** Set for a check run; a commit status has none. */
  workflow?: string;
}

export const BOT = 'github-actions[bot]';
export const NO_COMMIT = '0'.repeat(40);
const BOT_ID = 41898282;
const START = Date.parse('2026-07-01T09:00:00Z');
const LEVELS: Access[] = ['read', 'triage', 'write', 'maintain', 'admin'];

export function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

export function isBot(login: string): boolean {
  return login.endsWith('[bot]');
}

export function isOpen(pull: PullState): boolean {
  return pull.state === 'open' || pull.state === 'queued';
}

/** Everything that the simulated GitHub knows. */
export class Model {
  readonly world: World;
  readonly git: Git;
  /** Of the repository and of its forks. */
  readonly branches: Branch[] = [];
  readonly pulls: PullState[] = [];
  readonly queue: Set<PullState> = new Set();
  /** By commit. */
  readonly checks: Map<string, CheckState[]> = new Map();
  readonly events: Webhook[] = [];
  readonly botActions: BotAction[] = [];
  readonly defaultBranch: Branch;
  time: number = START;
  #lastId: number = 1000;

  constructor(world: World, git: Git, folderTree: string | undefined) {
    this.world = world;
    this.git = git;
    for (const [name, files] of Object.entries(world.branches)) {
      const parent = this.branches[0]?.oid;
      const tree = parent ? undefined : folderTree;
      const oid =
        typeof files === 'string'
          ? this.branch(files).oid
          : git.commit({ parents: parent ? [parent] : [], tree, files, message: `Start ${name}`, date: this.now });
      this.branches.push({ repository: world.repository, name, oid, pushes: [] });
    }
    this.defaultBranch = found(this.branches[0], 'branch in this world');
    for (const { members } of Object.values(world.teams)) for (const member of members) this.login(member);
  }

  /** Whole seconds, as on GitHub. */
  get now(): string {
    return new Date(this.time).toISOString().replace(/\.\d+/, '');
  }

  nextId(): number {
    return ++this.#lastId;
  }

  findBranch(name: string, repository: string = this.world.repository): Branch | undefined {
    return this.branches.find((branch) => branch.name === name && sameName(branch.repository, repository));
  }

  branch(name: string): Branch {
    return found(this.findBranch(name), `branch "${name}"`);
  }

  move(branch: Branch, oid: string, by: string, force: boolean = false): void {
    branch.pushes.unshift({ id: this.nextId(), by, before: branch.oid, after: oid, at: this.now, force });
    branch.oid = oid;
  }

  baseOf(pull: PullState): string {
    return pull.baseAtMerge ?? pull.base.oid;
  }

  filesOf(pull: PullState): ChangedFile[] {
    return this.git.changes(this.baseOf(pull), pull.head.oid);
  }

  pull(number: number): PullState {
    return found(this.pulls[number - 1], number === 0 ? 'pull request yet' : `pull request #${number}`);
  }

  /** Logins ignore case. */
  findLogin(written: string): string | undefined {
    return [BOT, ...Object.keys(this.world.users)].find((login) => sameName(login, written));
  }

  login(written: string): string {
    return found(this.findLogin(written), `user "${written}"`);
  }

  idOf(login: string): number {
    return this.world.users[login] ?? BOT_ID;
  }

  membersOf(slug: string): string[] | undefined {
    const { teams } = this.world;
    return Object.hasOwn(teams, slug) ? teams[slug]?.members.map((member) => this.login(member)) : undefined;
  }

  /** Undefined for someone who is no collaborator. */
  accessOf(login: string): Access | undefined {
    const teams = Object.values(this.world.teams).filter(({ members }) => members.some((m) => sameName(m, login)));
    return LEVELS.findLast((level) => teams.some(({ access }) => access === level));
  }

  /** Apps are installed with write access, though they are no collaborators. */
  has(login: string, needed: Access): boolean {
    const access = isBot(login) ? 'write' : this.accessOf(login);
    return access !== undefined && LEVELS.indexOf(access) >= LEVELS.indexOf(needed);
  }

  require(login: string, needed: Access, doing: string): void {
    if (!this.has(login, needed)) throw new Refusal(403, `${login} needs ${needed} access to ${doing}`);
  }
}
