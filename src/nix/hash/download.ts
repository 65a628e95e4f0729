import http from 'node:http';
import https from 'node:https';
import type { Readable } from 'node:stream';
import { proxied } from '../../support/proxy.ts';
import { HashError, Unavailable } from './errors.ts';

const MAX_REDIRECTS = 20;
const SILENCE_MS = 60_000;
const HEADERS = { 'user-agent': 'upkeep', accept: '*/*' };
const SILENT = 'the server stopped answering';
const CUT_SHORT = 'the download was cut short';
const FAILURES: Record<string, string> = {
  UND_ERR_HEADERS_TIMEOUT: SILENT,
  UND_ERR_BODY_TIMEOUT: SILENT,
  UND_ERR_SOCKET: CUT_SHORT,
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: CUT_SHORT,
};
const PASSING = ['ECONNRESET', 'ETIMEDOUT', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

interface Reply {
  statusCode: number;
  headers: Record<string, string | string[] | undefined>;
  body: Readable;
}

// Not fetch: it would undo a Content-Encoding, and Nix hashes the bytes as they were sent.
async function request(url: URL, signal: AbortSignal): Promise<Reply> {
  if (!/^https?:$/.test(url.protocol)) throw new HashError('only http:// and https:// addresses can be fetched');
  const options = { signal, headers: HEADERS };
  const proxy = await proxied();
  if (proxy) {
    const patience = { headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS };
    return proxy.undici.request(url, { ...options, ...patience, dispatcher: proxy.dispatcher });
  }
  return new Promise((resolve, reject) => {
    const sent = (url.protocol === 'https:' ? https : http).get(url, { ...options, timeout: SILENCE_MS }, (body) =>
      resolve({ statusCode: body.statusCode ?? 0, headers: body.headers, body }),
    );
    sent.on('error', reject).on('timeout', () => sent.destroy(new Unavailable(SILENT)));
  });
}

/** The body at `address`, after any redirects. No token is ever sent. */
export async function* download(address: string, timeoutMs: number): AsyncGenerator<Buffer> {
  const signal = AbortSignal.timeout(timeoutMs);
  let url = new URL(address);
  try {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const { statusCode, headers, body } = await request(url, signal);
      if (statusCode === 200) return yield* body;
      // undici reports even this as an error.
      body.on('error', () => {}).destroy();
      if (statusCode >= 500 || statusCode === 408 || statusCode === 429) throw new Unavailable(`HTTP ${statusCode}`);
      if (statusCode < 300 || statusCode >= 400 || !headers.location) throw new HashError(`HTTP ${statusCode}`);
      url = new URL(String(headers.location), url);
    }
  } catch (error) {
    if (signal.aborted) throw new HashError(`the download took more than ${timeoutMs / 1000} s`);
    const { message, code = '' } = error as NodeJS.ErrnoException;
    const failure = message === 'aborted' ? CUT_SHORT : FAILURES[code];
    throw failure || PASSING.includes(code) ? new Unavailable(failure ?? message) : error;
  }
  throw new HashError(`more than ${MAX_REDIRECTS} redirects`);
}
