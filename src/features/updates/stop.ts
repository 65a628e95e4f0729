import type { NoUpdate } from './types.ts';

const LOG_LINES = 30;
const LOG_CHARACTERS = 4000;

type Details = Pick<NoUpdate, 'to' | 'isOutage'>;

/** Ends the work on one package, and no other. */
export class Stop extends Error {
  readonly status: NoUpdate['status'];
  readonly log: string | undefined;
  readonly details: Details;

  constructor(status: NoUpdate['status'], reason: string, log?: string, details: Details = {}) {
    super(reason);
    this.details = details;
    this.status = status;
    this.log = log?.trimEnd().split('\n').slice(-LOG_LINES).join('\n').slice(-LOG_CHARACTERS) || undefined;
  }
}

export function skip(reason: string): never {
  throw new Stop('skipped', reason);
}

export function fail(reason: string, log?: string): never {
  throw new Stop('failed', reason, log);
}
