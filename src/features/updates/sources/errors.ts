/** `outage` and `rate-limit` may pass by themselves; `no-source` is no fault; the others need a person. */
export type FailureKind = 'outage' | 'rate-limit' | 'not-found' | 'refused' | 'no-source';

export class SourceError extends Error {
  readonly kind: FailureKind;

  constructor(kind: FailureKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

export function malformed(url: string, detail: string): SourceError {
  return new SourceError('outage', `${new URL(url).host} sent a malformed reply (${detail})`);
}
