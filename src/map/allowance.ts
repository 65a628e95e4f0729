import { setTimeout as delay } from 'node:timers/promises';
import { type Context, createContext, Script } from 'node:vm';
import { type Account, drawingOn, Exhausted, MOST_STEPS } from '../nix/language/work.ts';

// What reading one pull request's own files may cost. Steps bound time and memory, and are the same on every machine.
// The clock is behind them, for whatever operation is dearer than its price in steps.

export const MOST_REQUESTS = 30;
const MOST_MEBIBYTES = 32;
const MOST_SECONDS = 3;
/** Of CPU time, without a pause. A timer can only go by the wall clock. */
const STRETCH_MS = 2000;
const LONGEST_TIMEOUT_MS = 7000;

const STEPS_BETWEEN_PAUSES = MOST_STEPS / 4;
const MS_BETWEEN_PAUSES = 1000;
/** Long enough for a server to accept a connection, read it and answer. */
const PAUSE_MS = 10;

/** Its message completes "Reading the change takes …". */
export class OverAllowance extends Error {}

let watched: { script: Script; context: Context } | undefined;

/** False if it was cut off. That can happen anywhere, and runs no `finally`. */
function finishesInTime(work: () => void, timeout: number): boolean {
  watched ??= { script: new Script('work()'), context: createContext() };
  const { script, context } = watched;
  try {
    script.runInContext(Object.assign(context, { work }), { timeout, displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    context.work = undefined;
  }
}

/** Shared by the allowances of a run: after costly work, whatever else is waiting comes before more of it. */
export class Pace {
  /** Called in each pause. */
  meanwhile: (() => Promise<unknown>) | undefined;
  /** How much of the work between two pauses is done. */
  #share = 0;
  #pause: Promise<void> | undefined;

  record(steps: number, milliseconds: number): void {
    this.#share += Math.max(steps / STEPS_BETWEEN_PAUSES, milliseconds / MS_BETWEEN_PAUSES);
  }

  get isPauseDue(): boolean {
    return this.#share >= 1;
  }

  pause(): Promise<void> {
    this.#pause ??= delay(PAUSE_MS)
      .then(async () => void (await this.meanwhile?.()))
      .finally(() => {
        this.#share = 0;
        this.#pause = undefined;
      });
    return this.#pause;
  }
}

/** Once any part of it has run out, every use throws `OverAllowance`. */
export class ReadingAllowance implements Account {
  steps: number = MOST_STEPS;
  requests: number = MOST_REQUESTS;
  milliseconds: number = MOST_SECONDS * 1000;
  /** What it would have taken, if it has run out. */
  excess: string | undefined;
  #bytes = MOST_MEBIBYTES * 2 ** 20;
  #timeout = STRETCH_MS;
  readonly #pace: Pace;
  readonly #keep: ((bytes: number) => void) | undefined;

  /** `keep` hears of the text that is about to be held, and may throw to stop the reading. */
  constructor(pace: Pace = new Pace(), excess?: string, keep?: (bytes: number) => void) {
    this.#pace = pace;
    this.#keep = keep;
    this.excess = excess;
  }

  check(): void {
    if (this.excess !== undefined) throw new OverAllowance(this.excess);
    this.#keep?.(0);
  }

  takeRequest(): void {
    if (--this.requests < 0) this.excess ??= `more than ${MOST_REQUESTS} requests`;
    this.check();
  }

  takeBytes(bytes: number): void {
    this.#bytes -= bytes;
    if (this.#bytes < 0) this.excess ??= `more than ${MOST_MEBIBYTES} MiB of files`;
    this.check();
    this.#keep?.(bytes);
  }

  /** On a busy machine `work` may be cut off and run again. What it was changing then must not be used. */
  async run<Result>(work: () => Result): Promise<Result> {
    for (;;) {
      this.check();
      if (this.#pace.isPauseDue) {
        await this.#pace.pause();
        continue;
      }
      const results: Result[] = [];
      this.#stretch(() => results.push(work()));
      if (results.length > 0) return results[0] as Result;
    }
  }

  #stretch(work: () => void): void {
    const [steps, started] = [this.steps, process.cpuUsage()];
    let isCutOff = false;
    try {
      isCutOff = !drawingOn(this, () => finishesInTime(work, this.#timeout));
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      this.excess ??= 'too much time or memory';
    }
    const { user, system } = process.cpuUsage(started);
    const milliseconds = (user + system) / 1000;
    this.milliseconds -= milliseconds;
    if (this.milliseconds < 0) this.excess ??= `more than ${MOST_SECONDS} seconds`;
    if (isCutOff) {
      // The machine may have been busy, which is not the change's fault: the next try waits as much longer.
      this.#timeout = Math.ceil(Math.min(LONGEST_TIMEOUT_MS, (this.#timeout * STRETCH_MS) / milliseconds));
      this.steps = steps;
    }
    this.#pace.record(steps - this.steps, isCutOff ? MS_BETWEEN_PAUSES : milliseconds);
  }
}
