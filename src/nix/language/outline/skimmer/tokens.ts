import * as char from '../../syntax/codes.ts';
import { HASH_FACTOR, TEXT } from '../format.ts';
import { giveUp } from './host.ts';

// A token is a word, or else one character, which stands for itself. The text ends in zeros, which match nothing.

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
const KEYWORD_SLOTS = memory.data(4096);

export let token: i32 = 0;
export let tokenStart: i32 = 0;
/** These two are set for a word only. */
export let wordEnd: i32 = 0;
export let wordHash: i32 = 0;
export let previousEnd: i32 = 0;

export function byteAt(at: i32): i32 {
  return load<u8>(at, TEXT);
}

export function has(characterClass: i32, code: i32): bool {
  return (load<u8>(code) & characterClass) !== 0;
}

export function opensAttribute(at: i32): bool {
  const code = byteAt(at);
  return has(char.NAME_START, code) || code === char.QUOTE || code === char.DOLLAR;
}

export function hashBetween(from: i32, to: i32): i32 {
  let hash = 0;
  for (let at = from; at < to; at++) hash = hash * HASH_FACTOR + byteAt(at);
  return hash;
}

function slotOf(hash: i32): usize {
  return KEYWORD_SLOTS + ((hash * HASH_FACTOR) >>> 20);
}

for (let index = 0; index < KEYWORDS.length; index++) {
  let hash = 0;
  for (let at = 0; at < KEYWORDS[index].length; at++) hash = hash * HASH_FACTOR + KEYWORDS[index].charCodeAt(at);
  store<u8>(slotOf(hash), index + 1);
}

function keywordOrName(index: i32): i32 {
  const keyword = KEYWORDS[index];
  if (keyword.length !== wordEnd - tokenStart) return NAME;
  for (let at = 0; at < keyword.length; at++) if (byteAt(tokenStart + at) !== keyword.charCodeAt(at)) return NAME;
  return OR + index;
}

/** Skips blanks and comments. */
export function gap(from: i32): i32 {
  let at = from;
  while (has(char.BLANK, byteAt(at))) at++;
  return byteAt(at) === char.HASH || byteAt(at) === char.SLASH ? comments(at) : at;
}

function comments(from: i32): i32 {
  let at = from;
  for (; ; at++) {
    if (byteAt(at) === char.HASH) {
      while (byteAt(at + 1) !== char.LINE_FEED && byteAt(at + 1) !== 0) at++;
    } else if (byteAt(at) === char.SLASH && byteAt(at + 1) === char.STAR) {
      for (at += 3; byteAt(at) !== char.SLASH || byteAt(at - 1) !== char.STAR; at++) if (byteAt(at - 1) === 0) giveUp();
    } else if (!has(char.BLANK, byteAt(at))) break;
  }
  return at;
}

/** Reads the first token at or after an offset. */
export function resumeAt(offset: i32): void {
  previousEnd = offset;
  let at = gap(offset);
  let code = byteAt(at);
  tokenStart = at;
  token = code;
  if (!has(char.NAME_START, code)) return;
  let hash = 0;
  do {
    hash = hash * HASH_FACTOR + code;
    code = byteAt(++at);
  } while (has(char.NAME, code));
  // What follows could make the word the start of a path or a URI.
  if (code === char.SLASH || code === char.PLUS) giveUp();
  if (code === char.COLON && !has(char.BLANK, byteAt(at + 1))) giveUp();
  if (code === char.DOT && !opensAttribute(at + 1)) giveUp();
  wordEnd = at;
  wordHash = hash;
  const keyword: i32 = load<u8>(slotOf(hash));
  token = keyword === 0 ? NAME : keywordOrName(keyword - 1);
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
  let at = gap(tokenStart + 1);
  if (byteAt(at) === char.CLOSE_BRACE) {
    const after = byteAt(gap(at + 1));
    return after === char.COLON || after === char.AT;
  }
  if (!has(char.NAME_START, byteAt(at))) return byteAt(at) === char.DOT;
  while (has(char.NAME, byteAt(at))) at++;
  const next = byteAt(gap(at));
  return next === char.COMMA || next === char.QUESTION || next === char.CLOSE_BRACE;
}

/** As in a node's detail. Zero unless a blank follows, which rules out a path. */
export function operatorHere(): i32 {
  if (token >= 128) return 0;
  const second = byteAt(tokenStart + 1);
  if (token === char.QUESTION || has(char.BLANK, second)) return token;
  return second > 0 && second < 128 && has(char.BLANK, byteAt(tokenStart + 2)) ? token + second * 128 : 0;
}
