import pLimit, { type LimitFunction } from 'p-limit';
import type * as z from 'zod';
import { proxiedFetch } from '../../../support/proxy.ts';
import { malformed, SourceError } from './errors.ts';

export interface HttpRequest {
  method?: 'HEAD' | 'POST';
  headers?: Record<string, string>;
  body?: string;
  /** Ask this server one thing at a time, with this pause after each. */
  pauseMs?: number;
}

export interface Reply {
  url: string;
  text: string;
  headers: Headers;
}

export interface HttpOptions {
  sleep: (milliseconds: number) => Promise<void>;
  timeoutMs?: number | undefined;
  maxReplyBytes?: number | undefined;
}

interface Server {
  limit: LimitFunction;
  outagesInARow: number;
  /** Why it is asked nothing more in this run. */
  givenUp?: SourceError;
}

const ATTEMPTS = 3;
const AT_ONCE = 4;
const LONGEST_WAIT_SECONDS = 60;
const OUTAGES_BEFORE_GIVING_UP = 8;
const TIMEOUT_MS = 60_000;
// npm's full record of a package with nightly releases runs to tens of megabytes.
const MAX_REPLY_BYTES = 128 * 2 ** 20;
// crates.io and Repology turn away clients that do not name themselves.
const USER_AGENT = 'upkeep (https://www.npmjs.com/package/upkeep-bot)';

function failureOf({ status, headers }: Response, url: string): SourceError {
  const { host, pathname } = new URL(url);
  const isSpent = headers.has('retry-after') || headers.get('x-ratelimit-remaining') === '0';
  if (status === 429 || (status === 403 && isSpent)) {
    return new SourceError('rate-limit', `${host} is limiting requests (HTTP ${status})`);
  }
  if (status >= 500 || status === 408) return new SourceError('outage', `${host} failed (HTTP ${status})`);
  if (status === 404 || status === 410) {
    return new SourceError('not-found', `${host} has no ${pathname} (HTTP ${status})`);
  }
  return new SourceError('refused', `${host} refused the request (HTTP ${status})`);
}

function secondsToWait(headers: Headers | undefined): number | undefined {
  const asked = headers?.get('retry-after');
  if (!asked) return headers?.get('x-ratelimit-remaining') === '0' ? Infinity : undefined;
  const seconds = /^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}

function unanswered(error: unknown, url: string): SourceError {
  const { name, cause } = error as Error & { cause?: { code?: string } };
  // The message itself is left out, since it may quote a header.
  return new SourceError('outage', `${new URL(url).host} did not answer (${cause?.code ?? name})`);
}

/** Requests bounded in time, size, retries and concurrency. One instance serves one run. */
export class Http {
  readonly #options: HttpOptions;
  readonly #servers: Map<string, Server> = new Map();

  constructor(options: HttpOptions) {
    this.#options = options;
  }

  send(url: string, request: HttpRequest = {}): Promise<Reply> {
    const { origin } = new URL(url);
    const server = this.#servers.get(origin) ?? { limit: pLimit(request.pauseMs ? 1 : AT_ONCE), outagesInARow: 0 };
    this.#servers.set(origin, server);
    return server.limit(async () => {
      if (server.givenUp) throw server.givenUp;
      try {
        const reply = await this.#retry(url, request);
        server.outagesInARow = 0;
        return reply;
      } catch (error) {
        const failure = error as SourceError;
        server.outagesInARow = failure.kind === 'outage' ? server.outagesInARow + 1 : 0;
        if (failure.kind === 'rate-limit' || server.outagesInARow >= OUTAGES_BEFORE_GIVING_UP) server.givenUp = failure;
        throw failure;
      } finally {
        if (request.pauseMs && server.limit.pendingCount > 0) await this.#options.sleep(request.pauseMs);
      }
    });
  }

  async json<T>(url: string, shape: z.ZodType<T>, request?: HttpRequest): Promise<T> {
    return parseJson(await this.send(url, request), shape);
  }

  async #retry(url: string, { method, headers, body }: HttpRequest): Promise<Reply> {
    for (let tries = 1; ; tries++) {
      let response: Response | undefined;
      try {
        const signal = AbortSignal.timeout(this.#options.timeoutMs ?? TIMEOUT_MS);
        // fetch drops the authorization header when a redirect leaves the origin.
        response = await proxiedFetch(url, { method, body, signal, headers: { 'user-agent': USER_AGENT, ...headers } });
        if (response.ok) return { url, text: await this.#read(response, url), headers: response.headers };
        await response.body?.cancel();
        throw failureOf(response, url);
      } catch (error) {
        const failure = error instanceof SourceError ? error : unanswered(error, url);
        const seconds = secondsToWait(response?.headers) ?? tries;
        const mayPass = failure.kind === 'outage' || failure.kind === 'rate-limit';
        if (!mayPass || tries === ATTEMPTS || seconds > LONGEST_WAIT_SECONDS) throw failure;
        await this.#options.sleep(seconds * 1000);
      }
    }
  }

  async #read(response: Response, url: string): Promise<string> {
    const limit = this.#options.maxReplyBytes ?? MAX_REPLY_BYTES;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > limit) throw new SourceError('refused', `${new URL(url).host} sent more than ${limit} bytes`);
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  }
}

export function expectShape<T>(value: unknown, shape: z.ZodType<T>, url: string): T {
  const parsed = shape.safeParse(value);
  if (parsed.success) return parsed.data;
  // Keys in the path are upstream's text.
  const place = parsed.error.issues[0]?.path.join('.').replace(/[^\w.-]/g, '?');
  throw malformed(url, `at ${place?.slice(0, 80) || 'the top'}`);
}

export function parseJson<T>({ text, url }: Pick<Reply, 'text' | 'url'>, shape: z.ZodType<T>): T {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw malformed(url, 'not JSON');
  }
  return expectShape(value, shape, url);
}

/** The element `repeated` is always a list. */
export async function parseXml({ text, url }: Pick<Reply, 'text' | 'url'>, repeated: string): Promise<unknown> {
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({ parseTagValue: false, processEntities: false, isArray: (name) => name === repeated });
  try {
    return parser.parse(text, true);
  } catch {
    throw malformed(url, 'not XML');
  }
}
