import { Unknown } from './values.ts';
import { drawingOn, Exhausted, GLANCE_STEPS, MOST_STEPS, spend, stepsLeft } from './work.ts';

const DEEPEST = 1200;

class TooDeep extends Error {}

/** Bounds the work of one question, so that no source text can hang or crash its reader. */
export class Budget {
  /** By all its questions. What an evaluator has kept grows with this. */
  spent = 0;
  private depth = 0;

  spend(steps: number): void {
    spend(steps);
  }

  enter(): void {
    spend(1);
    if (++this.depth > DEEPEST) throw new TooDeep('evaluation nests too deeply');
  }

  leave(): void {
    this.depth--;
  }

  /** Tries what Nix may never evaluate. Undefined if it is not cheap. */
  glance<Answer>(question: () => Answer): Answer | undefined {
    const { depth } = this;
    try {
      return drawingOn({ steps: GLANCE_STEPS }, question);
    } catch (error) {
      if (!(error instanceof Exhausted || error instanceof TooDeep)) throw error;
      this.depth = depth;
      return undefined;
    }
  }

  /** Answers one question on a fresh budget. Where it is part of a larger task, running out ends all of that. */
  run<Answer>(question: () => Answer): Answer | Unknown {
    this.depth = 0;
    const account = { steps: MOST_STEPS };
    try {
      return drawingOn(account, question);
    } catch (error) {
      if (error instanceof TooDeep || (error instanceof Exhausted && stepsLeft() === Infinity))
        return new Unknown(error.message);
      if (error instanceof RangeError) return new Unknown('evaluation nests too deeply or grows too large');
      throw error;
    } finally {
      this.spent += MOST_STEPS - account.steps;
    }
  }
}
