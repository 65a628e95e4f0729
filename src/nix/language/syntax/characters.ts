export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const AMPERSAND = 38;
export const APOSTROPHE = 39;
export const OPEN_PARENTHESIS = 40;
export const CLOSE_PARENTHESIS = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const QUESTION = 63;
export const AT = 64;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const UNDERSCORE = 95;
export const LETTER_I = 105;
export const OPEN_BRACE = 123;
export const BAR = 124;
export const CLOSE_BRACE = 125;
export const TILDE = 126;
export const BYTE_ORDER_MARK = 0xfeff;

export const BLANK = 1;
export const DIGIT = 2;
export const NAME_START = 4;
export const NAME = 8;
export const PATH = 16;
export const URI = 32;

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
