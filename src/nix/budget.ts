const STEPS = 500_000;
/** Building this many characters or list items costs as much as one step. */
const ITEMS_PER_STEP = 16;

class Exhausted extends Error {}

// Evaluation is synchronous, so one counter serves whichever question is running.
let remaining = Number.POSITIVE_INFINITY;

export function spend(items: number = 0): void {
  remaining -= 1 + items / ITEMS_PER_STEP;
  if (remaining < 0) throw new Exhausted();
}

/** Answers a question, or gives up once it has taken too many steps or recursed too deeply. */
export function bounded<Answer>(question: () => Answer, giveUp: (reason: string) => Answer): Answer {
  remaining = STEPS;
  try {
    return question();
  } catch (error) {
    if (error instanceof Exhausted) return giveUp('evaluation takes too many steps');
    if (error instanceof RangeError) return giveUp('evaluation recurses too deeply');
    throw error;
  } finally {
    remaining = Number.POSITIVE_INFINITY;
  }
}
