/** `outage` and `rate-limit` may pass by themselves; the others need a person. */
export type FailureKind = 'outage' | 'rate-limit' | 'not-found' | 'refused';

export class SourceError extends Error {
  readonly kind: FailureKind;
  /** The HTTP status, if there was a reply. */
  readonly status: number | undefined;

  constructor(kind: FailureKind, message: string, status?: number) {
    super(message);
    this.kind = kind;
    this.status = status;
  }
}

export function malformed(url: string, detail: string): SourceError {
  return new SourceError('outage', `${new URL(url).host} sent a malformed reply (${detail})`);
}
