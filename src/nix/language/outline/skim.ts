import { MOST_NUMBERS, PADDING, TEXT } from './format.ts';
import { CODE } from './skimmer-code.ts';
import { SkimmerHost } from './skimmer-host.ts';

/** It holds only until the next text is skimmed. */
export interface Skimmed {
  numbers: Int32Array;
  from: number;
  to: number;
  mayClash: boolean;
}

/** Bytes of outline for each character. V8 collects garbage on account of memory that is never touched, too. */
const USUAL_ROOM = 6;
const MOST_ROOM = 32;
const LEAST_BYTES = 1 << 20;
const WIDE = /[^\0-\xff]/g;

let host: SkimmerHost | null | undefined;

/**
 * Checks a text's syntax and writes its outline. An outline means that `parse` accepts the text, but for names that
 * may be defined twice. Undefined means nothing: the skimmer knows only the usual ways to write each construct.
 */
export function skim(source: string): Skimmed | undefined {
  const { length } = source;
  if (host === undefined) host = SkimmerHost.start(CODE);
  if (!host || length > MOST_NUMBERS) return undefined;
  const from = (TEXT + length + PADDING + 15) & ~15;
  host.reserve(from);
  // One byte for each UTF-16 unit, so that offsets agree.
  host.bytes.write(source, TEXT, 'latin1');
  // An earlier search may have been cut off.
  WIDE.lastIndex = 0;
  while (WIDE.test(source)) host.bytes[TEXT + WIDE.lastIndex - 1] = 0xff;
  const end = skimWithin(host, length, from, USUAL_ROOM) || skimWithin(host, length, from, MOST_ROOM);
  return end === 0 ? undefined : { numbers: host.numbers, from: from >> 2, to: Math.abs(end) >> 2, mayClash: end < 0 };
}

function skimWithin(skimmer: SkimmerHost, length: number, from: number, room: number): number {
  const to = from + Math.min(LEAST_BYTES + length * room, 4 * MOST_NUMBERS);
  skimmer.reserve(to);
  return skimmer.skim(length, from, to);
}
