import * as z from 'zod';
import { remedyByField, remedyByWords } from './remedies.ts';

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

/** GitHub says no, and will again until a person acts. */
export class Refusal extends GitHubError {
  readonly reason: string;
  /** What that person can do, where it is known. */
  readonly remedy: string | undefined;

  constructor(kind: FailureKind, reason: string, remedy: string | undefined) {
    super(kind, remedy ? `${reason.replace(/\.?$/, '.')} ${remedy}` : reason);
    this.reason = reason;
    this.remedy = remedy;
  }
}

// Creating content too fast is reported as a failed validation.
const TOO_QUICKLY = /was submitted too quickly/i;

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
  const isLimited = status === 403 && (retryAfter || exhausted || /rate limit/i.test(message));
  if (status === 429 || isLimited || TOO_QUICKLY.test(message)) return rateLimited(text, response.headers);
  if (status >= 500) return new GitHubError('transient', text);
  const needed = response.headers['x-accepted-github-permissions'];
  const permission = needed ? `The token needs: ${needed}.` : remedyByField([]);
  const remedy = remedyByWords(message) ?? (status === 403 ? permission : undefined);
  return new Refusal(KIND_BY_STATUS[status] ?? 'rejected', text, remedy);
}

export interface GraphqlFault {
  type?: string | undefined;
  message: string;
  /** Which part of the reply is missing for it. */
  path?: unknown[] | null | undefined;
  /** Where in the query it lies. */
  locations?: { line: number; column: number }[] | undefined;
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
  if (/rate limit/i.test(message) || TOO_QUICKLY.test(message)) return 'rate-limit';
  return /something went wrong|timeout|try the merge again/i.test(message) ? 'transient' : 'rejected';
}

export function mayPass(fault: GraphqlFault): boolean {
  return ['transient', 'rate-limit'].includes(kindOf(fault));
}

/** The fields that lead to it, without the aliases and lists that only say which item it was. */
export function fieldsTo({ path }: GraphqlFault): string[] {
  return (path ?? []).filter((step) => typeof step === 'string').filter((step) => !/^(nodes|e\d+)$/.test(step));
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
  if (kind === 'rate-limit') return rateLimited(text.replace(/\.?$/, '.'), headers);
  if (kind === 'transient') return new GitHubError(kind, text);
  const remedy = remedyByWords(fault.message);
  if (kind !== 'forbidden') return new Refusal(kind, text, remedy);
  const fields = fieldsTo(fault);
  const place = fields.length > 1 ? ` (at ${fields.slice(-2).join('.')})` : '';
  return new Refusal(kind, text + place, remedy ?? remedyByField(fields));
}
