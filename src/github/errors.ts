import * as z from 'zod';

/** `transient` and `rate-limit` may pass by themselves; the others need a person. */
export type FailureKind = 'unauthorized' | 'forbidden' | 'not-found' | 'rejected' | 'rate-limit' | 'transient';

export class GitHubError extends Error {
  readonly kind: FailureKind;
  /** How long GitHub asked us to stay away. */
  readonly retryAfterSeconds: number | undefined;

  constructor(kind: FailureKind, message: string, retryAfterSeconds?: number) {
    super(message);
    this.kind = kind;
    this.retryAfterSeconds = retryAfterSeconds;
  }
}

export function failedWith(error: unknown, ...kinds: FailureKind[]): error is GitHubError {
  return error instanceof GitHubError && kinds.includes(error.kind);
}

const requestError = z.object({
  status: z.number(),
  message: z.string(),
  response: z.object({ headers: z.record(z.string(), z.unknown()) }),
});

const KIND_BY_STATUS: Record<number, FailureKind> = { 401: 'unauthorized', 403: 'forbidden', 404: 'not-found' };

export type ReplyHeaders = Record<string, unknown>;

/** GitHub's advice: obey `retry-after`, else the reset time when nothing remains, else wait a minute. */
function secondsToWait(headers: ReplyHeaders): number {
  const asked = Number(headers['retry-after']);
  if (asked > 0) return asked;
  const reset = Number(headers['x-ratelimit-reset']);
  if (headers['x-ratelimit-remaining'] !== '0' || !reset) return 60;
  const now = Date.parse(String(headers.date)) || Date.now();
  return Math.max(0, Math.ceil(reset - now / 1000)) + 1;
}

function rateLimited(text: string, headers: ReplyHeaders): GitHubError {
  const seconds = secondsToWait(headers);
  return new GitHubError('rate-limit', `${text} Try again in ${Math.ceil(seconds / 60)} min.`, seconds);
}

export function headersOf(error: unknown): ReplyHeaders {
  return requestError.safeParse(error).data?.response.headers ?? {};
}

export function fromRequestError(error: unknown, doing: string): GitHubError {
  const parsed = requestError.safeParse(error);
  if (!parsed.success) {
    const cause = error instanceof Error ? error.message : String(error);
    return new GitHubError('transient', `Could not ${doing}: GitHub did not answer (${cause}).`);
  }
  const { status, message, response } = parsed.data;
  const text = `Could not ${doing}: ${message.slice(0, 300)} (HTTP ${status}).`;
  const retryAfter = response.headers['retry-after'];
  const exhausted = response.headers['x-ratelimit-remaining'] === '0';
  if (status === 429 || (status === 403 && (retryAfter || exhausted || /rate limit/i.test(message)))) {
    return rateLimited(text, response.headers);
  }
  if (status >= 500) return new GitHubError('transient', text);
  const needed = response.headers['x-accepted-github-permissions'];
  const hint = status === 403 && needed ? ` The token needs: ${needed}.` : '';
  return new GitHubError(KIND_BY_STATUS[status] ?? 'rejected', text + hint);
}

export interface GraphqlFault {
  type?: string | undefined;
  message: string;
  /** Which part of the reply is missing for it. */
  path?: unknown[] | null | undefined;
}

const KIND_BY_TYPE: Record<string, FailureKind> = {
  RATE_LIMITED: 'rate-limit',
  RATE_LIMIT: 'rate-limit',
  NOT_FOUND: 'not-found',
  FORBIDDEN: 'forbidden',
  INSUFFICIENT_SCOPES: 'forbidden',
  SERVICE_UNAVAILABLE: 'transient',
  RESOURCE_LIMITS_EXCEEDED: 'transient',
};

function kindOf({ type, message }: GraphqlFault): FailureKind {
  const known = KIND_BY_TYPE[type ?? ''];
  if (known) return known;
  if (/rate limit/i.test(message)) return 'rate-limit';
  return /something went wrong|timeout|try the merge again/i.test(message) ? 'transient' : 'rejected';
}

export function fromGraphqlFaults(
  faults: GraphqlFault[],
  headers: ReplyHeaders,
  doing: string,
): GitHubError | undefined {
  // Callers take "not found" for an answer, so it must not hide another fault.
  const fault = faults.find((each) => kindOf(each) !== 'not-found') ?? faults[0];
  if (!fault) return undefined;
  const kind = kindOf(fault);
  const text = `Could not ${doing}: ${fault.message}`;
  return kind === 'rate-limit' ? rateLimited(text.replace(/\.?$/, '.'), headers) : new GitHubError(kind, text);
}
