import { BLANK, DIGIT, DOLLAR, NAME, NAME_START, OPEN_BRACE, PATH, URI } from './codes.ts';

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const DIGITS = '0123456789';
/** By UTF-16 unit. */
export const CLASSES = new Uint8Array(0x10000);

function define(characterClass: number, members: string): void {
  for (const member of members) {
    const code = member.charCodeAt(0);
    CLASSES[code] = (CLASSES[code] ?? 0) | characterClass;
  }
}

define(BLANK, ' \t\r\n');
define(DIGIT, DIGITS);
define(NAME_START, `${LETTERS}_`);
define(NAME, `${LETTERS}${DIGITS}_'-`);
define(PATH, `${LETTERS}${DIGITS}._+-`);
define(URI, `${LETTERS}${DIGITS}%/?:@&=+$,-_.!~*'`);

/** Zero past the end: the NaN of `charCodeAt` would push V8 off its integer fast path. */
export function codeAt(source: string, offset: number): number {
  return offset < source.length ? source.charCodeAt(offset) : 0;
}

export function isIn(characterClass: number, code: number): boolean {
  return ((CLASSES[code] as number) & characterClass) !== 0;
}

/** The first offset from `start` on whose character is not in the class. */
export function skip(characterClass: number, source: string, start: number): number {
  let offset = start;
  while (offset < source.length && isIn(characterClass, source.charCodeAt(offset))) offset++;
  return offset;
}

export function opensInterpolation(source: string, offset: number): boolean {
  return codeAt(source, offset) === DOLLAR && codeAt(source, offset + 1) === OPEN_BRACE;
}
