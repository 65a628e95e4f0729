import { GitHubError, type ReplyHeaders } from './errors.ts';

/** GitHub keeps one hourly quota of REST requests and another of GraphQL points. */
export type Resource = 'rest' | 'graphql';
const RESOURCES: Resource[] = ['rest', 'graphql'];

export interface Quota {
  limit: number;
  remaining: number;
  /** The fall in `remaining` over this run, so it includes what others spent of the same token meanwhile. */
  spent: number;
  resetsAt: number;
}

/** What routine work may use. Commands work without one, and so have all that it leaves. */
export interface Allowance {
  /** Requests stop when no more than this remains. */
  floor: Record<Resource, number>;
  writesPerHour: number;
  /** By GitHub's clock. */
  until: number;
}

export const HOUR = 3_600_000;
const MOST_WRITES_AN_HOUR = 500;

const SPENT: Record<Resource, string> = {
  rest: 'The REST quota is down to the reserve kept for commands.',
  graphql: 'The GraphQL quota is down to the reserve kept for commands.',
};

/** Our own decision to stop. To whoever was asking, it is a rate limit like GitHub's. */
export class OutOfBudget extends GitHubError {
  readonly lacking: Resource | 'writes' | 'time';

  constructor(lacking: OutOfBudget['lacking'], message: string) {
    super('rate-limit', message);
    this.lacking = lacking;
  }
}

/** Follows the token's quotas from reply headers, and holds routine work to its allowance. */
export class Budget {
  readonly quotas: Partial<Record<Resource, Quota>> = {};
  allowance: Allowance | undefined;
  #writeTimes: number[] = [];

  record(resource: Resource, headers: ReplyHeaders): void {
    const limit = Number(headers['x-ratelimit-limit']);
    const remaining = Number(headers['x-ratelimit-remaining']);
    const resetsAt = Number(headers['x-ratelimit-reset']) * 1000;
    const isOurs = ['core', 'graphql'].includes(String(headers['x-ratelimit-resource'] ?? 'core'));
    if (!isOurs || !Number.isFinite(limit + remaining + resetsAt)) return;
    const known = this.quotas[resource];
    // Replies to requests made side by side can arrive out of order.
    if (known?.resetsAt === resetsAt && known.remaining <= remaining) return;
    const fall = known?.resetsAt === resetsAt ? known.remaining - remaining : 1;
    this.quotas[resource] = { limit, remaining, resetsAt, spent: (known?.spent ?? 0) + fall };
  }

  /** Takes this run's writes, and those that earlier runs are seen to have made. */
  recordWrites(times: readonly number[]): void {
    const all = [...this.#writeTimes, ...times].sort((one, other) => one - other);
    this.#writeTimes = all.slice(-MOST_WRITES_AN_HOUR);
  }

  writesInHourBefore(now: number): number {
    return this.#writeTimes.filter((time) => time > now - HOUR).length;
  }

  /** When the last `period` will hold no more than `count` writes. */
  whenWritesFallTo(count: number, period: number): number {
    return (this.#writeTimes.at(-count - 1) ?? -Infinity) + period;
  }

  /** REST's is unknown until its first reply, and GraphQL's limit is the best guess at it. */
  quotaOf(resource: Resource, now: number): Pick<Quota, 'limit' | 'remaining'> | undefined {
    const quota = this.quotas[resource];
    if (quota && now < quota.resetsAt) return quota;
    const limit = (quota ?? this.quotas.graphql)?.limit;
    return limit === undefined ? undefined : { limit, remaining: limit };
  }

  /** `share` of what is left above the reserve, which is itself a share of the limit. */
  floorFor(reserve: number, share: number, now: number): Allowance['floor'] {
    const floor = { rest: -Infinity, graphql: -Infinity };
    for (const resource of RESOURCES) {
      const quota = this.quotaOf(resource, now);
      if (!quota) continue;
      const kept = Math.ceil(quota.limit * reserve);
      floor[resource] = kept + Math.floor(Math.max(0, quota.remaining - kept) * (1 - share));
    }
    return floor;
  }

  /** Throws where the allowance forbids another request. */
  admit(resource: Resource, isWrite: boolean, now: number): void {
    const { allowance } = this;
    if (!allowance) return;
    if (now >= allowance.until) throw new OutOfBudget('time', 'The time limit is reached.');
    const quota = this.quotaOf(resource, now);
    if (quota && quota.remaining <= allowance.floor[resource]) throw new OutOfBudget(resource, SPENT[resource]);
    if (isWrite && this.writesInHourBefore(now) >= allowance.writesPerHour) {
      throw new OutOfBudget('writes', "This hour's writes are used up, but for those kept for commands.");
    }
  }
}
