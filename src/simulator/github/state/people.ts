import { found, Refusal } from '../errors.ts';
import type { Access, World } from '../types.ts';
import type { Account } from './account.ts';
import { type Invitation, isBot, type Team } from './records.ts';

export const LEVELS: Access[] = ['read', 'triage', 'write', 'maintain', 'admin'];
const FIRST_TEAM_ID = 7001;

/** The accounts, and the organization that owns the repository. */
export class People {
  /** The account behind the token. */
  readonly bot: Account;
  readonly actions: Account;
  /** Reports the commit statuses of a scenario. */
  readonly ci: Account;
  readonly mergeQueue: Account;
  readonly teams: Map<string, Team> = new Map();
  /** Of the organization. Leaving a team does not end this. */
  readonly members: Set<Account> = new Set();
  /** Those who have had a pull request merged. */
  readonly contributors: Set<Account> = new Set();
  /** Armoured public keys. */
  readonly gpgKeys: { id: number; owner: Account; key: string }[] = [];
  readonly invitations: Invitation[] = [];
  readonly #byLogin: Map<string, Account> = new Map();
  readonly #byId: Map<number, Account> = new Map();

  constructor({ users, teams, token }: World) {
    for (const [login, id] of Object.entries(users)) this.add(login, id);
    this.actions = this.#builtIn('github-actions[bot]', 41898282);
    this.mergeQueue = this.#builtIn('github-merge-queue[bot]', 118344674);
    this.ci = this.#builtIn('ci[bot]', 900000001);
    this.bot = token === 'app' ? this.#builtIn('upkeep[bot]', 900000002) : this.actions;
    for (const [slug, { access, members, maintainers = [], ...setup }] of Object.entries(teams)) {
      const { id = FIRST_TEAM_ID + this.teams.size, name = slug, description = '' } = setup;
      const team = { id, slug, name, description, access: access === 'none' ? undefined : access, roles: new Map() };
      this.teams.set(slug.toLowerCase(), team);
      for (const login of members) this.join(team, this.named(login));
      for (const login of maintainers) this.join(team, this.named(login), 'maintainer');
    }
    for (const [slug, { parent }] of Object.entries(teams)) {
      if (parent === undefined) continue;
      if (this.lineOf(this.team(parent)).includes(this.team(slug))) {
        throw new Refusal(422, `The team ${slug} cannot be its own ancestor`);
      }
      this.team(slug).parent = this.team(parent);
    }
  }

  add(login: string, id: number): Account {
    if (this.find(login) || this.#byId.has(id)) throw new Refusal(422, `The login ${login} or the id ${id} is taken`);
    const account = { id, login, deleted: false };
    this.#byLogin.set(login.toLowerCase(), account);
    this.#byId.set(id, account);
    return account;
  }

  /** Logins ignore case. */
  find(login: string): Account | undefined {
    return this.#byLogin.get(login.toLowerCase());
  }

  named(login: string): Account {
    return found(this.find(login), `user "${login}"`);
  }

  withId(id: number): Account | undefined {
    const account = this.#byId.get(id);
    return account?.deleted ? undefined : account;
  }

  rename(account: Account, login: string): void {
    if ((this.find(login) ?? account) !== account) throw new Refusal(422, `The login ${login} is taken`);
    this.#byLogin.delete(account.login.toLowerCase());
    this.#byLogin.set(login.toLowerCase(), account);
    account.login = login;
  }

  delete(account: Account): void {
    this.#byLogin.delete(account.login.toLowerCase());
    this.members.delete(account);
    for (const { roles } of this.teams.values()) roles.delete(account);
    account.deleted = true;
  }

  findTeam(slug: string): Team | undefined {
    return this.teams.get(slug.toLowerCase());
  }

  team(slug: string): Team {
    return found(this.findTeam(slug), `team "${slug}"`);
  }

  join(team: Team, account: Account, role: 'member' | 'maintainer' = 'member'): void {
    team.roles.set(account, role);
    this.members.add(account);
  }

  /** The team and its ancestors. */
  lineOf(team: Team): Team[] {
    return team.parent ? [team, ...this.lineOf(team.parent)] : [team];
  }

  /** With those of its child teams. */
  membersOf(team: Team): Account[] {
    const family = [...this.teams.values()].filter((other) => this.lineOf(other).includes(team));
    return [...new Set(family.flatMap(({ roles }) => [...roles.keys()]))];
  }

  /** A child team inherits its parent's access. */
  accessOfTeams(teams: Team[]): Access | undefined {
    const granted = teams.flatMap((team) => this.lineOf(team)).map(({ access }) => access);
    return LEVELS.findLast((level) => granted.includes(level));
  }

  /** Undefined for someone who is no collaborator. */
  accessOf(account: Account): Access | undefined {
    return this.accessOfTeams([...this.teams.values()].filter(({ roles }) => roles.has(account)));
  }

  collaborators(): Account[] {
    return [...this.members].filter((account) => this.accessOf(account));
  }

  /** Apps are installed with write access, though they are no collaborators. */
  has(account: Account, needed: Access): boolean {
    const access = isBot(account) ? 'write' : this.accessOf(account);
    return access !== undefined && LEVELS.indexOf(access) >= LEVELS.indexOf(needed);
  }

  require(account: Account, needed: Access, doing: string): void {
    if (!this.has(account, needed)) throw new Refusal(403, `${account.login} needs ${needed} access to ${doing}`);
  }

  #builtIn(login: string, id: number): Account {
    return this.find(login) ?? this.add(login, id);
  }
}
