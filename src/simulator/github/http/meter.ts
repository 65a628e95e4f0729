import type { Allowance } from '../graphql/root.ts';
import type { Clock } from '../state/model.ts';
import type { Counts } from '../types.ts';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const CONTENT_LIMITS = [
  { most: 80, period: MINUTE },
  { most: 500, period: HOUR },
];
const POINTS_PER_MINUTE = { core: 900, graphql: 2000 };
const WRITE_POINTS = 5;

export type Resource = 'core' | 'graphql';

export interface Demand {
  resource: Resource;
  /** The per-minute limit is for each endpoint. */
  endpoint: string;
  cost: number;
  isWrite: boolean;
}

export interface Charge {
  refused?: 'primary' | 'secondary';
  headers: Record<string, string>;
}

interface Window {
  ends: number;
  used: number;
}

/** Counts requests and holds them to GitHub's hourly quotas and its secondary limits, on simulated time. */
export class Meter {
  readonly #quota: number;
  readonly #clock: Clock;
  /** By resource for the hour, and by endpoint for the minute. */
  readonly #windows: Map<string, Window> = new Map();
  readonly #creations: number[] = [];
  #counts: Counts = { reads: 0, writes: 0, points: 0 };

  constructor(quota: number, clock: Clock) {
    this.#quota = quota;
    this.#clock = clock;
  }

  count(isWrite: boolean): void {
    this.#counts[isWrite ? 'writes' : 'reads']++;
  }

  /** A refused request spends no points. */
  charge({ resource, endpoint, cost, isWrite }: Demand): Charge {
    const [hour, minute] = [this.#window(resource, HOUR), this.#window(endpoint, MINUTE)];
    if (hour.used + cost > this.#quota) {
      hour.used = this.#quota;
      return { refused: 'primary', headers: this.headers(resource) };
    }
    const weight = isWrite ? WRITE_POINTS : 1;
    const isCrowded = minute.used + weight > POINTS_PER_MINUTE[resource];
    const wait = Math.max(isCrowded ? minute.ends - this.#clock.time : 0, isWrite ? this.#waitToCreate() : 0);
    if (wait > 0) {
      const headers = { ...this.headers(resource), 'retry-after': String(Math.ceil(wait / 1000)) };
      return { refused: 'secondary', headers };
    }
    hour.used += cost;
    minute.used += weight;
    if (resource === 'graphql') this.#counts.points += cost;
    else if (isWrite) this.#create();
    return { headers: this.headers(resource) };
  }

  /** Something else that shares the token uses up part of the hour's quota. */
  spend(resource: Resource, amount: number): void {
    const hour = this.#window(resource, HOUR);
    hour.used = Math.min(this.#quota, hour.used + amount);
  }

  penalise(points: number): void {
    this.spend('graphql', points);
    this.#counts.points += points;
  }

  allowance(resource: Resource): Allowance {
    const { used, ends } = this.#window(resource, HOUR);
    return { limit: this.#quota, used, resets: Math.ceil(ends / 1000) * 1000, create: () => this.#create() };
  }

  headers(resource: Resource): Record<string, string> {
    const { limit, used, resets } = this.allowance(resource);
    return {
      'x-ratelimit-limit': String(limit),
      'x-ratelimit-used': String(used),
      'x-ratelimit-remaining': String(limit - used),
      'x-ratelimit-reset': String(resets / 1000),
      'x-ratelimit-resource': resource,
    };
  }

  takeCounts(): Counts {
    const counts = this.#counts;
    this.#counts = { reads: 0, writes: 0, points: 0 };
    return counts;
  }

  #window(name: string, length: number): Window {
    const { time } = this.#clock;
    const known = this.#windows.get(name);
    const window = known && time < known.ends ? known : { ends: time + length, used: 0 };
    this.#windows.set(name, window);
    return window;
  }

  #create(): boolean {
    return this.#waitToCreate() <= 0 && this.#creations.push(this.#clock.time) > 0;
  }

  #waitToCreate(): number {
    const ends = CONTENT_LIMITS.map(({ most, period }) => (this.#creations.at(-most) ?? -Infinity) + period);
    return Math.max(...ends) - this.#clock.time;
  }
}
