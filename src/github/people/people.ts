import * as z from 'zod';
import type { Account } from '../../facts/facts.ts';
import type { Person } from '../../map/types.ts';
import { distinctBy } from '../../support/distinct.ts';
import { memo } from '../../support/memo.ts';
import type { Rider } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { failedWith, GitHubError } from '../client/errors.ts';
import {
  type Found,
  findMembers,
  joinTeam,
  middleOf,
  searchTeams,
  type TeamPage,
  type TeamSearch,
  teamsRider,
} from './teams.ts';

const user = z.object({ id: z.number(), login: z.string() });

/** Beyond this, the whole list is as cheap, and is paid from the REST quota, which a sweep hardly needs. */
const MOST_SEARCHED = 1200;
const MOST_SEARCHED_AHEAD = 20;

/** A failure that may pass is not remembered, or it would fail the rest of a sweep too. */
function memoOnSuccess<Key, Value>(
  cache: Map<Key, Promise<Value>>,
  key: Key,
  ask: () => Promise<Value>,
): Promise<Value> {
  return memo(cache, key, () =>
    ask().catch((error: unknown) => {
      if (failedWith(error, 'transient', 'rate-limit')) cache.delete(key);
      throw error;
    }),
  );
}

/** Who is who on GitHub, each question asked once. */
export class People {
  readonly #client: GitHubClient;
  readonly #teams: Map<string, Promise<Set<number>>> = new Map();
  /** What one request showed of each team that it was tried on. */
  readonly #tried: Map<string, TeamPage | undefined> = new Map();
  readonly #searched: Map<string, Map<number, boolean>> = new Map();
  /** By team and login: searches that came with the team's first request. */
  readonly #searchedAhead: Map<string, Map<string, Person[]>> = new Map();
  readonly #listedLogins: Map<number, string> = new Map();
  readonly #logins: Map<number, Promise<string | undefined>> = new Map();
  readonly #writers: Map<number, Promise<boolean>> = new Map();
  readonly #listedWriters: Map<'push', Promise<Set<number> | undefined>> = new Map();
  readonly #collaborators: Map<string, Promise<boolean>> = new Map();

  constructor(client: GitHubClient) {
    this.#client = client;
  }

  /** One request for the teams of up to 200. The others, and any trouble, are left to `teamMembers`. */
  async prefetchTeams(slugs: readonly string[], searches: readonly TeamSearch[] = []): Promise<void> {
    const unknown = this.#untried(slugs);
    const ahead = searches.filter(({ slug }) => unknown.includes(slug)).slice(0, MOST_SEARCHED_AHEAD);
    if (unknown.length > 1) await this.#fetchSmallTeams(unknown, ahead);
  }

  /** The same, as part of another request. */
  teamsRider(slugs: readonly string[]): Rider | undefined {
    const unknown = this.#untried(slugs);
    const searches = unknown.map((slug) => ({ slug }));
    if (unknown.length === 0) return undefined;
    return teamsRider(this.#client, searches, (found) => {
      this.#keep(unknown, found);
      return this.#middlesRider(unknown);
    });
  }

  /** An unreadable team is an error: taken for empty, it would hide a committer's objection. */
  teamMembers(slug: string): Promise<Set<number>> {
    return memoOnSuccess(this.#teams, slug, async () => {
      const ends = this.#tried.get(slug);
      const middle = middleOf(slug, ends);
      const whole = middle && joinTeam(ends, (await searchTeams(this.#client, [middle]))[0]);
      if (whole) return this.#remember(whole);
      const org = this.#client.owner;
      const request = 'GET /orgs/{org}/teams/{team_slug}/members';
      try {
        const call = { doing: `read the team ${org}/${slug}`, request, parameters: { org, team_slug: slug } };
        return this.#remember(await this.#client.getAll(call, user));
      } catch (error) {
        if (!failedWith(error, 'forbidden', 'not-found')) throw error;
        const fix = 'Check its name, and give upkeep an App token with the organization permission "Members: read".';
        throw new GitHubError('forbidden', `The team ${org}/${slug} cannot be read. ${fix}`);
      }
    });
  }

  /**
   * Holds at least those of `people` who are in the team, without reading a team of thousands whole. It rests on
   * GitHub's search, so use it only where missing a member is the safe mistake.
   */
  async membersAmong(slug: string, people: readonly Person[]): Promise<Set<number>> {
    const known = memo(this.#searched, slug, () => new Map<number, boolean>());
    const unknown = distinctBy(
      people.filter(({ id }) => !known.has(id)),
      ({ id }) => id,
    );
    if (this.#teams.has(slug) || known.size + unknown.length > MOST_SEARCHED) return this.teamMembers(slug);
    if (unknown.length > 0) {
      if (!this.#tried.has(slug)) await this.#fetchSmallTeams([slug]);
      const found = this.#teams.has(slug)
        ? undefined
        : await findMembers(this.#client, slug, unknown, this.#searchedAhead.get(slug));
      if (!found) return this.teamMembers(slug);
      const members = this.#remember(found);
      for (const { id } of unknown) known.set(id, members.has(id));
    }
    return new Set(people.flatMap(({ id }) => (known.get(id) ? id : [])));
  }

  /** Today's login, if a list that was read anyway has shown it. */
  knownLogin(id: number): string | undefined {
    return this.#listedLogins.get(id);
  }

  /** Undefined for a deleted account. */
  async currentLogin(id: number): Promise<string | undefined> {
    const known = this.knownLogin(id);
    if (known) return known;
    return memoOnSuccess(this.#logins, id, async () => {
      const call = {
        doing: `look up account ${id}`,
        request: 'GET /user/{account_id}',
        parameters: { account_id: id },
      };
      return (await this.#find(call, user))?.login;
    });
  }

  canWrite({ id, login }: Account): Promise<boolean> {
    return memoOnSuccess(this.#writers, id, async () => {
      const request = 'GET /repos/{owner}/{repo}/collaborators/{username}/permission';
      const access = await this.#find(
        { doing: `read the access of ${login}`, request, parameters: { username: login } },
        z.object({ permission: z.string(), user: user.nullable() }),
      );
      return access?.user?.id === id && ['write', 'admin'].includes(access.permission);
    });
  }

  /** Everyone with write access, or undefined where the token may not list them. For labels: a merge asks `canWrite`. */
  allWriters(): Promise<Set<number> | undefined> {
    return memoOnSuccess(this.#listedWriters, 'push', async () => {
      const request = 'GET /repos/{owner}/{repo}/collaborators';
      try {
        const call = { doing: 'list those with write access', request, parameters: { permission: 'push' } };
        return this.#remember(await this.#client.getAll(call, user));
      } catch (error) {
        if (failedWith(error, 'forbidden', 'not-found')) return undefined;
        throw error;
      }
    });
  }

  isCollaborator(login: string): Promise<boolean> {
    return memoOnSuccess(this.#collaborators, login.toLowerCase(), async () => {
      const request = 'GET /repos/{owner}/{repo}/collaborators/{username}';
      const call = { doing: `read the access of ${login}`, request, parameters: { username: login } };
      const answered = z.preprocess(() => true, z.boolean());
      return (await this.#find(call, answered)) ?? false;
    });
  }

  #untried(slugs: readonly string[]): string[] {
    return [...new Set(slugs)].filter((slug) => !this.#teams.has(slug) && !this.#tried.has(slug));
  }

  #middlesRider(slugs: readonly string[]): Rider | undefined {
    const middles = slugs.flatMap((slug) => middleOf(slug, this.#tried.get(slug)) ?? []);
    if (middles.length === 0) return undefined;
    return teamsRider(this.#client, middles, (found) => {
      for (const [index, { slug }] of middles.entries()) {
        const whole = joinTeam(this.#tried.get(slug), found[index]);
        if (whole) this.#teams.set(slug, Promise.resolve(this.#remember(whole)));
      }
      return undefined;
    });
  }

  async #fetchSmallTeams(slugs: readonly string[], ahead: readonly TeamSearch[] = []): Promise<void> {
    const found = await searchTeams(this.#client, [...slugs.map((slug) => ({ slug })), ...ahead]);
    this.#keep(slugs, found);
    for (const [index, { slug, text = '' }] of ahead.entries()) {
      const page = found[slugs.length + index];
      if (page && page.gap === undefined) memo(this.#searchedAhead, slug, () => new Map()).set(text, page.members);
    }
  }

  #keep(slugs: readonly string[], pages: Found): void {
    for (const [index, slug] of slugs.entries()) {
      const page = pages[index];
      this.#tried.set(slug, page);
      if (page && page.gap === undefined) this.#teams.set(slug, Promise.resolve(this.#remember(page.members)));
    }
  }

  #remember(members: readonly Person[]): Set<number> {
    for (const { id, login } of members) this.#listedLogins.set(id, login);
    return new Set(members.map(({ id }) => id));
  }

  async #find<T>(call: Call, shape: z.ZodType<T>): Promise<T | undefined> {
    try {
      return await this.#client.get(call, shape);
    } catch (error) {
      if (failedWith(error, 'not-found')) return undefined;
      throw error;
    }
  }
}
