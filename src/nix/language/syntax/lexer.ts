import { PRICE, spend } from '../work.ts';
import { codeAt, isIn, opensInterpolation, skip } from './characters.ts';
import {
  APOSTROPHE,
  BLANK,
  BYTE_ORDER_MARK,
  COLON,
  DIGIT,
  DOT,
  HASH,
  LESS,
  LINE_FEED,
  NAME,
  NAME_START,
  PATH,
  RETURN,
  SLASH,
  STAR,
  TILDE,
  UNDERSCORE,
  URI,
} from './codes.ts';
import { NixSyntaxError } from './syntax-error.ts';

const KEYWORDS = ['if', 'then', 'else', 'assert', 'with', 'let', 'in', 'rec', 'inherit', 'or'] as const;
// Longer symbols come first, so that the first match is the longest.
// biome-ignore format: a table
const SYMBOLS = [
  '...', '->', '||', '&&', '==', '!=', '<=', '>=', '//', '++', '|>', '<|', '${', "''",
  '{', '}', '[', ']', '(', ')', ';', ':', ',', '.', '=', '@', '?', '!', '"', '<', '>', '+', '-', '*', '/',
] as const;

/** For strings and paths the token is only the opening; the parser reads the rest from the source. */
export type Token =
  | (typeof KEYWORDS)[number]
  | (typeof SYMBOLS)[number]
  | 'name'
  | 'int'
  | 'float'
  | 'path'
  | 'searchPath'
  | 'uri'
  | 'end';

const KEYWORDS_BY_INITIAL = byInitial(KEYWORDS);
const SYMBOLS_BY_INITIAL = byInitial(SYMBOLS);
const FLOAT = /(?:[1-9]\d*\.\d*|0?\.\d+)(?:[Ee][+-]?\d+)?/y;

function byInitial(tokens: readonly Token[]): Token[][] {
  return Array.from({ length: 128 }, (_, code) => tokens.filter((token) => token.charCodeAt(0) === code));
}

/** Holds one token at a time and allocates nothing. Like Nix, it takes the longest match: `a/b` is a path, `x:x` a URI. */
export class Lexer {
  readonly source: string;
  readonly file: string;
  token: Token = 'end';
  start = 0;
  end = 0;
  previousEnd = 0;

  // The latest run of path characters, remembered so that `a.b.c.d` is scanned once, not once for each token.
  private runStart = 0;
  private runEnd = 0;
  private lastUnderscore = -1;

  constructor(source: string, file: string, offset: number = codeAt(source, 0) === BYTE_ORDER_MARK ? 1 : 0) {
    this.source = source;
    this.file = file;
    this.resumeAt(offset);
  }

  advance(): void {
    this.resumeAt(this.end);
  }

  /** Reads the first token at or after `offset`. */
  resumeAt(offset: number): void {
    this.previousEnd = offset;
    this.start = this.skipTrivia(offset);
    this.token = this.scan(this.start);
    spend(PRICE.token + ((this.end - offset) >> 5));
  }

  at(token: Token): boolean {
    return this.token === token;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: Token): void {
    if (!this.accept(token)) this.unexpected(`'${token}'`);
  }

  text(): string {
    return this.source.slice(this.start, this.end);
  }

  /** The first character of the token after this one. */
  peekCode(): number {
    return codeAt(this.source, this.skipTrivia(this.end));
  }

  /** Runs `probe`, then goes back to the current token. */
  lookAhead(probe: (lexer: Lexer) => boolean): boolean {
    const { token, start, end, previousEnd } = this;
    const result = probe(this);
    this.token = token;
    this.start = start;
    this.end = end;
    this.previousEnd = previousEnd;
    return result;
  }

  fail(reason: string, offset: number = this.start): never {
    throw new NixSyntaxError(reason, this.source, this.file, offset);
  }

  unexpected(expected: string): never {
    const found = this.token === 'end' ? 'end of file' : `'${this.text().slice(0, 40)}'`;
    return this.fail(`unexpected ${found}, expected ${expected}`);
  }

  private skipTrivia(from: number): number {
    const { source } = this;
    let offset = from;
    for (;;) {
      offset = skip(BLANK, source, offset);
      const code = codeAt(source, offset);
      if (code === HASH) {
        offset = endOfLine(source, offset);
      } else if (code === SLASH && codeAt(source, offset + 1) === STAR) {
        const close = source.indexOf('*/', offset + 2);
        if (close < 0) this.fail('unterminated comment', offset);
        offset = close + 2;
      } else {
        return offset;
      }
    }
  }

  private scan(start: number): Token {
    const { source } = this;
    if (start >= source.length) return this.take('end', start);
    const code = source.charCodeAt(start);
    if (isIn(PATH, code)) {
      const word = this.scanWord(start, code);
      if (word) return word;
    } else if (code === SLASH || code === TILDE) {
      const slash = code === TILDE ? start + 1 : start;
      if (continuesPath(source, slash)) return this.take('path', slash + 1);
    } else if (code === LESS) {
      const end = endOfSearchPath(source, start);
      if (end > start) return this.take('searchPath', end);
    }
    for (const symbol of SYMBOLS_BY_INITIAL[code] ?? []) {
      if (symbol.length === 1 || source.startsWith(symbol, start)) return this.take(symbol, start + symbol.length);
    }
    return this.fail(`unexpected character ${describeCharacter(source.codePointAt(start) ?? code)}`);
  }

  private scanWord(start: number, code: number): Token | undefined {
    const { source } = this;
    if (start < this.runStart || start >= this.runEnd) this.measureRun(start);
    const { runEnd } = this;
    if (continuesPath(source, runEnd)) return this.take('path', runEnd + 1);
    if (isIn(NAME_START, code)) {
      const isScheme = codeAt(source, runEnd) === COLON && this.lastUnderscore < start;
      if (isScheme && isIn(URI, codeAt(source, runEnd + 1))) return this.take('uri', skip(URI, source, runEnd + 1));
      return this.scanName(start, code);
    }
    if (!isIn(DIGIT, code === DOT ? codeAt(source, start + 1) : code)) return undefined;
    FLOAT.lastIndex = start;
    return FLOAT.test(source) ? this.take('float', FLOAT.lastIndex) : this.take('int', skip(DIGIT, source, start));
  }

  private scanName(start: number, code: number): Token {
    const end = skip(NAME, this.source, start + 1);
    for (const keyword of KEYWORDS_BY_INITIAL[code] ?? []) {
      if (keyword.length === end - start && this.source.startsWith(keyword, start)) return this.take(keyword, end);
    }
    return this.take('name', end);
  }

  private measureRun(start: number): void {
    const { source } = this;
    let offset = start;
    this.lastUnderscore = -1;
    for (let code = codeAt(source, offset); isIn(PATH, code); code = codeAt(source, ++offset)) {
      if (code === UNDERSCORE) this.lastUnderscore = offset;
    }
    this.runStart = start;
    this.runEnd = offset;
  }

  private take(token: Token, end: number): Token {
    this.end = end;
    return token;
  }
}

function endOfLine(source: string, start: number): number {
  for (let offset = start; offset < source.length; offset++) {
    const code = source.charCodeAt(offset);
    if (code === LINE_FEED || code === RETURN) return offset;
  }
  return source.length;
}

function continuesPath(source: string, slash: number): boolean {
  if (codeAt(source, slash) !== SLASH) return false;
  return isIn(PATH, codeAt(source, slash + 1)) || opensInterpolation(source, slash + 1);
}

/** `start` itself when the `<` there opens no search path. */
function endOfSearchPath(source: string, start: number): number {
  let offset = start;
  do {
    const end = skip(PATH, source, offset + 1);
    if (end === offset + 1) return start;
    offset = end;
  } while (codeAt(source, offset) === SLASH);
  return source[offset] === '>' ? offset + 1 : start;
}

function describeCharacter(code: number): string {
  if (code === APOSTROPHE) return `"'"`;
  if (code > 32 && code < 127) return `'${String.fromCharCode(code)}'`;
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}
