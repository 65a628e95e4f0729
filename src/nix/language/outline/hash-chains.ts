/** Finds the positions in a list of names that have some hash, in a tenth of the memory that a `Map` would take. */
export class HashChains {
  /** Both hold a position plus one, and zero for none. */
  private readonly heads: Int32Array;
  private readonly earlier: Int32Array;
  private readonly shift: number;

  constructor(size: number) {
    this.shift = Math.clz32(size);
    const slots = 2 ** (32 - this.shift);
    const memory = new Int32Array(slots + size);
    this.heads = memory.subarray(0, slots);
    this.earlier = memory.subarray(slots);
  }

  add(hash: number, position: number): void {
    const slot = this.slotOf(hash);
    this.earlier[position] = this.heads[slot] as number;
    this.heads[slot] = position + 1;
  }

  /** Starts a chain that has every position with this hash, latest first, and perhaps others. It ends in -1. */
  latest(hash: number): number {
    return (this.heads[this.slotOf(hash)] as number) - 1;
  }

  before(position: number): number {
    return (this.earlier[position] as number) - 1;
  }

  private slotOf(hash: number): number {
    return Math.imul(hash, 0x2c1b3c6d) >>> this.shift;
  }
}
