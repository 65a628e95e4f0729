import { MOST_STEPS, PRICE, spend, stepsLeft } from '../../../nix/language/work.ts';
import type { PackageSet } from './package-set.ts';

const LONGEST_TEXT = 65_536;

/** A value that was cheap to make, such as one long string many times over, can be vast to whoever reads it out. */
function payToReadOut(answer: unknown): void {
  if (typeof answer === 'string') spend(answer.length > LONGEST_TEXT ? MOST_STEPS : answer.length);
  else if (typeof answer === 'object' && answer !== null) {
    spend(PRICE.value);
    if (Array.isArray(answer) || answer instanceof Map) for (const part of answer) payToReadOut(part);
    else payToReadOut(Object.entries(answer).flat());
  }
}

/**
 * The package set in which strangers' code is evaluated, apart from the one that says who has rights. Pull requests
 * share it so that the base's files are parsed once.
 */
export class ProposalSet {
  readonly #open: () => PackageSet;
  #kept: { set: PackageSet; steps: number } | undefined;

  constructor(open: () => PackageSet) {
    this.#open = open;
  }

  /** Within an allowance, for an answer of plain data. A question that is cut off never hands the set back. */
  lend<Answer>(question: (set: PackageSet) => Answer): Answer {
    const before = stepsLeft();
    const kept = this.#kept ?? { set: this.#open(), steps: 0 };
    this.#kept = undefined;
    try {
      const answer = question(kept.set);
      payToReadOut(answer);
      return answer;
    } finally {
      // A set remembers what it was asked, which must not pile up.
      kept.steps += before - stepsLeft();
      if (kept.steps < MOST_STEPS / 2) this.#kept = kept;
    }
  }
}
