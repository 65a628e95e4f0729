const [MINUTE, HOUR] = [60_000, 3_600_000];
const WRITES_PER_MINUTE = 80;
const WRITES_PER_HOUR = 500;

export interface Counts {
  reads: number;
  writes: number;
  points: number;
}

export interface Charge {
  refused: 'primary' | 'secondary' | undefined;
  headers: Record<string, string>;
}

/** Counts requests and holds them to GitHub's hourly quota and its limits on creating content. */
export class Meter {
  readonly #quota: number;
  #counts: Counts = { reads: 0, writes: 0, points: 0 };
  #window: { ends: number; core: number; graphql: number } = { ends: 0, core: 0, graphql: 0 };
  #writeTimes: number[] = [];

  constructor(quota: number) {
    this.#quota = quota;
  }

  charge(now: number, resource: 'core' | 'graphql', cost: number, isWrite: boolean): Charge {
    this.#counts[isWrite ? 'writes' : 'reads']++;
    if (resource === 'graphql') this.#counts.points += cost;
    if (now >= this.#window.ends) this.#window = { ends: now + HOUR, core: 0, graphql: 0 };
    this.#window[resource] += cost;
    const remaining = this.#quota - this.#window[resource];
    const headers = {
      'x-ratelimit-limit': String(this.#quota),
      'x-ratelimit-remaining': String(Math.max(0, remaining)),
      'x-ratelimit-reset': String(Math.ceil(this.#window.ends / 1000)),
      'x-ratelimit-resource': resource,
    };
    if (remaining < 0) return { refused: 'primary', headers };
    if (!isWrite) return { refused: undefined, headers };
    this.#writeTimes = this.#writeTimes.filter((time) => time > now - HOUR);
    const lastMinute = this.#writeTimes.filter((time) => time > now - MINUTE);
    if (lastMinute.length >= WRITES_PER_MINUTE || this.#writeTimes.length >= WRITES_PER_HOUR) {
      return { refused: 'secondary', headers: { ...headers, 'retry-after': '60' } };
    }
    this.#writeTimes.push(now);
    return { refused: undefined, headers };
  }

  takeCounts(): Counts {
    const counts = this.#counts;
    this.#counts = { reads: 0, writes: 0, points: 0 };
    return counts;
  }
}
