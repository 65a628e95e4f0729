// A sweep reads hundreds of pull requests side by side, and holds their files until it is done with them all. Each
// has its allowance; this bounds their sum.

const MOST_BYTES = 64 * 2 ** 20;
/** One that holds no more than this is never turned away. */
const FAIR_SHARE = 256 * 2 ** 10;

/** It is no fault of the pull request, so nothing is concluded or reported: the sweep reads it again by itself. */
export class NoRoom extends Error {}

/** Counts the proposed files of one group of pull requests. */
export class Shelf {
  readonly #held: Map<number, number> = new Map();
  readonly #turnedAway: Set<number>;
  #total: number = 0;

  /** Adds to `turnedAway` each pull request that it has no room for. */
  constructor(turnedAway: Set<number>) {
    this.#turnedAway = turnedAway;
  }

  keep(number: number, bytes: number): void {
    const own = (this.#held.get(number) ?? 0) + bytes;
    if (bytes > 0 && own > FAIR_SHARE && this.#total + bytes > MOST_BYTES) this.#turnedAway.add(number);
    if (this.#turnedAway.has(number)) throw new NoRoom(`There is no room for the files of #${number}.`);
    this.#held.set(number, own);
    this.#total += bytes;
  }
}
