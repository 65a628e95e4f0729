import { z } from 'zod';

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

export function fromRequestError(error: unknown, doing: string): GitHubError {
  const parsed = requestError.safeParse(error);
  if (!parsed.success) {
    const cause = error instanceof Error ? error.message : String(error);
    return new GitHubError('transient', `Could not ${doing}: GitHub did not answer (${cause}).`);
  }
  const { status, message, response } = parsed.data;
  const text = `Could not ${doing}: ${message.slice(0, 300)} (HTTP ${status}).`;
  const retryAfter = Number(response.headers['retry-after']) || undefined;
  const exhausted = response.headers['x-ratelimit-remaining'] === '0';
  if (status === 429 || (status === 403 && (retryAfter || exhausted || /rate limit/i.test(message)))) {
    return new GitHubError('rate-limit', text, retryAfter);
  }
  if (status >= 500) return new GitHubError('transient', text);
  const needed = response.headers['x-accepted-github-permissions'];
  const hint = status === 403 && needed ? ` The token needs: ${needed}.` : '';
  return new GitHubError(KIND_BY_STATUS[status] ?? 'rejected', text + hint);
}

export interface GraphqlFault {
  type?: string | undefined;
  message: string;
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

export function fromGraphqlFault(fault: GraphqlFault, doing: string): GitHubError {
  const passing = /something went wrong|timeout|try the merge again/i.test(fault.message);
  const kind = KIND_BY_TYPE[fault.type ?? ''] ?? (passing ? 'transient' : 'rejected');
  return new GitHubError(kind, `Could not ${doing}: ${fault.message}`);
}
