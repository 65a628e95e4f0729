import type { Installed } from '../github/client/app-access.ts';
import { GitHubError } from '../github/client/errors.ts';
import type { Target } from '../jobs/events.ts';
import { memo } from '../support/memo.ts';
import { type Job, Lane } from './lane.ts';
import type { Log } from './log.ts';
import type { Settings } from './types.ts';

export interface PassResult {
  /** The pull requests and issues that it looked at. */
  items: number[];
  /** A sweep that left work for the next one. */
  isPaused?: boolean;
  /** Set if it ended early for a cause that may pass. `seconds` is how long GitHub asked us to stay away. */
  retry?: { seconds: number | undefined };
}

/** Never rejects. */
export type RunPass = (lane: Lane, target: Target, giveWay?: () => Promise<ReadonlySet<number>>) => Promise<PassResult>;

export const SWEEP: Target = { kind: 'sweep', all: false };

const ATTEMPTS = 5;
const FIRST_REST_MS = 1000;
const CATCH_UP_REST_MS = 5000;
const LONGEST_REST_MS = 300_000;
const LONGEST_TIMER_MS = 3_600_000;
/** So that a sweep still advances in a repository whose events never stop. */
const EVENTS_PER_SWEPT_ITEM = 10;

/** Decides whose turn it is. Installations take turns, and so do the repositories of each. */
export class Scheduler {
  readonly counts = { passes: 0, merged: 0, overflowed: 0, failed: 0 };
  /** By installation, then by repository; in both, whoever was served last comes last. */
  readonly #lanes: Map<number, Map<number, Lane>> = new Map();
  readonly #running: Map<Lane, Promise<void>> = new Map();
  readonly #settings: Settings;
  readonly #runPass: RunPass;
  readonly #log: Log;
  #timer: NodeJS.Timeout | undefined;
  #isStopping: boolean = false;

  constructor(settings: Settings, runPass: RunPass, log: Log) {
    this.#settings = settings;
    this.#runPass = runPass;
    this.#log = log;
  }

  get installations(): number[] {
    return [...this.#lanes.keys()];
  }

  get load(): { repositories: number; waiting: number; running: number } {
    const lanes = this.#allLanes();
    const waiting = lanes.reduce((sum, lane) => sum + lane.waiting, 0);
    return { repositories: lanes.length, waiting, running: this.#running.size };
  }

  repositoriesOf(installation: number): Installed[] {
    return [...(this.#lanes.get(installation)?.values() ?? [])].map(({ repository }) => repository);
  }

  add(repository: Installed, target: Target, isUrgent: boolean = false): void {
    const lanes = memo(this.#lanes, repository.installation, () => new Map<number, Lane>());
    const lane = memo(lanes, repository.id, () => new Lane(repository, this.#settings.queue));
    lane.repository = repository;
    const wait = target.kind === 'sweep' ? 0 : this.#settings.settle * 1000;
    this.#enqueue(lane, { target, dueAt: Date.now() + wait, failures: 0, isUrgent });
    this.#startDue();
  }

  remove({ installation, id }: Installed): void {
    const lanes = this.#lanes.get(installation);
    lanes?.get(id)?.remove();
    lanes?.delete(id);
    if (lanes?.size === 0) this.#lanes.delete(installation);
  }

  /** Lets the running passes finish. What waits is still on GitHub, where the next sweep finds it. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    clearTimeout(this.#timer);
    await Promise.all(this.#running.values());
  }

  #allLanes(): Lane[] {
    return [...this.#lanes.values()].flatMap((lanes) => [...lanes.values()]);
  }

  #enqueue(lane: Lane, job: Job): void {
    const outcome = lane.add(job);
    if (outcome === 'merged') this.counts.merged++;
    if (outcome !== 'full') return;
    this.counts.overflowed++;
    lane.isBehind = true;
    if (lane.add({ ...job, target: SWEEP }) === 'queued') {
      this.#log.warn(
        lane.repository.name,
        'The queue is full. Further events are dropped, and the next scheduled pass makes up for them.',
      );
    }
  }

  #startDue(): void {
    clearTimeout(this.#timer);
    if (this.#isStopping) return;
    const now = Date.now();
    while (this.#running.size < this.#settings.concurrency && this.#startOne(now));
    const next = this.#allLanes().reduce((time, lane) => Math.min(time, lane.nextDueAfter(now)), Infinity);
    if (next < Infinity) this.#timer = setTimeout(() => this.#startDue(), Math.min(next - now, LONGEST_TIMER_MS));
  }

  /** No installation gets more than half of the places, nor do sweeps, of which an installation has one at a time. */
  #startOne(now: number): boolean {
    const half = Math.floor(this.#settings.concurrency / 2);
    const busy = [...this.#running.keys()];
    const sweeping = busy.filter(({ running }) => running === 'sweep');
    for (const [installation, lanes] of this.#lanes) {
      const own = busy.filter(({ repository }) => repository.installation === installation);
      if (own.length >= half) continue;
      const maySweep = sweeping.length < half && !own.some((lane) => sweeping.includes(lane));
      for (const [id, lane] of lanes) {
        // A repository that was removed and added again may still have a pass in its old lane.
        const job = own.some(({ repository }) => repository.id === id) ? undefined : lane.take(now, maySweep);
        if (!job) continue;
        moveToEnd(lanes, id, lane);
        moveToEnd(this.#lanes, installation, lanes);
        this.#start(lane, job);
        return true;
      }
    }
    return false;
  }

  #start(lane: Lane, job: Job): void {
    lane.running = job.target.kind === 'sweep' ? 'sweep' : 'event';
    const done = this.#perform(lane, job).then(() => {
      lane.running = undefined;
      this.#running.delete(lane);
      this.#startDue();
    });
    this.#running.set(lane, done);
  }

  async #perform(lane: Lane, job: Job): Promise<number[]> {
    const tended = new Set<number>();
    const giveWay = job.target.kind === 'sweep' ? () => this.#interruptSweep(lane, tended) : undefined;
    const wasBehind = lane.isBehind;
    if (giveWay) lane.isBehind = false;
    const { items, retry, isPaused } = await this.#runPass(lane, job.target, giveWay);
    this.counts.passes++;
    if (retry) this.#retryLater(lane, job, retry.seconds);
    else lane.failuresInARow = 0;
    if (giveWay && wasBehind && (retry || isPaused)) this.#catchUpLater(lane, job);
    return items;
  }

  /** A missed command must not wait for the timer. A large repository's sweeps may always pause, hence the limit. */
  #catchUpLater(lane: Lane, { failures }: Job): void {
    if (lane.isRemoved || failures + 1 >= ATTEMPTS) return;
    lane.isBehind = true;
    lane.add({ target: SWEEP, dueAt: Date.now() + CATCH_UP_REST_MS * 2 ** failures, failures: failures + 1 });
  }

  /** A sweep takes minutes, and a command should not wait for its end. */
  async #interruptSweep(lane: Lane, tended: Set<number>): Promise<ReadonlySet<number>> {
    for (let count = 0; count < EVENTS_PER_SWEPT_ITEM && !this.#isStopping; count++) {
      const job = lane.take(Date.now(), false);
      if (!job) break;
      for (const number of await this.#perform(lane, job)) tended.add(number);
    }
    // To a sweep, a rate limit is the ordinary reason to leave the rest for later.
    if (this.#isStopping) throw new GitHubError('rate-limit', 'The server is stopping.');
    if (lane.isRemoved) throw new GitHubError('rate-limit', 'The App was removed.');
    return tended;
  }

  #retryLater(lane: Lane, job: Job, seconds: number | undefined): void {
    this.counts.failed++;
    if (lane.isRemoved) return;
    const now = Date.now();
    lane.restsUntil = now + Math.min(LONGEST_REST_MS, FIRST_REST_MS * 2 ** lane.failuresInARow++);
    // The quota is the installation's, so its other repositories would only be refused too.
    for (const each of this.#lanes.get(lane.repository.installation)?.values() ?? []) {
      each.restsUntil = Math.max(each.restsUntil, now + (seconds ?? 0) * 1000);
    }
    if (job.failures + 1 < ATTEMPTS) this.#enqueue(lane, { ...job, failures: job.failures + 1 });
    else
      this.#log.warn(lane.repository.name, `A pass failed ${ATTEMPTS} times, and is left to the next scheduled pass.`);
  }
}

function moveToEnd<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): void {
  map.delete(key);
  map.set(key, value);
}
