import { UNSURE } from './words.ts';

/** Levels of an attribute path that are compared to rule out a second definition. */
export const LEVELS = 3;
const ENTRY = LEVELS + 1;
export const FEW_NAMES = 24;
const LARGEST_FAMILY = 256;

/** The names that open blocks have defined so far: for each a statement's offset, then a hash or zero per level. */
let pending = new Int32Array(4096);

function mayClash(one: number, other: number): boolean {
  for (let level = 2; level <= LEVELS; level++) {
    if (pending[one + level] === 0 || pending[other + level] === 0) return true;
    if (pending[one + level] !== pending[other + level]) return false;
  }
  return true;
}

function refuseClashesOfFew(from: number, to: number): void {
  const names = pending;
  for (let one = from + ENTRY; one < to; one += ENTRY) {
    const hash = names[one + 1];
    for (let other = from; other < one; other += ENTRY)
      if (names[other + 1] === hash && mayClash(one, other)) throw UNSURE;
  }
}

function refuseClashesOfMany(from: number, to: number): void {
  const latest = new Map<number, number>();
  const earlier = new Int32Array((to - from) / ENTRY);
  for (let one = from; one < to; one += ENTRY) {
    let other = latest.get(pending[one + 1] as number) ?? -1;
    earlier[(one - from) / ENTRY] = other;
    latest.set(pending[one + 1] as number, one);
    for (let size = 0; other >= 0; other = earlier[(other - from) / ENTRY] as number)
      if (mayClash(one, other) || ++size > LARGEST_FAMILY) throw UNSURE;
  }
}

/** Where the blocks of a valid file are, and the names in each. A block is a set, a `let` or a function's pattern. */
export class Outline {
  /** For each block: its end, how many names it has, then a hash and a statement's offset for each. */
  readonly records: number[] = [];
  /** For each block in order of appearance: its start, then its record or -1. */
  readonly #blocks: number[] = [];
  #top = 0;

  /** The record of the block whose content starts at this offset, or -1. */
  recordAt(start: number): number {
    const blocks = this.#blocks;
    let low = 0;
    for (let high = blocks.length >> 1; low < high; ) {
      const middle = (low + high) >> 1;
      if ((blocks[2 * middle] as number) < start) low = middle + 1;
      else high = middle;
    }
    return 2 * low < blocks.length && blocks[2 * low] === start ? (blocks[2 * low + 1] as number) : -1;
  }

  /** The names given to `define` from now on are in this block. Keep `mark()` and the result for `close`. */
  open(start: number): number {
    return this.#blocks.push(start, -1) - 1;
  }

  mark(): number {
    return this.#top;
  }

  define(statement: number, first: number, second: number, third: number): void {
    const top = this.#top;
    if (top === pending.length) {
      const larger = new Int32Array(2 * top);
      larger.set(pending);
      pending = larger;
    }
    pending[top] = statement;
    pending[top + 1] = first;
    pending[top + 2] = second;
    pending[top + 3] = third;
    this.#top = top + ENTRY;
  }

  /** A block that is not `isPlain` is checked, but the parser must read it itself. */
  close(block: number, mark: number, end: number, isPlain: boolean): void {
    const top = this.#top;
    const count = (top - mark) / ENTRY;
    if (count > FEW_NAMES) refuseClashesOfMany(mark, top);
    else refuseClashesOfFew(mark, top);
    this.#top = mark;
    if (!isPlain) return;
    const { records } = this;
    this.#blocks[block] = records.length;
    records.push(end, count);
    for (let entry = mark; entry < top; entry += ENTRY)
      records.push(pending[entry + 1] as number, pending[entry] as number);
  }
}
