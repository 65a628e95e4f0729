import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { HashError } from './errors.ts';

const MAX_REDIRECTS = 20;
const SILENCE_MS = 60_000;

// Not fetch: it would undo a Content-Encoding, and Nix hashes the bytes as they were sent.
function request(url: URL, signal: AbortSignal): Promise<IncomingMessage> {
  if (!/^https?:$/.test(url.protocol)) throw new HashError('only http:// and https:// addresses can be fetched');
  const options = { signal, timeout: SILENCE_MS, headers: { 'user-agent': 'upkeep', accept: '*/*' } };
  return new Promise((resolve, reject) => {
    const sent = (url.protocol === 'https:' ? https : http).get(url, options, resolve);
    sent.on('error', reject).on('timeout', () => sent.destroy(new HashError('the server stopped answering')));
  });
}

/** The body at `address`, after any redirects. No token is ever sent. */
export async function* download(address: string, timeoutMs: number): AsyncGenerator<Buffer> {
  const signal = AbortSignal.timeout(timeoutMs);
  let url = new URL(address);
  try {
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await request(url, signal);
      const { statusCode = 0, headers } = response;
      if (statusCode === 200) return yield* response;
      response.destroy();
      if (statusCode < 300 || statusCode >= 400 || !headers.location) throw new HashError(`HTTP ${statusCode}`);
      url = new URL(headers.location, url);
    }
  } catch (error) {
    if (signal.aborted) throw new HashError(`the download took more than ${timeoutMs / 1000} s`);
    throw (error as Error).message === 'aborted' ? new HashError('the download was cut short') : error;
  }
  throw new HashError(`more than ${MAX_REDIRECTS} redirects`);
}
