import type { Counts } from './types.ts';

const [MINUTE, HOUR] = [60_000, 3_600_000];
const CONTENT_LIMITS = [
  { most: 80, period: MINUTE },
  { most: 500, period: HOUR },
];

export type Resource = 'core' | 'graphql';

export interface Charge {
  refused?: 'primary' | 'secondary';
  headers: Record<string, string>;
}

/** Counts requests and holds them to GitHub's hourly quotas and its limits on creating content. */
export class Meter {
  readonly #quota: number;
  readonly #windows: Record<Resource, { ends: number; used: number }> = {
    core: { ends: 0, used: 0 },
    graphql: { ends: 0, used: 0 },
  };
  readonly #writeTimes: number[] = [];
  #counts: Counts = { reads: 0, writes: 0, points: 0 };

  constructor(quota: number) {
    this.#quota = quota;
  }

  /** A refused request counts as sent, but spends no points. */
  charge(now: number, resource: Resource, cost: number, isWrite: boolean): Charge {
    this.#counts[isWrite ? 'writes' : 'reads']++;
    if (now >= this.#windows[resource].ends) this.#windows[resource] = { ends: now + HOUR, used: 0 };
    const window = this.#windows[resource];
    if (window.used + cost > this.#quota) {
      window.used = this.#quota;
      return { refused: 'primary', headers: this.#headers(resource) };
    }
    const wait = isWrite ? this.#waitToWrite(now) : 0;
    if (wait > 0) {
      const headers = { ...this.#headers(resource), 'retry-after': String(Math.ceil(wait / 1000)) };
      return { refused: 'secondary', headers };
    }
    window.used += cost;
    if (resource === 'graphql') this.#counts.points += cost;
    if (isWrite) this.#writeTimes.push(now);
    return { headers: this.#headers(resource) };
  }

  takeCounts(): Counts {
    const counts = this.#counts;
    this.#counts = { reads: 0, writes: 0, points: 0 };
    return counts;
  }

  #waitToWrite(now: number): number {
    return Math.max(...CONTENT_LIMITS.map(({ most, period }) => (this.#writeTimes.at(-most) ?? 0) + period - now));
  }

  #headers(resource: Resource): Record<string, string> {
    const { ends, used } = this.#windows[resource];
    return {
      'x-ratelimit-limit': String(this.#quota),
      'x-ratelimit-used': String(used),
      'x-ratelimit-remaining': String(this.#quota - used),
      'x-ratelimit-reset': String(Math.ceil(ends / 1000)),
      'x-ratelimit-resource': resource,
    };
  }
}
