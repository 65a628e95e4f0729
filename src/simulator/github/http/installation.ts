import { randomUUID } from 'node:crypto';
import type { Model } from '../state/model.ts';
import type { Interceptor } from './faults.ts';
import { Meter } from './meter.ts';

// An App's installation gets at least the first.
const QUOTAS = { app: 5000, workflow: 1000 };

/** A world, and the tokens that reach it. */
export class Installation {
  readonly model: Model;
  readonly meter: Meter;
  readonly token: string = randomUUID();
  /** Those that the App was given in exchange for its own. */
  readonly issued: Set<string> = new Set();
  interceptor: Interceptor | undefined;
  inFlight: number = 0;
  removed: boolean = false;

  constructor(model: Model) {
    this.model = model;
    this.meter = new Meter(model.world.quota ?? QUOTAS[model.world.token ?? 'app'], model.clock);
  }

  accepts(token: string): boolean {
    return !this.removed && (token === this.token || this.issued.has(token));
  }
}
