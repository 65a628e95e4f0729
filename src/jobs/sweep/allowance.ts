import type { Session } from '../../core/session.ts';
import { type Allowance, HOUR } from '../../github/client/budget.ts';
import type { Shard } from '../../support/shard.ts';

/** Enough for a pull request and its files, with room to spare. */
const POINTS_PER_PULL = 0.4;

/** Deals out a sweep's quota, writes and time, so that no part of it starves the parts after it. */
export class Allowances {
  readonly #session: Session;
  readonly #shard: Shard;
  readonly #until: number;

  constructor(session: Session, shard: Shard, minutes: number) {
    this.#session = session;
    this.#shard = shard;
    this.#until = session.client.githubTime + minutes * 60_000;
  }

  /** Holds `work` to this share of all that is left. */
  within<T>(share: number, work: () => Promise<T>): Promise<T> {
    const { budget, githubTime: now } = this.#session.client;
    const written = budget.writesInHourBefore(now);
    return this.#under(
      {
        floor: budget.floorFor(this.#reserve, share, now),
        writesPerHour: written + Math.ceil(Math.max(0, this.#writesPerHour - written) * share),
        until: now + (this.#until - now) * share,
      },
      work,
    );
  }

  /** Commands may use the reserve. */
  unlimited<T>(work: () => Promise<T>): Promise<T> {
    return this.#under(undefined, work);
  }

  get isOutOfTime(): boolean {
    return this.#session.client.githubTime >= this.#until;
  }

  /** How many pull requests can be read to the end. Reading more and then stopping would waste all of it. */
  get pullsAffordable(): number {
    const { budget, githubTime: now } = this.#session.client;
    const { graphql: floor } = budget.allowance?.floor ?? budget.floorFor(this.#reserve, 1, now);
    return Math.floor(((budget.quotaOf('graphql', now)?.remaining ?? Infinity) - floor) / POINTS_PER_PULL);
  }

  /** Waits until a fair number of writes are free. False when none are, and the time limit would come first. */
  async awaitWrites(): Promise<boolean> {
    const { client } = this.#session;
    if (client.budget.writesInHourBefore(client.githubTime) < this.#writesPerHour) return true;
    const freed = client.budget.whenWritesFallTo(Math.floor(this.#writesPerHour / 2), HOUR) + 1000;
    if (freed >= this.#until) return false;
    await client.wait(Math.min(HOUR, freed - client.githubTime));
    return true;
  }

  get #reserve(): number {
    return this.#session.config.sweep.reservePercent / 100;
  }

  /** Shards run side by side on one account, and each counts only the writes to its own pull requests. */
  get #writesPerHour(): number {
    return Math.ceil(this.#session.config.sweep.writesPerHour / this.#shard.count);
  }

  async #under<T>(allowance: Allowance | undefined, work: () => Promise<T>): Promise<T> {
    const { budget } = this.#session.client;
    const before = budget.allowance;
    budget.allowance = allowance;
    try {
      return await work();
    } finally {
      budget.allowance = before;
    }
  }
}
