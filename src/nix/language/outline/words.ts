import {
  BLANK,
  CLASSES,
  COLON,
  DIGIT,
  DOLLAR,
  DOT,
  HASH,
  LINE_FEED,
  NAME,
  NAME_START,
  PATH,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  STAR,
  TAB,
  UNDERSCORE,
  ZERO,
} from '../syntax/characters.ts';

// The skimmer's tokens. Each function takes an offset and gives the one after. Text ends in zeros, which match nothing.

/** Thrown where the skimmer does not vouch for the text. That is no verdict: the parser gives one. */
export const UNSURE: Error = new Error('left to the parser');

export function has(characterClass: number, code: number | undefined): boolean {
  return ((CLASSES[code as number] as number) & characterClass) !== 0;
}

/** Most of a name is letters, and this is quicker than the table. */
function isLetter(code: number): boolean {
  return ((code | 32) - 97) >>> 0 < 26;
}

/** Skips blanks and comments. */
export function gap(text: Uint8Array, from: number): number {
  let at = from;
  let code = text[at];
  // The skimmer takes no text with a carriage return.
  while (code === SPACE || code === LINE_FEED || code === TAB) code = text[++at];
  return code === HASH || (code === SLASH && text[at + 1] === STAR) ? comments(text, at) : at;
}

function comments(text: Uint8Array, from: number): number {
  for (let at = from; ; at++) {
    if (text[at] === HASH) {
      while (text[at + 1] !== LINE_FEED && text[at + 1] !== 0) at++;
    } else if (text[at] === SLASH && text[at + 1] === STAR) {
      for (at += 3; text[at] !== SLASH || text[at - 1] !== STAR; at++) if (text[at - 1] === 0) throw UNSURE;
    } else if (!has(BLANK, text[at])) return at;
  }
}

/** A name or keyword, unless what follows could make it the start of a path or a URI. */
export function word(text: Uint8Array, from: number): number {
  let at = from;
  let next = text[at] as number;
  if (!isLetter(next) && next !== UNDERSCORE) throw UNSURE;
  do next = text[++at] as number;
  while (isLetter(next) || has(NAME, next));
  if (next === SLASH || next === PLUS || (next === COLON && !has(BLANK, text[at + 1]))) throw UNSURE;
  if (next === DOT && !opensAttribute(text[at + 1])) throw UNSURE;
  return at;
}

export function opensAttribute(code: number | undefined): boolean {
  return has(NAME_START, code) || code === QUOTE || code === DOLLAR;
}

export function number(text: Uint8Array, from: number): number {
  let at = from;
  while (has(DIGIT, text[at])) at++;
  if (text[at] === DOT && has(DIGIT, text[at + 1]) && (text[from] !== ZERO || at === from + 1)) {
    do at++;
    while (has(DIGIT, text[at]));
  }
  if (at - from > 18 || has(PATH | NAME, text[at]) || text[at] === SLASH) throw UNSURE;
  return at;
}

const KEYWORDS = ['if', 'then', 'else', 'assert', 'with', 'let', 'in', 'rec', 'inherit', 'or'] as const;
export type Keyword = (typeof KEYWORDS)[number];

/** No two keywords have the same length and the same first and last letter. */
function slotOf(length: number, first: number, last: number): number {
  return (length << 10) | ((first & 31) << 5) | (last & 31);
}

const SLOTS = new Uint8Array(8 << 10);
for (const [index, keyword] of KEYWORDS.entries())
  SLOTS[slotOf(keyword.length, keyword.charCodeAt(0), keyword.charCodeAt(keyword.length - 1))] = index + 1;

export function keywordAt(text: Uint8Array, start: number, end: number): Keyword | undefined {
  const slot =
    end - start < 8 ? (SLOTS[slotOf(end - start, text[start] as number, text[end - 1] as number)] as number) : 0;
  if (slot === 0) return undefined;
  const keyword = KEYWORDS[slot - 1] as Keyword;
  for (let index = 0; index < keyword.length; index++)
    if (text[start + index] !== keyword.charCodeAt(index)) return undefined;
  return keyword;
}

/** Odd, so never zero, and small enough for V8 to keep unboxed. */
export function hashAt(text: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let at = start; at < end; at++) hash = (Math.imul(hash, 0x01000193) + (text[at] as number)) | 0;
  return ((hash << 1) & 0x3fffffff) | 1;
}

/** As `hashAt`. */
export function hashOf(name: string): number {
  let hash = 0;
  for (let at = 0; at < name.length; at++)
    hash = (Math.imul(hash, 0x01000193) + Math.min(name.charCodeAt(at), 0xff)) | 0;
  return ((hash << 1) & 0x3fffffff) | 1;
}

const OPERATORS = ['->', '||', '&&', '==', '!=', '<=', '>=', '//', '++', '<', '>', '+', '-', '*', '/'];
const OPERATOR_STARTS = new Uint8Array(128);
for (const operator of OPERATORS) OPERATOR_STARTS[operator.charCodeAt(0)] = 1;
const OPERATOR_CODES = new Set(
  OPERATORS.map((operator) => (operator.charCodeAt(0) << 16) | (operator.charCodeAt(1) || 0)),
);

/** Zero unless a binary operator is here with a blank after it, which rules out a path. */
export function operatorLength(text: Uint8Array, at: number): number {
  const code = text[at] as number;
  if (code >= 128 || OPERATOR_STARTS[code] === 0) return 0;
  if (has(BLANK, text[at + 1])) return OPERATOR_CODES.has(code << 16) ? 1 : 0;
  const second = text[at + 1] as number;
  return second !== 0 && has(BLANK, text[at + 2]) && OPERATOR_CODES.has((code << 16) | second) ? 2 : 0;
}
