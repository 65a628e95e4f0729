import { setTimeout as delay } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import { z } from 'zod';
import { failedWith, fromGraphqlFaults, fromRequestError, GitHubError, type ReplyHeaders } from './errors.ts';

export interface ClientOptions {
  apiUrl: string;
  graphqlUrl?: string | undefined;
  token: string;
  /** `owner/name`. */
  repository: string;
  sleep?: ((milliseconds: number) => Promise<void>) | undefined;
}

export interface Call {
  /** Completes "Could not …" in errors. */
  doing: string;
  /** A REST route such as `GET /user/{account_id}`, or a GraphQL document. */
  request: string;
  parameters?: Record<string, unknown>;
}

interface Reply {
  data: unknown;
  headers: ReplyHeaders;
}

const ATTEMPTS = 3;
const LONGEST_WAIT_SECONDS = 60;
const TIMEOUT_MS = 30_000;
const PAGE_SIZE = 100;
// GitHub allows 80 content-creating requests a minute; a short burst keeps single events quick.
const UNPACED_WRITES = 15;
const WRITE_SPACING_MS = 1000;

const graphqlReply = z.object({
  data: z.unknown().optional(),
  errors: z.array(z.object({ type: z.string().optional(), message: z.string() })).optional(),
});

const mutationResult = z.record(z.string(), z.looseObject({})).refine((data) => Object.keys(data).length > 0);

function ignore(): void {}

/** Reads are retried. A write that may have landed never is: the next run looks before it writes. */
export class GitHubClient {
  readonly owner: string;
  readonly name: string;
  readonly requests: { reads: number; writes: number } = { reads: 0, writes: 0 };
  /** GitHub's clock at its latest reply. Ages are measured on it, as the times they start from are its own. */
  githubTime: number = Date.now();
  readonly #octokit: Octokit;
  readonly #graphqlUrl: string;
  readonly #sleep: (milliseconds: number) => Promise<void>;

  constructor(options: ClientOptions) {
    const [owner, name, ...rest] = options.repository.split('/');
    if (!owner || !name || rest.length > 0) {
      throw new GitHubError('rejected', `The repository must be written owner/name, not "${options.repository}".`);
    }
    const token = options.token.trim();
    // fetch would quote an invalid header, token and all, in its error.
    if (/[^!-~]/.test(token)) throw new GitHubError('unauthorized', 'The token holds a space or an invalid character.');
    const baseUrl = options.apiUrl.replace(/\/$/, '');
    this.owner = owner;
    this.name = name;
    this.#graphqlUrl = options.graphqlUrl || `${baseUrl.replace(/\/v3$/, '')}/graphql`;
    this.#sleep = options.sleep ?? delay;
    const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    this.#octokit = new Octokit({ auth: token, baseUrl, userAgent: 'upkeep', log });
  }

  get<T>(call: Call, shape: z.ZodType<T>): Promise<T> {
    return this.#read(async () => expectShape(await this.#rest(call), shape, call));
  }

  async getAll<T>(call: Call, item: z.ZodType<T>): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1; ; page++) {
      const parameters = { ...call.parameters, per_page: PAGE_SIZE, page };
      const batch = await this.get({ ...call, parameters }, z.array(item));
      items.push(...batch);
      if (batch.length < PAGE_SIZE) return items;
    }
  }

  query<T>(call: Call, shape: z.ZodType<T>): Promise<T> {
    return this.#read(async () => expectShape(await this.#graphql(call), shape, call));
  }

  async write(call: Call): Promise<void> {
    if (this.requests.writes >= UNPACED_WRITES) await this.#sleep(WRITE_SPACING_MS);
    await this.#retry(['rate-limit'], async () => {
      this.requests.writes++;
      if (call.request.startsWith('mutation')) expectShape(await this.#graphql(call), mutationResult, call);
      else await this.#rest(call);
    });
  }

  #read<T>(attempt: () => Promise<T>): Promise<T> {
    return this.#retry(['rate-limit', 'transient'], () => {
      this.requests.reads++;
      return attempt();
    });
  }

  async #retry<T>(kinds: GitHubError['kind'][], attempt: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (tries === ATTEMPTS || !failedWith(error, ...kinds)) throw error;
        const seconds = error.kind === 'transient' ? tries : error.retryAfterSeconds;
        if (seconds === undefined || seconds > LONGEST_WAIT_SECONDS) throw error;
        await this.#sleep(seconds * 1000);
      }
    }
  }

  async #rest(call: Call): Promise<unknown> {
    const repository = call.request.includes('{repo}') ? { owner: this.owner, repo: this.name } : {};
    return (await this.#send(call.request, { ...repository, ...call.parameters }, call.doing)).data;
  }

  async #graphql(call: Call): Promise<unknown> {
    const repository = call.request.includes('$owner') ? { owner: this.owner, name: this.name } : {};
    const data = { query: call.request, variables: { ...repository, ...call.parameters } };
    const response = await this.#send(`POST ${this.#graphqlUrl}`, { data }, call.doing);
    const reply = expectShape(response.data, graphqlReply, call);
    // Partial data is dropped whole: a missing review or file must never look like an absent one.
    const failure = fromGraphqlFaults(reply.errors ?? [], response.headers, call.doing);
    if (failure) throw failure;
    return expectShape(reply.data, z.looseObject({}), call);
  }

  async #send(route: string, parameters: Record<string, unknown>, doing: string): Promise<Reply> {
    try {
      const request = { signal: AbortSignal.timeout(TIMEOUT_MS) };
      const { data, headers } = await this.#octokit.request(route, { ...parameters, request });
      this.githubTime = Date.parse(headers.date ?? '') || Date.now();
      return { data, headers };
    } catch (error) {
      throw fromRequestError(error, doing);
    }
  }
}

function expectShape<T>(value: unknown, shape: z.ZodType<T>, call: Call): T {
  const parsed = shape.safeParse(value);
  if (parsed.success) return parsed.data;
  const place = parsed.error.issues[0]?.path.join('.') || 'the top';
  throw new GitHubError('transient', `Could not ${call.doing}: GitHub's reply is malformed at ${place}.`);
}
