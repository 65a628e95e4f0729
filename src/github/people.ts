import { z } from 'zod';
import { memo } from '../memo.ts';
import type { Account } from '../rules/facts.ts';
import type { Call, GitHubClient } from './client.ts';
import { failedWith, GitHubError } from './errors.ts';

const user = z.object({ id: z.number(), login: z.string() });

/** Who is who on GitHub, each question asked once. */
export class People {
  readonly #client: GitHubClient;
  readonly #teams: Map<string, Promise<Set<number>>> = new Map();
  readonly #logins: Map<number, Promise<string | undefined>> = new Map();
  readonly #writers: Map<number, Promise<boolean>> = new Map();
  readonly #collaborators: Map<string, Promise<boolean>> = new Map();

  constructor(client: GitHubClient) {
    this.#client = client;
  }

  /** An unreadable team is an error: taken for empty, it would hide a committer's objection. */
  teamMembers(slug: string): Promise<Set<number>> {
    return memo(this.#teams, slug, async () => {
      const org = this.#client.owner;
      const request = 'GET /orgs/{org}/teams/{team_slug}/members';
      try {
        const call = { doing: `read the team ${org}/${slug}`, request, parameters: { org, team_slug: slug } };
        const members = await this.#client.getAll(call, user);
        for (const { id, login } of members) this.#logins.set(id, Promise.resolve(login));
        return new Set(members.map(({ id }) => id));
      } catch (error) {
        if (!failedWith(error, 'forbidden', 'not-found')) throw error;
        const mend = 'Check its name, and give upkeep an App token with the organization permission "Members: read".';
        throw new GitHubError('forbidden', `The team ${org}/${slug} cannot be read. ${mend}`);
      }
    });
  }

  /** Undefined for a deleted account. */
  currentLogin(id: number): Promise<string | undefined> {
    return memo(this.#logins, id, async () => {
      const call = {
        doing: `look up account ${id}`,
        request: 'GET /user/{account_id}',
        parameters: { account_id: id },
      };
      return (await this.#find(call, user))?.login;
    });
  }

  canWrite({ id, login }: Account): Promise<boolean> {
    return memo(this.#writers, id, async () => {
      const request = 'GET /repos/{owner}/{repo}/collaborators/{username}/permission';
      const access = await this.#find(
        { doing: `read the access of ${login}`, request, parameters: { username: login } },
        z.object({ permission: z.string(), user: user.nullable() }),
      );
      return access?.user?.id === id && ['write', 'admin'].includes(access.permission);
    });
  }

  isCollaborator(login: string): Promise<boolean> {
    return memo(this.#collaborators, login.toLowerCase(), async () => {
      const request = 'GET /repos/{owner}/{repo}/collaborators/{username}';
      const call = { doing: `read the access of ${login}`, request, parameters: { username: login } };
      const answered = z.preprocess(() => true, z.boolean());
      return (await this.#find(call, answered)) ?? false;
    });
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
