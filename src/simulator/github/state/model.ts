import { found, Refusal } from '../errors.ts';
import type { ChangedFile } from '../git/changed-files.ts';
import type { Git } from '../git/git.ts';
import type { Identity } from '../git/objects.ts';
import type { BotAction, Scope, Webhook, World } from '../types.ts';
import type { Account } from './account.ts';
import { People } from './people.ts';
import { allows, demand, type Permissions, permissionsIn } from './permissions.ts';
import type { BackgroundMerge, Stack } from './records.ts';
import {
  type Artifact,
  type Check,
  type Issue,
  type Item,
  isOpen,
  type Label,
  type Post,
  type Pull,
  type QueueEntry,
  type TimelineEvent,
  timestamp,
  type WorkflowRun,
} from './records.ts';
import { Repository } from './repository.ts';

/** Milliseconds since 1970. Installations on one server share it. */
export interface Clock {
  time: number;
}

/** Everything that the simulated GitHub knows of one repository, its organization and its surroundings. */
export class Model {
  readonly world: World;
  readonly clock: Clock;
  readonly installation: number;
  readonly people: People;
  readonly permissions: Permissions;
  readonly git: Git;
  readonly repository: Repository;
  /** This one, its forks and the others, by lower-case name. A renamed one is also found by its old name. */
  readonly repositories: Map<string, Repository> = new Map();
  /** Issues and pull requests share one sequence of numbers. */
  readonly items: Item[] = [];
  readonly pulls: Pull[] = [];
  /** By lower-case name. */
  readonly labels: Map<string, Label> = new Map();
  /** Comments and reviews, by id. */
  readonly posts: Map<number, Post> = new Map();
  readonly queue: Map<Pull, QueueEntry> = new Map();
  readonly stacks: Stack[] = [];
  readonly backgroundMerges: BackgroundMerge[] = [];
  /** By commit, oldest first, with the statuses that later ones replaced. */
  readonly checks: Map<string, Check[]> = new Map();
  readonly runs: Map<string, WorkflowRun[]> = new Map();
  readonly artifacts: Artifact[] = [];
  /** The commits whose signature GitHub calls verified. */
  readonly verified: Set<string> = new Set();
  /** With only the fields that are modelled; the rest is filled in when they are taken. */
  readonly events: Webhook[] = [];
  readonly botActions: BotAction[] = [];
  /** Counts the requests, since some answers are ready only for a later one. */
  request: number = 0;
  /** The GraphQL fields that the token may not see, whatever its permissions. */
  withheld: RegExp | undefined;
  #lastId: number = 1000;

  constructor(world: World, git: Git, clock: Clock, installation: number) {
    this.world = world;
    this.git = git;
    this.clock = clock;
    this.installation = installation;
    this.people = new People(world);
    this.permissions = permissionsIn(world);
    this.repository = this.addRepository(world.repository, git);
  }

  get now(): string {
    return timestamp(this.clock.time);
  }

  get bot(): Account {
    return this.people.bot;
  }

  get canReadTeams(): boolean {
    return allows(this.permissions, 'read', 'members');
  }

  nextId(): number {
    return ++this.#lastId;
  }

  addRepository(fullName: string, git: Git, parent?: Repository): Repository {
    const repository = new Repository(this.installation * 1_000_000 + this.repositories.size, fullName, git, parent);
    this.repositories.set(fullName.toLowerCase(), repository);
    return repository;
  }

  findRepository(fullName: string): Repository | undefined {
    const repository = this.repositories.get(fullName.toLowerCase());
    return repository?.deleted ? undefined : repository;
  }

  /** How git names an account, on a commit that claims this date. */
  identity({ id, login }: Account, claimed: string = this.now): Identity {
    const time = Date.parse(claimed);
    if (!(time >= 0)) throw new Refusal(422, `"${claimed}" is not a date that a commit can claim`);
    return { name: login, email: `${id}+${login}@users.noreply.github.com`, date: timestamp(time) };
  }

  item(number: number): Item {
    return found(this.items[number - 1], number === 0 ? 'pull request yet' : `pull request or issue #${number}`);
  }

  pull(number: number): Pull {
    const item = this.items[number - 1];
    return found(item?.kind === 'pull' ? item : undefined, `pull request ${number === 0 ? 'yet' : `#${number}`}`);
  }

  issue(number: number): Issue {
    const item = this.items[number - 1];
    return found(item?.kind === 'issue' ? item : undefined, `issue #${number}`);
  }

  /** What its diff is relative to. */
  baseOf(pull: Pull): string {
    return isOpen(pull) ? pull.base.oid : pull.baseOid;
  }

  filesOf(pull: Pull): ChangedFile[] {
    return this.git.changes(this.baseOf(pull), pull.headOid);
  }

  commitsOf(pull: Pull): string[] {
    return this.git.log(this.baseOf(pull), pull.headOid);
  }

  record(item: Item, event: Omit<TimelineEvent, 'id' | 'at'>): void {
    item.timeline.push({ ...event, id: this.nextId(), at: this.now });
    item.updatedAt = this.now;
  }

  /** Holds the bot to its token's permissions. */
  permit(actor: Account, ...scopes: Scope[]): void {
    if (actor === this.bot) demand(this.permissions, 'write', ...scopes);
  }

  permitOn(actor: Account, item: Item): void {
    this.permit(actor, item.kind === 'pull' ? 'pull_requests' : 'issues');
  }

  /** Notes for the story what the bot did. */
  did(actor: Account, item: Item | undefined, text: string, body?: string): void {
    if (actor === this.bot) this.botActions.push({ pull: item?.number ?? 0, text, ...(body ? { body } : {}) });
  }
}
