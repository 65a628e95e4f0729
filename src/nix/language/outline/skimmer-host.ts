import { CLASSES } from '../syntax/characters.ts';
import { OPERATORS } from '../syntax/precedence.ts';
import { NEVER, OPERATOR_TABLE, TO_THE_RIGHT, WEIGHT_TABLE } from './format.ts';

// The skimmer is WebAssembly because a cold Node spends longer warming up a JavaScript one than using it.

interface Exports {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  /** Reads a text of some length, and writes its outline between two addresses. */
  skim(length: number, from: number, to: number): number;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** For hashes. Any numbers do that are far from being multiples of each other. */
export const WEIGHTS: Int16Array = Int16Array.of(
  30011,
  -17389,
  9241,
  25037,
  -28657,
  13999,
  -5813,
  21149,
  32003,
  -11071,
  19553,
  -24413,
  7433,
  27743,
  -31159,
  15887,
);

const PAGE = 65_536;
const ASSOCIATIONS = { left: 0, right: TO_THE_RIGHT, never: NEVER };
const UNSURE = new Error('left to the parser');

export function operatorCode(operator: string): number {
  return operator.charCodeAt(0) + 128 * (operator.charCodeAt(1) || 0);
}

function giveUp(): never {
  throw UNSURE;
}

/** Runs a program that is built on the skimmer. */
export class SkimmerHost {
  /** Two views of its memory. They change when that grows. */
  bytes: Buffer;
  numbers: Int32Array;
  private readonly exports: Exports;

  private constructor(exports: Exports) {
    this.exports = exports;
    this.bytes = Buffer.from(exports.memory.buffer);
    this.numbers = new Int32Array(exports.memory.buffer);
    this.bytes.set(CLASSES.subarray(0, WEIGHT_TABLE));
    for (const [index, weight] of WEIGHTS.entries()) this.bytes.writeInt16LE(weight, WEIGHT_TABLE + 2 * index);
    for (const [operator, { level, associates }] of OPERATORS)
      this.bytes[OPERATOR_TABLE + operatorCode(operator)] = 4 * level + ASSOCIATIONS[associates];
  }

  /** Null where Node has no WebAssembly, or the processor no vector instructions. The parser then does all the work. */
  static start(base64: string): SkimmerHost | null {
    try {
      const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
      return new SkimmerHost(new WebAssembly.Instance(module, { host: { giveUp } }).exports);
    } catch {
      return null;
    }
  }

  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    const { memory } = this.exports;
    memory.grow(Math.ceil((size - this.bytes.length) / PAGE));
    this.bytes = Buffer.from(memory.buffer);
    this.numbers = new Int32Array(memory.buffer);
  }

  /** Zero if it gives up. */
  skim(length: number, from: number, to: number): number {
    try {
      return this.exports.skim(length, from, to);
    } catch (error) {
      if (error === UNSURE) return 0;
      throw error;
    }
  }
}
