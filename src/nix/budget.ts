import { Unknown } from './values.ts';

const MOST_STEPS = 2_000_000;
const DEEPEST = 1200;

class Exhausted extends Error {}

/** Bounds the work of one question, so that no source text can hang or crash its reader. */
export class Budget {
  #steps = 0;
  #depth = 0;

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MOST_STEPS) throw new Exhausted(`evaluation takes more than ${MOST_STEPS} steps`);
  }

  enter(): void {
    this.spend(1);
    if (++this.#depth > DEEPEST) throw new Exhausted('evaluation nests too deeply');
  }

  leave(): void {
    this.#depth--;
  }

  /** Answers one question on a fresh budget. */
  run<Answer>(question: () => Answer): Answer | Unknown {
    this.#steps = 0;
    this.#depth = 0;
    try {
      return question();
    } catch (error) {
      if (error instanceof Exhausted) return new Unknown(error.message);
      if (error instanceof RangeError) return new Unknown('evaluation nests too deeply or grows too large');
      throw error;
    }
  }
}
