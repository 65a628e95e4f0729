// One meter for all that reading Nix costs. A step stands for about 50 ns of work or 20 bytes of memory, and is paid
// before the work is done, or at once after a pass over a text that is paid for. Evaluation is synchronous, so the meter is never in use by two readers at once.

/** For one question, and for all that one pull request proposes. */
export const MOST_STEPS = 10_000_000;

/** For trying whether something is cheap to evaluate. */
export const GLANCE_STEPS = 1000;

/** What it costs to make something that may be kept. */
export const PRICE = { value: 8, entry: 4, token: 4 };

export class Exhausted extends Error {}

export interface Account {
  steps: number;
}

/** What the meter is set to while no account is drawn on. Infinity would be a number that V8 allocates at each use. */
const PLENTY = 1_000_000_000;

const meter = { left: PLENTY, isDrawing: false };

export function spend(steps: number): void {
  meter.left -= steps;
  if (meter.left < 0) runOut();
}

function runOut(): void {
  if (meter.isDrawing) throw new Exhausted(`evaluation takes more than ${MOST_STEPS} steps`);
  meter.left = PLENTY;
}

/** For copying, comparing or searching it. */
export function spendOnText(text: string): string {
  spend(text.length >> 3);
  return text;
}

/** Infinite where no account is being drawn on. */
export function stepsLeft(): number {
  return meter.isDrawing ? meter.left : Infinity;
}

/** Takes the steps of `work` from the account, and from any that is being drawn on already. Throws `Exhausted`. */
export function drawingOn<Result>(account: Account, work: () => Result): Result {
  const { left: outer, isDrawing } = meter;
  const granted = isDrawing ? Math.min(outer, account.steps) : account.steps;
  meter.left = granted;
  meter.isDrawing = true;
  try {
    return work();
  } finally {
    const spent = granted - meter.left;
    account.steps -= spent;
    meter.left = outer - spent;
    meter.isDrawing = isDrawing;
  }
}
