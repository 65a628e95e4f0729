import { z } from 'zod';
import { memo } from '../memo.ts';
import type { Person } from '../ownership/types.ts';
import type { Account } from '../rules/facts.ts';
import type { Call, GitHubClient } from './client.ts';
import { failedWith, GitHubError } from './errors.ts';
import { searchTeams } from './teams.ts';

const user = z.object({ id: z.number(), login: z.string() });

const MOST_SEARCHED = 30;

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
  readonly #logins: Map<number, Promise<string | undefined>> = new Map();
  readonly #writers: Map<number, Promise<boolean>> = new Map();
  readonly #listedWriters: Map<'push', Promise<Set<number> | undefined>> = new Map();
  readonly #collaborators: Map<string, Promise<boolean>> = new Map();

  constructor(client: GitHubClient) {
    this.#client = client;
  }

  /** One request for the teams that fit a page. The others, and any trouble, are left to `teamMembers`. */
  async prefetchTeams(slugs: readonly string[]): Promise<void> {
    const unknown = [...new Set(slugs)].filter((slug) => !this.#teams.has(slug));
    if (unknown.length < 2) return;
    const pages = await searchTeams(
      this.#client,
      unknown.map((slug) => ({ slug })),
    );
    for (const [index, slug] of unknown.entries()) {
      const members = pages[index];
      if (members) this.#teams.set(slug, Promise.resolve(this.#remember(members)));
    }
  }

  /** An unreadable team is an error: taken for empty, it would hide a committer's objection. */
  teamMembers(slug: string): Promise<Set<number>> {
    return memoOnSuccess(this.#teams, slug, async () => {
      const org = this.#client.owner;
      const request = 'GET /orgs/{org}/teams/{team_slug}/members';
      try {
        const call = { doing: `read the team ${org}/${slug}`, request, parameters: { org, team_slug: slug } };
        return this.#remember(await this.#client.getAll(call, user));
      } catch (error) {
        if (!failedWith(error, 'forbidden', 'not-found')) throw error;
        const mend = 'Check its name, and give upkeep an App token with the organization permission "Members: read".';
        throw new GitHubError('forbidden', `The team ${org}/${slug} cannot be read. ${mend}`);
      }
    });
  }

  /**
   * Holds at least those of `people` who are in the team, without reading a team of thousands whole. It rests on
   * GitHub's search, so use it only where missing a member is the safe mistake.
   */
  async membersAmong(slug: string, people: readonly Person[]): Promise<Set<number>> {
    const logins = [...new Set(people.map(({ login }) => login.toLowerCase()))];
    if (this.#teams.has(slug) || logins.length > MOST_SEARCHED) return this.teamMembers(slug);
    const [whole, ...found] = await searchTeams(this.#client, [{ slug }, ...logins.map((text) => ({ slug, text }))]);
    if (whole) this.#teams.set(slug, Promise.resolve(this.#remember(whole)));
    if (whole || found.includes(undefined)) return this.teamMembers(slug);
    const members = this.#remember(found.flatMap((page) => page ?? []));
    for (const { id } of people.filter((person) => !members.has(person.id))) {
      const login = await this.currentLogin(id);
      const wasRenamed = login !== undefined && !logins.includes(login.toLowerCase());
      if (wasRenamed && (await this.membersAmong(slug, [{ id, login }])).has(id)) members.add(id);
    }
    return members;
  }

  /** Undefined for a deleted account. */
  currentLogin(id: number): Promise<string | undefined> {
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

  #remember(members: readonly Person[]): Set<number> {
    for (const { id, login } of members) this.#logins.set(id, Promise.resolve(login));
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
