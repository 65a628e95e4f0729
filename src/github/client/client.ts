import { setTimeout as delay } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import pLimit, { type LimitFunction } from 'p-limit';
import * as z from 'zod';
import { proxiedFetch } from '../../support/proxy.ts';
import { Budget, type Resource } from './budget.ts';
import {
  failedWith,
  fieldsTo,
  fromGraphqlFaults,
  fromRequestError,
  GitHubError,
  type GraphqlFault,
  headersOf,
  type ReplyHeaders,
} from './errors.ts';
import { optional } from './optional.ts';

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
  /** Never sent again, even after waiting out a rate limit: by then, what it was based on is old. */
  once?: true;
  /** Its JSON may hold a string of many megabytes, on which Octokit's parser runs out of stack. */
  isLarge?: true;
}

/** A GraphQL reply that may hold some answers and lack others. */
export interface PartialReply {
  data: Record<string, unknown>;
  faults: GraphqlFault[];
}

interface Reply {
  data: unknown;
  headers: ReplyHeaders;
}

const ATTEMPTS = 3;
const LONGEST_WAIT_SECONDS = 60;
const TIMEOUT_MS = 30_000;
// GitHub's secondary limits punish bursts, and a burst would overshoot the reserve before any reply showed it.
const MOST_AT_ONCE = 4;
const PAGE_SIZE = 100;
const MOST_PAGES = 200;
// GitHub allows 80 content-creating requests a minute; a short burst keeps single events quick.
const UNPACED_WRITES = 15;
const WRITE_SPACING_MS = 1000;
// The last few are left for merges, which do not wait.
const PACED_WRITES_A_MINUTE = 70;
const MINUTE_MS = 60_000;
// A reply names only the first field that took a part of it away.
const MOST_FIELDS_DROPPED = 8;

const locations = z
  .array(z.object({ line: z.number(), column: z.number() }))
  .optional()
  .catch(undefined);
const graphqlReply = z.object({
  data: z.unknown().optional(),
  errors: z
    .array(
      z.object({ type: z.string().optional(), message: z.string(), path: z.array(z.unknown()).nullish(), locations }),
    )
    .optional(),
});

const mutationResult = z.record(z.string(), z.looseObject({})).refine((data) => Object.keys(data).length > 0);

/** Each counts against the limits on writes, though they share a request. */
function mutationsIn({ request }: Call): number {
  return request.match(/\(\s*input:/g)?.length ?? 1;
}

/** A reaction does not count: adding it twice changes nothing. */
function landedInPart(data: unknown): boolean {
  return Object.entries(data ?? {}).some(([name, result]) => name !== 'addReaction' && result !== null);
}

function ignore(): void {}

/** Reads are retried. A write that may have landed never is: the next run looks before it writes. */
export class GitHubClient {
  readonly owner: string;
  readonly name: string;
  readonly requests: { reads: number; writes: number } = { reads: 0, writes: 0 };
  readonly budget: Budget = new Budget();
  /** The optional fields that GitHub has withheld so far, each by its last two names. */
  readonly withheld: Set<string> = new Set();
  /** GitHub's clock at its latest reply. Ages are measured on it, as the times they start from are its own. */
  githubTime: number = Date.now();
  /** How many runs write side by side, and so share the limit per minute. */
  writers: number = 1;
  readonly #inTurn: LimitFunction = pLimit(MOST_AT_ONCE);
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
    return this.#read(call, async () => expectShape((await this.#rest(call, 0)).data, shape, call));
  }

  /** A list that never ends is an error: part of one must not pass for the whole. */
  async getAll<T>(call: Call, item: z.ZodType<T>, mostPages: number = MOST_PAGES): Promise<T[]> {
    const items: T[] = [];
    for (let page = 1; page <= mostPages; page++) {
      const parameters = { ...call.parameters, per_page: PAGE_SIZE, page };
      const batch = await this.get({ ...call, parameters }, z.array(item));
      items.push(...batch);
      if (batch.length < PAGE_SIZE) return items;
    }
    throw new GitHubError('rejected', `Could not ${call.doing}: the list is longer than ${mostPages} pages.`);
  }

  /** Where a download redirects to. The caller fetches that address itself, without the token. */
  locate(call: Call): Promise<string> {
    return this.#read(call, async () => {
      const { headers } = await this.#rest(call, 0, 'manual');
      return expectShape(headers, z.object({ location: z.url() }), call).location;
    });
  }

  query<T>(call: Call, shape: z.ZodType<T>): Promise<T> {
    return this.#read(call, async () => expectShape(await this.#wholeGraphql(call, 0), shape, call));
  }

  /** For a query about several things, of which some may not exist: those come back as null. */
  queryAllowingMissing<T>(call: Call, shape: z.ZodType<T>): Promise<T> {
    return this.#read(call, async () => {
      const { data, failure } = await this.#graphql(call, 0);
      if (failure && failure.kind !== 'not-found') throw failure;
      return expectShape(data, shape, call);
    });
  }

  /** For batches, whose callers sort out which item a fault belongs to, and ask for less after a timeout. */
  queryInPart(call: Call): Promise<PartialReply> {
    return this.#retry(call, ['rate-limit'], async () => {
      const { data, faults, failure } = await this.#graphql(call, 0);
      if (failure && (failure.kind === 'rate-limit' || !data || faults.some(({ path }) => !path?.length)))
        throw failure;
      return { data: expectShape(data, z.looseObject({}), call), faults };
    });
  }

  /** With a `shape`, returns GitHub's reply: REST's body or a mutation's `data`. */
  async write<T = unknown>(call: Call, shape?: z.ZodType<T>): Promise<T | undefined> {
    const isMutation = call.request.startsWith('mutation');
    // A merge is not kept waiting, since what it was judged on ages meanwhile.
    if (!call.once) await this.#pace();
    const reply = await this.#retry(call, ['rate-limit'], async () => {
      if (!isMutation) return (await this.#rest(call, 1)).data;
      return expectShape(await this.#wholeGraphql(call, mutationsIn(call)), mutationResult, call);
    });
    return shape && expectShape(reply, shape, call);
  }

  async wait(milliseconds: number): Promise<void> {
    await this.#sleep(milliseconds);
    this.githubTime += milliseconds;
  }

  async #pace(): Promise<void> {
    const spacing = this.requests.writes * this.writers >= UNPACED_WRITES ? WRITE_SPACING_MS * this.writers : 0;
    const free = this.budget.whenWritesFallTo(Math.floor(PACED_WRITES_A_MINUTE / this.writers), MINUTE_MS);
    const pause = Math.max(spacing, Math.min(MINUTE_MS, free - this.githubTime));
    if (pause > 0) await this.wait(pause);
  }

  #read<T>(call: Call, attempt: () => Promise<T>): Promise<T> {
    return this.#retry(call, ['rate-limit', 'transient'], attempt);
  }

  async #retry<T>(call: Call, kinds: GitHubError['kind'][], attempt: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (call.once || tries === ATTEMPTS || !failedWith(error, ...kinds)) throw error;
        const seconds = error.kind === 'transient' ? tries : error.retryAfterSeconds;
        if (seconds === undefined || seconds > LONGEST_WAIT_SECONDS) throw error;
        await this.wait(seconds * 1000);
      }
    }
  }

  #rest(call: Call, writes: number, redirect?: 'manual'): Promise<Reply> {
    const repository = call.request.includes('{repo}') ? { owner: this.owner, repo: this.name } : {};
    const parameters = { ...repository, ...call.parameters };
    return this.#send({ ...call, parameters }, 'rest', writes, redirect);
  }

  async #graphql(
    call: Call,
    writes: number,
    dropped: number = 0,
  ): Promise<{ data: unknown; faults: GraphqlFault[]; failure: GitHubError | undefined }> {
    const repository = call.request.includes('$owner') ? { owner: this.owner, name: this.name } : {};
    const parameters = { data: { query: call.request, variables: { ...repository, ...call.parameters } } };
    const response = await this.#send({ ...call, request: `POST ${this.#graphqlUrl}`, parameters }, 'graphql', writes);
    const { data, errors = [] } = expectShape(response.data, graphqlReply, call);
    let faults: GraphqlFault[] = errors;
    if (faults.length > 0 && writes === 0 && call.request.includes(optional(''))) {
      const sorted = (await import('./withheld.ts')).sortFaults(call.request, data, faults);
      for (const fault of sorted.excused) this.withheld.add(fieldsTo(fault).slice(-2).join('.') || fault.message);
      if (!sorted.instead) faults = sorted.faults;
      else if (dropped < MOST_FIELDS_DROPPED)
        return this.#graphql({ ...call, request: sorted.instead }, 0, dropped + 1);
    }
    return { data, faults, failure: fromGraphqlFaults(faults, response.headers, call.doing) };
  }

  /** Partial data is dropped whole: a missing review or file must never look like an absent one. */
  async #wholeGraphql(call: Call, writes: number): Promise<unknown> {
    const { data, failure } = await this.#graphql(call, writes);
    // Without a time to wait, it is not sent again.
    if (failure?.kind === 'rate-limit' && writes > 0 && landedInPart(data))
      throw new GitHubError(failure.kind, failure.message);
    if (failure) throw failure;
    return expectShape(data, z.looseObject({}), call);
  }

  #send(call: Call, resource: Resource, writes: number, redirect?: 'manual'): Promise<Reply> {
    return this.#inTurn(() => this.#sendNow(call, resource, writes, redirect));
  }

  async #sendNow(call: Call, resource: Resource, writes: number, redirect?: 'manual'): Promise<Reply> {
    const isWrite = writes > 0;
    this.budget.admit(resource, isWrite, this.githubTime);
    this.requests[isWrite ? 'writes' : 'reads']++;
    if (isWrite) this.budget.recordWrites(Array(writes).fill(this.githubTime));
    try {
      const request = {
        signal: AbortSignal.timeout(TIMEOUT_MS),
        redirect,
        fetch: proxiedFetch,
        parseSuccessResponseBody: !call.isLarge,
      };
      const { data, headers } = await this.#octokit.request(call.request, { ...call.parameters, request });
      this.githubTime = Date.parse(headers.date ?? '') || Date.now();
      this.budget.record(resource, headers);
      return { data: call.isLarge ? await new Response(data).json() : data, headers };
    } catch (error) {
      this.budget.record(resource, headersOf(error));
      throw fromRequestError(error, call.doing);
    }
  }
}

export function expectShape<T>(value: unknown, shape: z.ZodType<T>, call: Call): T {
  const parsed = shape.safeParse(value);
  if (parsed.success) return parsed.data;
  const place = parsed.error.issues[0]?.path.join('.') || 'the top';
  throw new GitHubError('transient', `Could not ${call.doing}: GitHub's reply is malformed at ${place}.`);
}
