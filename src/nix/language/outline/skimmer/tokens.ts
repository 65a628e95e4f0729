import * as char from '../../syntax/codes.ts';
import { HASH_FACTOR, TEXT } from '../format.ts';
import { giveUp } from './host.ts';
import { afterBlanks, afterName, byteAt, has, seek } from './text.ts';

// A token is a word, or else one character, which stands for itself.

export const NAME = 256;
/** A keyword, but a name after a dot. */
export const OR = 257;
export const IF = 258;
export const THEN = 259;
export const ELSE = 260;
export const ASSERT = 261;
export const WITH = 262;
export const LET = 263;
export const IN = 264;
export const REC = 265;
export const INHERIT = 266;

const KEYWORDS: StaticArray<string> = ['or', 'if', 'then', 'else', 'assert', 'with', 'let', 'in', 'rec', 'inherit'];
/** Each holds a keyword's seven bytes or fewer, and then its place in the list. */
const KEYWORD_SLOTS = memory.data(8 * 256, 8);

export let token: i32 = 0;
export let tokenStart: i32 = 0;
/** Set for a word only. */
export let wordEnd: i32 = 0;
export let previousEnd: i32 = 0;

function opensAttribute(at: i32): bool {
  const code = byteAt(at);
  return has(char.NAME_START, code) || code === char.QUOTE || code === char.DOLLAR;
}

function slotOf(spelling: i64): usize {
  return KEYWORD_SLOTS + 8 * (((spelling as i32) * HASH_FACTOR) >>> 24);
}

for (let index = 0; index < KEYWORDS.length; index++) {
  let spelling: i64 = 0;
  for (let at = KEYWORDS[index].length - 1; at >= 0; at--) spelling = (spelling << 8) | KEYWORDS[index].charCodeAt(at);
  store<i64>(slotOf(spelling), spelling);
  store<u8>(slotOf(spelling), index, 7);
}

/** Skips blanks and comments. */
export function gap(from: i32): i32 {
  const at = afterBlanks(from);
  return byteAt(at) === char.HASH || byteAt(at) === char.SLASH ? comments(at) : at;
}

function comments(from: i32): i32 {
  let at = from;
  for (; ; at = afterBlanks(at)) {
    if (byteAt(at) === char.HASH) at = seek(at, char.LINE_FEED, 0, 0);
    else if (byteAt(at) === char.SLASH && byteAt(at + 1) === char.STAR) {
      for (at += 2; byteAt(at) !== char.STAR || byteAt(at + 1) !== char.SLASH; at = seek(at + 1, char.STAR, 0, 0))
        if (byteAt(at) === 0) giveUp();
      at += 2;
    } else break;
  }
  return at;
}

/** Reads the first token at or after an offset. */
export function resumeAt(offset: i32): void {
  const start = gap(offset);
  previousEnd = offset;
  tokenStart = start;
  token = byteAt(start);
  if (!has(char.NAME_START, token)) return;
  const end = afterName(start);
  const next = byteAt(end);
  // What follows could make the word the start of a path or a URI.
  if (next === char.SLASH || next === char.PLUS) giveUp();
  if (next === char.COLON && !has(char.BLANK, byteAt(end + 1))) giveUp();
  if (next === char.DOT && !opensAttribute(end + 1)) giveUp();
  wordEnd = end;
  const spelling = load<i64>(start, TEXT) & ((-1 as i64) >>> (64 - 8 * min(end - start, 8)));
  const keyword = load<i64>(slotOf(spelling));
  token = (keyword << 8) >>> 8 === spelling ? OR + ((keyword >>> 56) as i32) : NAME;
}

export function advance(): void {
  resumeAt(token >= NAME ? wordEnd : tokenStart + 1);
}

export function expect(wanted: i32): void {
  if (token !== wanted) giveUp();
  advance();
}

export function isAtStep(): bool {
  return token === char.DOT && opensAttribute(tokenStart + 1);
}

/** Tells `{ a, b }: …` from a set, on the brace. */
export function opensFormals(): bool {
  const at = gap(tokenStart + 1);
  if (byteAt(at) === char.CLOSE_BRACE) {
    const after = byteAt(gap(at + 1));
    return after === char.COLON || after === char.AT;
  }
  if (!has(char.NAME_START, byteAt(at))) return byteAt(at) === char.DOT;
  const next = byteAt(gap(afterName(at)));
  return next === char.COMMA || next === char.QUESTION || next === char.CLOSE_BRACE;
}

/** As in a node's detail. Zero unless a blank follows, which rules out a path. */
export function operatorHere(): i32 {
  if (token >= 128) return 0;
  const second = byteAt(tokenStart + 1);
  if (token === char.QUESTION || has(char.BLANK, second)) return token;
  return second > 0 && second < 128 && has(char.BLANK, byteAt(tokenStart + 2)) ? token + second * 128 : 0;
}
