import * as char from '../../syntax/codes.ts';
import * as kind from '../format.ts';
import { giveUp } from './host.ts';
import {
  anyClashes,
  beginOutline,
  childrenSince,
  emit,
  emitTable,
  lastKind,
  NODE_BYTES,
  slotsFor,
  takeBack,
  top,
} from './nodes.ts';
import { byteAt, endText, has, hashBetween, seek } from './text.ts';
import * as word from './tokens.ts';
import { advance, expect, previousEnd, resumeAt, token, tokenStart } from './tokens.ts';

// Follows `Parser` step by step, but knows only the usual ways to write each construct. Each function passes one
// construct and adds its node.

/** Never less than the parser's. */
let depth: i32 = 0;
/** Bounds the height of the current operation's tree, which a long chain of calls raises at one depth. */
let deepest: i32 = 0;

/** Writes the outline of the text between two addresses, and gives its end. That is negative if names may clash. */
export function skim(length: i32, from: i32, to: i32): i32 {
  depth = 0;
  deepest = 0;
  endText(length);
  beginOutline(from, to);
  resumeAt(0);
  expression();
  if (tokenStart !== length) giveUp();
  return anyClashes ? -top : top;
}

function descend(): void {
  if (++depth >= char.MAX_NESTING - 1) giveUp();
  deepest = max(deepest, depth);
}

function lengthen(): void {
  if (++deepest >= 2 * char.MAX_NESTING) giveUp();
}

function expression(): void {
  const mark = top;
  const start = tokenStart;
  descend();
  if (token === word.NAME ? opensLambda() : token === char.OPEN_BRACE && word.opensFormals()) lambda();
  else if (token === word.LET || token === word.WITH || token === word.ASSERT || token === word.IF) {
    const form = prelude();
    expression();
    emit(form, mark, start, previousEnd, 0);
  } else operation(0);
  depth--;
}

/** All but the last part of a form that starts with a keyword. Gives the form's kind. */
function prelude(): i32 {
  const keyword = token;
  if (keyword === word.LET) {
    set(tokenStart, kind.IS_RECURSIVE, word.IN);
    return kind.LET;
  }
  advance();
  expression();
  expect(keyword === word.IF ? word.THEN : char.SEMICOLON);
  if (keyword !== word.IF) return keyword === word.WITH ? kind.WITH : kind.ASSERT;
  expression();
  expect(word.ELSE);
  return kind.IF;
}

function opensLambda(): bool {
  const next = byteAt(word.gap(word.wordEnd));
  return next === char.COLON || next === char.AT;
}

function lambda(): void {
  const mark = top;
  const start = tokenStart;
  const isNamed = token === word.NAME;
  let flags = 0;
  if (isNamed) parameter(kind.PARAMETER);
  if (!isNamed || token === char.AT) {
    if (isNamed) advance();
    flags = pattern();
    if (!isNamed && token === char.AT) {
      advance();
      parameter(kind.PARAMETER);
    }
    const table = top;
    if (emitTable(mark, slotsFor(childrenSince(mark))) !== 0) giveUp();
    takeBack(table);
  }
  expect(char.COLON);
  expression();
  emit(kind.LAMBDA, mark, start, previousEnd, flags);
}

function pattern(): i32 {
  let flags = kind.HAS_PATTERN;
  expect(char.OPEN_BRACE);
  while (token !== char.CLOSE_BRACE) {
    if (token === char.DOT && byteAt(tokenStart + 1) === char.DOT && byteAt(tokenStart + 2) === char.DOT) {
      flags |= kind.HAS_ELLIPSIS;
      resumeAt(tokenStart + 3);
      break;
    }
    parameter(kind.FORMAL);
    if (token !== char.COMMA) break;
    advance();
  }
  expect(char.CLOSE_BRACE);
  return flags;
}

function parameter(form: i32): void {
  const mark = top;
  const start = tokenStart;
  if (token !== word.NAME) giveUp();
  key(kind.KEY);
  if (form === kind.FORMAL && token === char.QUESTION) {
    advance();
    expression();
  }
  emit(form, mark, start, previousEnd, 0);
}

function operation(floor: i32): void {
  const mark = top;
  const start = tokenStart;
  const around = deepest;
  deepest = depth;
  prefixed();
  for (let forbidden = 0; token !== char.SEMICOLON; ) {
    const operator = word.operatorHere();
    const entry: i32 = load<u8>(operator, kind.OPERATOR_TABLE);
    const level = entry >> 2;
    if (level === forbidden && level > 0) giveUp();
    if (level <= floor) break;
    forbidden = entry & kind.NEVER ? level : 0;
    resumeAt(tokenStart + (operator < 128 ? 1 : 2));
    if (operator === char.QUESTION) steps();
    else operand(level - (entry & kind.TO_THE_RIGHT));
    lengthen();
    emit(operator === char.QUESTION ? kind.HAS : kind.BINARY, mark, start, previousEnd, operator);
  }
  deepest = max(deepest, around);
}

function operand(floor: i32): void {
  descend();
  operation(floor);
  depth--;
}

function prefixed(): void {
  const mark = top;
  const start = tokenStart;
  const sign = token;
  if (sign === char.BANG || (sign === char.MINUS && has(char.DIGIT | char.NAME_START, byteAt(start + 1)))) {
    advance();
    operand(sign === char.BANG ? char.NOT_LEVEL : char.NEGATE_LEVEL);
    emit(kind.UNARY, mark, start, previousEnd, sign);
    return;
  }
  if (!selection()) giveUp();
  while (token !== char.SEMICOLON && selection()) {
    lengthen();
    emit(kind.CALL, mark, start, previousEnd, 0);
  }
}

/** False if none is here. */
function selection(): bool {
  const mark = top;
  const start = tokenStart;
  if (!primary()) return false;
  if (!word.isAtStep()) return true;
  advance();
  steps();
  const hasFallback = token === word.OR;
  if (hasFallback) {
    advance();
    descend();
    if (!selection()) giveUp();
    depth--;
  }
  emit(kind.SELECT, mark, start, previousEnd, hasFallback ? 1 : 0);
  return true;
}

function primary(): bool {
  const start = tokenStart;
  const next = byteAt(start + 1);
  if (token === word.NAME) key(kind.VARIABLE);
  else if (token === char.QUOTE) quoted();
  else if (token === char.OPEN_BRACKET) list();
  else if (token === char.OPEN_BRACE) set(start, 0, char.CLOSE_BRACE);
  else if (token === char.OPEN_PARENTHESIS) {
    advance();
    expression();
    expect(char.CLOSE_PARENTHESIS);
  } else if (token === char.APOSTROPHE && next === token) indented();
  else if (token === word.REC) recursiveSet();
  else if (token === char.DOT) path(start + (next === token ? 2 : 1));
  else if (token === char.SLASH && has(char.PATH, next)) path(start);
  else if (token < word.NAME && has(char.DIGIT, token)) numeral();
  else return false;
  return true;
}

function list(): void {
  const mark = top;
  const start = tokenStart;
  descend();
  advance();
  while (selection());
  depth--;
  expect(char.CLOSE_BRACKET);
  emit(kind.LIST, mark, start, previousEnd, 0);
}

function recursiveSet(): void {
  const start = tokenStart;
  advance();
  if (token !== char.OPEN_BRACE) giveUp();
  set(start, kind.IS_RECURSIVE, char.CLOSE_BRACE);
}

/** On the token that opens it. */
function set(start: i32, recursive: i32, closer: i32): void {
  const mark = top;
  let flags = recursive;
  let count = 0;
  for (advance(); token !== closer; ) {
    if (token === word.INHERIT) count += inherit();
    else if (assignment()) count++;
    else flags |= kind.HAS_COMPUTED_NAMES;
  }
  if (closer === word.IN && flags !== recursive) giveUp();
  advance();
  const slots = slotsFor(count);
  const clashes = emitTable(mark, slots);
  emit(kind.SET | clashes, mark, start, previousEnd, slots | flags);
}

/** False if its first name is computed. */
function assignment(): bool {
  const mark = top;
  const start = tokenStart;
  const around = depth;
  const isWritten = attributeName(kind.KEY);
  while (token === char.DOT) {
    descend();
    advance();
    attributeName(kind.STEP);
  }
  expect(char.EQUALS);
  expression();
  expect(char.SEMICOLON);
  depth = around;
  emit(isWritten ? kind.ASSIGNMENT : kind.COMPUTED, mark, start, previousEnd, 0);
  return isWritten;
}

/** Gives the number of names. */
function inherit(): i32 {
  advance();
  const hasSource = token === char.OPEN_PARENTHESIS;
  if (hasSource) {
    const mark = top;
    primary();
    emit(kind.SOURCE, mark, 0, 0, 0);
  }
  let count = 0;
  for (; token === word.NAME || token === word.OR; count++) {
    const mark = top;
    const start = tokenStart;
    key(kind.KEY);
    emit(hasSource ? kind.INHERITED_FROM : kind.INHERITED, mark, start, previousEnd, 0);
  }
  expect(char.SEMICOLON);
  return count;
}

function key(form: i32): void {
  emit(
    form,
    top,
    tokenStart,
    word.wordEnd,
    form === kind.KEY || form === kind.STEP ? hashBetween(tokenStart, word.wordEnd) : 0,
  );
  resumeAt(word.wordEnd);
}

function steps(): void {
  attributeName(kind.STEP);
  while (word.isAtStep()) {
    advance();
    attributeName(kind.STEP);
  }
}

/** False if it is computed. */
function attributeName(form: i32): bool {
  if (token === word.NAME || token === word.OR) {
    key(form);
    return true;
  }
  const mark = top;
  const start = tokenStart;
  if (token === char.QUOTE) quoted();
  else if (opensInterpolation(start)) {
    resumeAt(start + 2);
    expression();
    expect(char.CLOSE_BRACE);
  } else giveUp();
  const last = lastKind();
  if (last === kind.BARE_STRING && byteAt(start) === char.QUOTE) {
    takeBack(mark);
    emit(form, mark, start + 1, previousEnd - 1, hashBetween(start + 1, previousEnd - 1));
    return true;
  }
  // Any other string without interpolation is a written name too, but not as it is spelt.
  if (last >= kind.BARE_STRING && last <= kind.INDENTED_STRING && top - mark === NODE_BYTES) giveUp();
  return false;
}

function opensInterpolation(at: i32): bool {
  return byteAt(at) === char.DOLLAR && byteAt(at + 1) === char.OPEN_BRACE;
}

/** Gives the offset after it. */
function interpolation(at: i32): i32 {
  const mark = top;
  resumeAt(at + 2);
  expression();
  if (token !== char.CLOSE_BRACE) giveUp();
  emit(kind.INTERPOLATION, mark, at, tokenStart + 1, 0);
  return tokenStart + 1;
}

function literal(form: i32, mark: i32, start: i32, end: i32): void {
  emit(form, mark, start, end, 0);
  resumeAt(end);
}

function quoted(): void {
  const mark = top;
  const start = tokenStart;
  let form = kind.BARE_STRING;
  let at = start + 1;
  for (;;) {
    at = seek(at, char.QUOTE, char.DOLLAR, char.BACKSLASH);
    const code = byteAt(at);
    if (code === char.QUOTE) break;
    if (code === char.BACKSLASH || opensInterpolation(at)) {
      form = kind.QUOTED_STRING;
      at = code === char.BACKSLASH ? at + 2 : interpolation(at);
    } else if (code === 0) giveUp();
    else at += byteAt(at + 1) === code ? 2 : 1;
  }
  literal(form, mark, start, at + 1);
}

function indented(): void {
  const mark = top;
  const start = tokenStart;
  let at = start + 2;
  for (;;) {
    at = seek(at, char.APOSTROPHE, char.DOLLAR, 0);
    const code = byteAt(at);
    if (code === char.APOSTROPHE && byteAt(at + 1) === code) {
      const marker = byteAt(at + 2);
      if (marker !== char.BACKSLASH && marker !== char.DOLLAR && marker !== code) break;
      at += marker === char.BACKSLASH ? 4 : 3;
    } else if (code === char.DOLLAR)
      at = opensInterpolation(at) ? interpolation(at) : at + (byteAt(at + 1) === code ? 2 : 1);
    else if (code === 0) giveUp();
    else at++;
  }
  literal(kind.INDENTED_STRING, mark, start, at + 2);
}

function path(firstSlash: i32): void {
  const mark = top;
  const start = tokenStart;
  let at = firstSlash;
  if (byteAt(at) !== char.SLASH) giveUp();
  for (;;) {
    if (has(char.PATH, byteAt(at))) at++;
    else if (opensInterpolation(at)) at = interpolation(at);
    else if (byteAt(at) !== char.SLASH) break;
    else if (has(char.PATH, byteAt(at + 1)) || opensInterpolation(at + 1)) at++;
    else giveUp();
  }
  literal(kind.PATH_LITERAL, mark, start, at);
}

function numeral(): void {
  const start = tokenStart;
  let at = start;
  while (has(char.DIGIT, byteAt(at))) at++;
  const isFloat =
    byteAt(at) === char.DOT && has(char.DIGIT, byteAt(at + 1)) && (token !== char.ZERO || at === start + 1);
  if (isFloat) for (at++; has(char.DIGIT, byteAt(at)); ) at++;
  if (at - start > 18 || has(char.PATH | char.NAME, byteAt(at)) || byteAt(at) === char.SLASH) giveUp();
  literal(isFloat ? kind.FLOAT : kind.INT, top, start, at);
}
