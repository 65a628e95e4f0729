import { CLASSES } from '../syntax/characters.ts';
import { OPERATORS } from '../syntax/precedence.ts';
import { MOST_NUMBERS, NEVER, OPERATOR_TABLE, TEXT, TO_THE_RIGHT } from './format.ts';
import { SKIMMER } from './skimmer-code.ts';

// Runs the skimmer, which is WebAssembly because a cold Node spends longer warming up a JavaScript one than using it.

interface Skimmer {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  skim(length: number, from: number, to: number): number;
}

declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Skimmer };
};

/** It holds only until the next text is skimmed. */
export interface Skimmed {
  numbers: Int32Array;
  from: number;
  to: number;
  mayClash: boolean;
}

const PAGE = 65_536;
const PADDING = 8;
const OUTLINE_BYTES_A_CHARACTER = 32;
const WIDE = /[^\0-\xff]/g;
const UNSURE = new Error('left to the parser');

let skimmer: Skimmer | undefined;
let bytes = Buffer.alloc(0);
let numbers = new Int32Array(0);

export function operatorCode(operator: string): number {
  return operator.charCodeAt(0) + 128 * (operator.charCodeAt(1) || 0);
}

function giveUp(): never {
  throw UNSURE;
}

function start(): Skimmer {
  const module = new WebAssembly.Module(Buffer.from(SKIMMER, 'base64'));
  const { exports } = new WebAssembly.Instance(module, { host: { giveUp } });
  const tables = new Uint8Array(exports.memory.buffer);
  tables.set(CLASSES.subarray(0, OPERATOR_TABLE));
  for (const [operator, { level, associates }] of OPERATORS)
    tables[OPERATOR_TABLE + operatorCode(operator)] =
      4 * level + { left: 0, right: TO_THE_RIGHT, never: NEVER }[associates];
  return exports;
}

function reserve({ memory }: Skimmer, size: number): void {
  memory.grow(Math.ceil(size / PAGE));
  bytes = Buffer.from(memory.buffer);
  numbers = new Int32Array(memory.buffer);
}

/**
 * Checks a text's syntax and writes its outline. An outline means that `parse` accepts the text, but for names that
 * may be defined twice. Undefined means nothing: the skimmer knows only the usual ways to write each construct.
 */
export function skim(source: string): Skimmed | undefined {
  const { length } = source;
  if (length > MOST_NUMBERS || source.includes('\r')) return undefined;
  skimmer ??= start();
  const from = (TEXT + length + PADDING + 15) & ~15;
  const to = from + Math.min(PAGE + length * OUTLINE_BYTES_A_CHARACTER, 4 * MOST_NUMBERS);
  if (to > bytes.length) reserve(skimmer, to);
  bytes.write(source, TEXT, 'latin1');
  // An earlier search may have been cut off.
  WIDE.lastIndex = 0;
  while (WIDE.test(source)) bytes[TEXT + WIDE.lastIndex - 1] = 0xff;
  for (let at = TEXT + length; at < from; at++) bytes[at] = 0;
  try {
    const end = skimmer.skim(length, from, to);
    return { numbers, from: from >> 2, to: Math.abs(end) >> 2, mayClash: end < 0 };
  } catch (error) {
    if (error === UNSURE) return undefined;
    throw error;
  }
}
