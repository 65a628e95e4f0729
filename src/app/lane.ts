import type { InstallationToken, Installed } from '../github/client/app-access.ts';
import type { Target } from '../jobs/events.ts';

export interface Job {
  target: Target;
  dueAt: number;
  failures: number;
  /** Somebody has spoken on a pull request, perhaps a command. */
  isUrgent?: boolean;
}

function keyOf(target: Target): string {
  switch (target.kind) {
    case 'pull':
      // A merge group asks about another commit than the head, so a pass on the head cannot stand in for it.
      return `pull ${target.number} ${target.mergeGroup?.head ?? ''}`;
    case 'issue':
      return `issue ${target.number}`;
    case 'commit':
      return `commit ${target.commit}`;
    case 'sweep':
      return 'sweep';
  }
}

/**
 * All that is kept for one repository. It has one pass at a time: a status names only a commit and a sweep
 * covers many items, so nothing finer would keep two passes off one pull request.
 */
export class Lane {
  repository: Installed;
  token: InstallationToken | undefined;
  running: 'event' | 'sweep' | undefined;
  /** After a failure, nothing starts before this time. */
  restsUntil: number = 0;
  failuresInARow: number = 0;
  /** Deliveries may have been missed, before the start or by a full queue, and no sweep has made up for it yet. */
  isBehind: boolean = true;
  isRemoved: boolean = false;
  readonly #waiting: Map<string, Job> = new Map();
  readonly #capacity: number;

  constructor(repository: Installed, capacity: number) {
    this.repository = repository;
    this.#capacity = capacity;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** A job that already waits will read the same state, so it serves for both. A sweep always has room. */
  add(job: Job): 'queued' | 'merged' | 'full' {
    const key = keyOf(job.target);
    const waiting = this.#waiting.get(key);
    if (waiting) {
      if (job.isUrgent) waiting.isUrgent = true;
      return 'merged';
    }
    if (key !== 'sweep' && this.#waiting.size - Number(this.#waiting.has('sweep')) >= this.#capacity) return 'full';
    this.#waiting.set(key, job);
    return 'queued';
  }

  /** The oldest that is due, urgent ones first. From here on, a new event for its item needs a pass of its own. */
  take(now: number, maySweep: boolean): Job | undefined {
    if (now < this.restsUntil) return undefined;
    const due = [...this.#waiting].filter(([key, job]) => job.dueAt <= now && (key !== 'sweep' || maySweep));
    const [key, job] = due.find(([, { isUrgent }]) => isUrgent) ?? due[0] ?? [];
    if (key !== undefined) this.#waiting.delete(key);
    return job;
  }

  /** When a job that is not due at `now` will be. */
  nextDueAfter(now: number): number {
    const times = [...this.#waiting.values()].map(({ dueAt }) => Math.max(dueAt, this.restsUntil));
    return Math.min(...times.filter((time) => time > now));
  }

  remove(): void {
    this.isRemoved = true;
    this.token = undefined;
    this.#waiting.clear();
  }
}
