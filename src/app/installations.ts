import pLimit, { type LimitFunction } from 'p-limit';
import type { AppAccess, Installed } from '../github/client/app-access.ts';
import { failedWith } from '../github/client/errors.ts';
import { type Log, messageOf } from './log.ts';
import { type Scheduler, SWEEP } from './scheduler.ts';

const LISTED_AT_ONCE = 8;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 300_000;

/** An installation, or the list of them all. */
type Subject = number | 'all';

/** Follows where the App is installed. As with any event, GitHub is asked, so the order of deliveries is no matter. */
export class Installations {
  readonly #access: AppAccess;
  readonly #scheduler: Scheduler;
  readonly #log: Log;
  readonly #inTurn: LimitFunction = pLimit(LISTED_AT_ONCE);
  /** Those being read, and whether they were asked for again meanwhile. */
  readonly #reading: Map<Subject, boolean> = new Map();
  readonly #failing: Map<Subject, { count: number; retry: NodeJS.Timeout }> = new Map();

  constructor(access: AppAccess, scheduler: Scheduler, log: Log) {
    this.#access = access;
    this.#scheduler = scheduler;
    this.#log = log;
  }

  get load(): { listing: number; unlisted: number } {
    return { listing: this.#reading.size, unlisted: this.#failing.size };
  }

  /** Sweeps the repositories that the App has there now, and forgets the others. Never rejects. */
  async refresh(subject: Subject): Promise<void> {
    const isUnderWay = this.#reading.has(subject);
    this.#reading.set(subject, isUnderWay);
    if (isUnderWay) return;
    clearTimeout(this.#failing.get(subject)?.retry);
    try {
      await this.#inTurn(() => (subject === 'all' ? this.#readAll() : this.#readOne(subject)));
      this.#failing.delete(subject);
    } catch (error) {
      this.#log.error(subject === 'all' ? 'app' : `installation ${subject}`, messageOf(error));
      this.#retryLater(subject);
    }
    const isWantedAgain = this.#reading.get(subject);
    this.#reading.delete(subject);
    if (isWantedAgain) await this.refresh(subject);
  }

  /** An installation that is missing from the list is asked too, and forgotten once GitHub refuses it. */
  async #readAll(): Promise<void> {
    const listed = await this.#access.activeInstallations();
    for (const installation of new Set([...listed, ...this.#scheduler.installations])) void this.refresh(installation);
  }

  async #readOne(installation: number): Promise<void> {
    const before = this.#scheduler.repositoriesOf(installation);
    const now = await this.#access.repositoriesOf(installation).catch((error: unknown): Installed[] => {
      // Removed, or suspended.
      if (failedWith(error, 'not-found', 'forbidden')) return [];
      throw error;
    });
    const [known, kept] = [new Set(before.map(({ id }) => id)), new Set(now.map(({ id }) => id))];
    for (const repository of before.filter(({ id }) => !kept.has(id))) {
      this.#log.info(repository.name, `No longer served through installation ${installation}.`);
      this.#scheduler.remove(repository);
    }
    for (const repository of now) {
      if (!known.has(repository.id)) this.#log.info(repository.name, `Served through installation ${installation}.`);
      this.#scheduler.add(repository, SWEEP);
    }
  }

  #retryLater(subject: Subject): void {
    const count = this.#failing.get(subject)?.count ?? 0;
    const wait = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** count);
    this.#failing.set(subject, { count: count + 1, retry: setTimeout(() => this.refresh(subject), wait).unref() });
  }
}
