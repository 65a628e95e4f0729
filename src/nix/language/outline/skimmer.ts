import * as char from '../syntax/characters.ts';
import { MAX_NESTING } from '../syntax/precedence.ts';
import {
  bareText,
  type Interpolations,
  indented,
  isCertainlyComputed,
  opensInterpolation,
  path,
  quoted,
} from './literals.ts';
import { Outline } from './outline.ts';
import {
  gap,
  has,
  hashAt,
  type Keyword,
  keywordAt,
  number,
  opensAttribute,
  operatorLength,
  UNSURE,
  word,
} from './words.ts';

const PADDING = 8;
const WIDE = /[^\0-\xff]/g;
/** A buffer up to this size is kept for the next file, since fresh memory is slow to touch. */
const LARGEST_KEPT = 4 * 1024 * 1024;
let kept = Buffer.allocUnsafeSlow(64 * 1024);

/** One byte for each UTF-16 unit, so that offsets agree, and zeros after the last. */
function bytesOf(source: string): Uint8Array {
  const size = source.length + PADDING;
  if (size > kept.length && size <= LARGEST_KEPT) kept = Buffer.allocUnsafeSlow(LARGEST_KEPT);
  const bytes = size > kept.length ? Buffer.allocUnsafeSlow(size) : kept;
  bytes.write(source, 'latin1');
  // An earlier search may have been cut off.
  WIDE.lastIndex = 0;
  while (WIDE.test(source)) bytes[WIDE.lastIndex - 1] = 0xff;
  for (let at = source.length; at < size; at++) bytes[at] = 0;
  return bytes;
}

/**
 * Checks a file's syntax without building anything, and notes where its blocks are. An outline means that `parse`
 * accepts the file, but for names defined twice in an outermost block that is not plain. Undefined means nothing:
 * the skimmer knows only the usual ways to write each construct.
 */
export function outlineOf(source: string): Outline | undefined {
  return passingOutlineOf(source)?.keep();
}

/** As `outlineOf`, but it holds only until the next file is outlined. */
export function passingOutlineOf(source: string): Outline | undefined {
  if (source.includes('\r')) return undefined;
  const text = bytesOf(source);
  const skimmer = new Skimmer(text);
  try {
    return skimmer.expression(gap(text, 0)) === source.length ? skimmer.outline : undefined;
  } catch (error) {
    if (error === UNSURE) return undefined;
    throw error;
  }
}

/** Each method takes the offset of a construct and gives that of the next token, or the same one if there is none. */
class Skimmer implements Interpolations {
  readonly outline: Outline = new Outline();
  private readonly text: Uint8Array;
  /** Never less than the parser's. */
  private depth = 0;
  /** Of the latest attribute name; zero if it is computed. */
  private hash = 0;
  private interpolations = 0;

  constructor(text: Uint8Array) {
    this.text = text;
  }

  expression(from: number): number {
    const depth = this.depth;
    let at = from;
    for (let previous = -1; at !== previous; ) {
      this.descend();
      previous = at;
      at = this.head(at);
    }
    at = this.operation(at);
    this.depth = depth;
    return at;
  }

  interpolation(from: number): number {
    const at = this.expression(gap(this.text, from + 2));
    if (this.text[at] !== char.CLOSE_BRACE) throw UNSURE;
    this.interpolations++;
    return at + 1;
  }

  private descend(): void {
    if (++this.depth >= MAX_NESTING) throw UNSURE;
  }

  private expect(at: number, code: number): number {
    if (this.text[at] !== code) throw UNSURE;
    return gap(this.text, at + 1);
  }

  private expectKeyword(at: number, keyword: Keyword): number {
    const end = word(this.text, at);
    if (keywordAt(this.text, at, end) !== keyword) throw UNSURE;
    return gap(this.text, end);
  }

  /** All but the last part of a form whose body reaches as far to the right as it can. */
  private head(from: number): number {
    const text = this.text;
    if (text[from] === char.OPEN_BRACE) return this.opensFormals(from) ? this.formals(from, 0) : from;
    if (!has(char.NAME_START, text[from])) return from;
    const end = word(text, from);
    const next = gap(text, end);
    const keyword = keywordAt(text, from, end);
    if (keyword === undefined) {
      if (text[next] === char.AT) return this.formals(gap(text, next + 1), hashAt(text, from, end));
      return text[next] === char.COLON ? gap(text, next + 1) : from;
    }
    if (keyword === 'let') return this.bindings(end, true);
    if (keyword === 'assert') return this.assertion(end);
    if (keyword === 'with') return this.expect(this.expression(next), char.SEMICOLON);
    if (keyword !== 'if') return from;
    return this.expectKeyword(this.expression(this.expectKeyword(this.expression(next), 'then')), 'else');
  }

  private assertion(start: number): number {
    const mark = this.outline.mark();
    const block = this.outline.open(start);
    const end = this.expect(this.expression(gap(this.text, start)), char.SEMICOLON);
    this.outline.close(block, mark, end, false);
    return end;
  }

  private opensFormals(brace: number): boolean {
    const text = this.text;
    const first = gap(text, brace + 1);
    if (text[first] === char.CLOSE_BRACE) {
      const after = text[gap(text, first + 1)];
      return after === char.COLON || after === char.AT;
    }
    if (!has(char.NAME_START, text[first])) return text[first] === char.DOT;
    const next = text[gap(text, word(text, first))];
    return next === char.COMMA || next === char.QUESTION || next === char.CLOSE_BRACE;
  }

  private parameter(at: number): number {
    const text = this.text;
    const end = word(text, at);
    if (keywordAt(text, at, end) !== undefined) throw UNSURE;
    this.outline.define(at, hashAt(text, at, end), 0, 0);
    return gap(text, end);
  }

  /** `whole` is the hash of the name before an `@`, or zero. */
  private formals(brace: number, whole: number): number {
    const text = this.text;
    const mark = this.outline.mark();
    const block = this.outline.open(brace + 1);
    let isPlain = whole === 0;
    if (!isPlain) this.outline.define(brace, whole, 0, 0);
    let at = this.expect(brace, char.OPEN_BRACE);
    while (text[at] !== char.CLOSE_BRACE) {
      if (text[at] === char.DOT && text[at + 1] === char.DOT && text[at + 2] === char.DOT) {
        isPlain = false;
        at = gap(text, at + 3);
        break;
      }
      at = this.parameter(at);
      if (text[at] === char.QUESTION) {
        isPlain = false;
        at = this.expression(gap(text, at + 1));
      }
      if (text[at] !== char.COMMA) break;
      at = gap(text, at + 1);
    }
    const end = at + 1;
    at = this.expect(at, char.CLOSE_BRACE);
    if (whole === 0 && text[at] === char.AT) {
      isPlain = false;
      at = this.parameter(gap(text, at + 1));
    }
    if (!this.outline.close(block, mark, end, isPlain)) throw UNSURE;
    return this.expect(at, char.COLON);
  }

  private operation(from: number): number {
    const text = this.text;
    let hasCompared = false;
    for (let at = from; ; ) {
      while (text[at] === char.BANG || (text[at] === char.MINUS && has(char.DIGIT | char.NAME_START, text[at + 1]))) {
        this.descend();
        at = gap(text, at + 1);
      }
      const first = at;
      at = this.selections(at);
      if (at === first) throw UNSURE;
      if (text[at] === char.SEMICOLON) return at;
      if (text[at] === char.QUESTION) at = this.attrPath(gap(text, at + 1));
      const length = operatorLength(text, at);
      if (length === 0) return at;
      const code = text[at];
      // Comparisons do not associate, so there may be one between logical operators.
      if (code === char.EQUALS || code === char.BANG || code === char.LESS || code === char.GREATER) {
        if (hasCompared) throw UNSURE;
        hasCompared = true;
      } else if (code === char.AMPERSAND || code === char.BAR || text[at + 1] === char.GREATER) hasCompared = false;
      this.descend();
      at = gap(text, at + length);
    }
  }

  private selections(from: number): number {
    for (let at = from; ; ) {
      const next = this.selection(at);
      if (next === at) return at;
      at = next;
    }
  }

  private selection(from: number): number {
    const text = this.text;
    let at = this.primary(from);
    if (at === from || text[at] !== char.DOT || !opensAttribute(text[at + 1])) return at;
    at = this.attrPath(at + 1);
    if (!has(char.NAME_START, text[at]) || keywordAt(text, at, word(text, at)) !== 'or') return at;
    this.descend();
    const fallback = gap(text, at + 2);
    at = this.selection(fallback);
    if (at === fallback) throw UNSURE;
    this.depth--;
    return at;
  }

  private primary(at: number): number {
    const text = this.text;
    const code = text[at];
    if (has(char.NAME_START, code)) {
      const end = word(text, at);
      const keyword = keywordAt(text, at, end);
      if (keyword !== 'rec') return keyword === undefined ? gap(text, end) : at;
      const brace = gap(text, end);
      if (text[brace] !== char.OPEN_BRACE) throw UNSURE;
      return this.bindings(brace + 1, false);
    }
    if (code === char.QUOTE) return gap(text, quoted(text, at, this));
    if (code === char.SEMICOLON) return at;
    if (code === char.OPEN_BRACE) return this.bindings(at + 1, false);
    if (code === char.OPEN_BRACKET) {
      this.descend();
      const end = this.selections(gap(text, at + 1));
      this.depth--;
      return this.expect(end, char.CLOSE_BRACKET);
    }
    if (code === char.OPEN_PARENTHESIS) return this.expect(this.expression(gap(text, at + 1)), char.CLOSE_PARENTHESIS);
    if (code === char.APOSTROPHE && text[at + 1] === code) return gap(text, indented(text, at, this));
    if (code === char.DOT) return gap(text, path(text, at + (text[at + 1] === code ? 2 : 1), this));
    if (code === char.SLASH && has(char.PATH, text[at + 1])) return gap(text, path(text, at, this));
    return has(char.DIGIT, code) ? gap(text, number(text, at)) : at;
  }

  private attrName(at: number): number {
    const text = this.text;
    if (text[at] === char.QUOTE) {
      const before = this.interpolations;
      const end = quoted(text, at, this);
      const isComputed = this.interpolations > before;
      if (!isComputed && text.subarray(at, end).includes(char.BACKSLASH)) throw UNSURE;
      this.hash = isComputed ? 0 : hashAt(text, at + 1, end - 1);
      return gap(text, end);
    }
    const isComputed = opensInterpolation(text, at) && isCertainlyComputed(text, gap(text, at + 2));
    const end = isComputed ? this.interpolation(at) : word(text, at);
    if (!isComputed && (keywordAt(text, at, end) ?? 'or') !== 'or') throw UNSURE;
    this.hash = isComputed ? 0 : hashAt(text, at, end);
    return gap(text, end);
  }

  private attrPath(from: number): number {
    const text = this.text;
    let at = this.attrName(from);
    while (text[at] === char.DOT && opensAttribute(text[at + 1])) at = this.attrName(at + 1);
    return at;
  }

  private bindings(start: number, isLet: boolean): number {
    const text = this.text;
    const mark = this.outline.mark();
    const block = this.outline.open(start);
    let isPlain = true;
    let at = gap(text, start);
    while (isLet || text[at] !== char.CLOSE_BRACE) {
      const keyword = text[at] === char.LETTER_I ? keywordAt(text, at, word(text, at)) : undefined;
      if (isLet && keyword === 'in') break;
      at = keyword === 'inherit' ? this.inherit(at) : this.assignment(at);
      if (this.hash !== 0) continue;
      if (isLet) throw UNSURE;
      isPlain = false;
    }
    const end = at + (isLet ? 2 : 1);
    // The parser meets an outermost block at once, so it can be the one to merge sets or to refuse them.
    if (!this.outline.close(block, mark, end, isPlain) && this.outline.isInBlock()) throw UNSURE;
    return gap(text, end);
  }

  /** Leaves the hash of its first name. */
  private assignment(start: number): number {
    const text = this.text;
    const depth = this.depth;
    let at = this.attrName(start);
    const first = this.hash;
    let second = 0;
    let third = 0;
    for (let level = 2; text[at] === char.DOT; level++) {
      this.descend();
      at = this.attrName(at + 1);
      if (level === 2) second = this.hash;
      else if (level === 3) third = this.hash;
    }
    if (first !== 0) this.outline.define(start, first, second, third);
    at = this.expect(at, char.EQUALS);
    const afterText = this.depth + 1 < MAX_NESTING ? bareText(text, at) : at;
    at = this.expect(
      afterText > at && text[afterText] === char.SEMICOLON ? afterText : this.expression(at),
      char.SEMICOLON,
    );
    this.depth = depth;
    this.hash = first;
    return at;
  }

  private inherit(start: number): number {
    const text = this.text;
    let at = gap(text, start + 'inherit'.length);
    if (text[at] === char.OPEN_PARENTHESIS) at = this.primary(at);
    do {
      at = this.attrName(at);
      if (this.hash === 0) throw UNSURE;
      this.outline.define(start, this.hash, 0, 0);
    } while (text[at] !== char.SEMICOLON);
    return gap(text, at + 1);
  }
}
