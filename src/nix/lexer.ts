import { NixSyntaxError } from './syntax.ts';

const KEYWORDS = new Set(['if', 'then', 'else', 'assert', 'with', 'let', 'in', 'rec', 'inherit']);
const BLANK = /(?:[ \t\r\n]+|#[^\r\n]*|\/\*[\s\S]*?\*\/)*/y;
const NAME = /[A-Za-z_][\w'-]*/y;
const PATH_START = /(?:~|[\w.+-]*)\/(?=[\w.+-]|\$\{)/y;
const PATH_CHARACTERS = /[\w.+-]*/y;
const URI = /[A-Za-z][A-Za-z\d+.-]*:[\w%/?:@&=+$,.!~*'-]+/y;
const SEARCH = /<[\w.+-]+(?:\/[\w.+-]+)*>/y;
const FLOAT = /(?:[1-9]\d*\.\d*|0?\.\d+)(?:[Ee][+-]?\d+)?/y;
const INTEGER = /\d+/y;
const SYMBOL = /\.\.\.|\$\{|''|[=!<>]=|&&|\|\||->|\/\/|\+\+|\|>|<\||[-+*/<>!?.:@"]/y;
const PUNCTUATION = '{}[]();,';

/** Holds one token. The parser scans the inside of strings and paths itself, then resumes with `seek`. */
export class Lexer {
  readonly source: string;
  readonly #file: string;
  /** A keyword or symbol as written, or one of: name, integer, float, path, uri, search, end. */
  token: string = 'end';
  start: number = 0;
  end: number = 0;
  previousEnd: number = 0;
  /** No path or URI starts before this offset; remembering it keeps `a.b.c.…` linear. */
  #plainUntil: number = 0;

  constructor(source: string, file: string) {
    this.source = source;
    this.#file = file;
    this.next();
  }

  text(): string {
    return this.source.slice(this.start, this.end);
  }

  at(token: string): boolean {
    return this.token === token;
  }

  seek(offset: number): void {
    this.end = offset;
    this.#plainUntil = 0;
    this.next();
  }

  next(): void {
    this.previousEnd = this.end;
    BLANK.lastIndex = this.end;
    BLANK.test(this.source);
    this.start = BLANK.lastIndex;
    this.end = this.start;
    this.token = this.#scan();
  }

  /** The tokens after the current one, without moving. */
  peek(count: number): string[] {
    const { token, start, end, previousEnd } = this;
    const tokens: string[] = [];
    while (tokens.length < count) {
      this.next();
      tokens.push(this.token);
      if (this.at('"') || this.at("''")) break;
    }
    this.token = token;
    this.start = start;
    this.end = end;
    this.previousEnd = previousEnd;
    this.#plainUntil = 0;
    return tokens;
  }

  /** The first character after the current token and any comments. */
  following(): string {
    BLANK.lastIndex = this.end;
    BLANK.test(this.source);
    return this.source.charAt(BLANK.lastIndex);
  }

  accept(token: string): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`'${token}'`);
  }

  unexpected(wanted: string): never {
    this.fail(`expected ${wanted}, found ${this.at('end') ? 'the end of the file' : `'${this.text()}'`}`);
  }

  fail(cause: string, offset: number = this.start): never {
    throw new NixSyntaxError(this.#file, this.source, offset, cause);
  }

  #match(pattern: RegExp): boolean {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.source)) return false;
    this.end = pattern.lastIndex;
    return true;
  }

  #scan(): string {
    const first = this.source[this.start];
    if (first === undefined) return 'end';
    if (PUNCTUATION.includes(first) || (first === '=' && this.source[this.start + 1] !== '=')) {
      this.end++;
      return first;
    }
    if (this.start >= this.#plainUntil) {
      this.#match(PATH_CHARACTERS);
      const after = this.source[this.end];
      if ((after === '/' || first === '~') && this.#match(PATH_START)) return 'path';
      if (after === ':' && this.#match(URI)) return 'uri';
      this.#plainUntil = this.end;
    }
    if (this.#match(NAME)) {
      const word = this.text();
      return KEYWORDS.has(word) ? word : 'name';
    }
    if (first === '<' && this.#match(SEARCH)) return 'search';
    if (this.#match(FLOAT)) return 'float';
    if (this.#match(INTEGER)) return 'integer';
    if (this.source.startsWith('/*', this.start)) this.fail('this comment is never closed');
    return this.#match(SYMBOL) ? this.text() : this.fail(`unexpected character ${JSON.stringify(first)}`);
  }
}
