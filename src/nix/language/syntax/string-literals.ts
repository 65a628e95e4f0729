import { PRICE, spend } from '../work.ts';
import type { Expr, Path, Str, Template } from './ast.ts';
import { codeAt, opensInterpolation, skip } from './characters.ts';
import { APOSTROPHE, BACKSLASH, DOLLAR, LINE_FEED, PATH, QUOTE, RETURN, SLASH, SPACE } from './codes.ts';
import type { Lexer } from './lexer.ts';

/** On the token that opens a literal. */
export type Cursor = Pick<Lexer, 'source' | 'start' | 'end' | 'resumeAt' | 'fail'>;

export interface Interpolator {
  /** Parses the `${…}` at `offset`, and leaves the lexer on its closing brace. */
  interpolation(offset: number): Expr;
}

/** Text in an indented string that never counts as indentation: an escape, or a lone `$` or `'`. */
interface Escaped {
  kind: 'escaped';
  text: string;
}

type Piece = string | Escaped | Expr;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export function readString(lexer: Cursor, parser: Interpolator): Str | Template {
  const { source, start } = lexer;
  const parts: (string | Expr)[] = [];
  let text = '';
  let from = lexer.end;
  let offset = from;
  while (offset < source.length) {
    const code = source.charCodeAt(offset);
    if (code === QUOTE) return finish(lexer, parts, text + source.slice(from, offset), start, offset + 1);
    if (code === BACKSLASH) {
      spend(PRICE.token);
      text += source.slice(from, offset) + unescapeAt(source, offset + 1);
      from = offset += 2;
    } else if (code === RETURN) {
      spend(PRICE.token);
      text += `${source.slice(from, offset)}\n`;
      from = offset += codeAt(source, offset + 1) === LINE_FEED ? 2 : 1;
    } else if (code !== DOLLAR) {
      offset++;
    } else if (opensInterpolation(source, offset)) {
      text += source.slice(from, offset);
      if (text) parts.push(text);
      text = '';
      parts.push(parser.interpolation(offset));
      from = offset = lexer.end;
    } else {
      // The second dollar of `$${` opens nothing.
      offset += codeAt(source, offset + 1) === DOLLAR ? 2 : 1;
    }
  }
  return lexer.fail('unterminated string', start);
}

export function readIndentedString(lexer: Cursor, parser: Interpolator): Str | Template {
  const { source, start } = lexer;
  const pieces: Piece[] = [];
  const firstText = skipSpaces(source, lexer.end);
  let offset = codeAt(source, firstText) === LINE_FEED ? firstText + 1 : lexer.end;
  while (offset < source.length) {
    spend(PRICE.token);
    const end = endOfPlainText(source, offset);
    if (end > offset) {
      pieces.push(source.slice(offset, end));
      offset = end;
    } else if (opensInterpolation(source, offset)) {
      pieces.push(parser.interpolation(offset));
      offset = lexer.end;
    } else if (source.startsWith("''", offset)) {
      const marker = codeAt(source, offset + 2);
      if (marker === BACKSLASH) pieces.push({ kind: 'escaped', text: unescapeAt(source, offset + 3) });
      else if (marker === DOLLAR) pieces.push({ kind: 'escaped', text: '$' });
      else if (marker === APOSTROPHE) pieces.push({ kind: 'escaped', text: "''" });
      else return stripIndentation(lexer, pieces, start, offset + 2);
      offset += marker === BACKSLASH ? 4 : 3;
    } else {
      pieces.push({ kind: 'escaped', text: source.charAt(offset++) });
    }
  }
  return lexer.fail('unterminated indented string', start);
}

export function readPath(lexer: Cursor, parser: Interpolator): Path {
  const { source, start } = lexer;
  const parts: (string | Expr)[] = [];
  let from = start;
  let end = lexer.end;
  for (;;) {
    end = skip(PATH, source, end);
    if (codeAt(source, end) === SLASH) {
      end++;
      continue;
    }
    if (end > from) parts.push(source.slice(from, end));
    if (!opensInterpolation(source, end)) break;
    parts.push(parser.interpolation(end));
    from = end = lexer.end;
  }
  if (codeAt(source, end - 1) === SLASH) lexer.fail('path has a trailing slash', end - 1);
  // Nix tolerates a doubled slash only in an interpolated path.
  if (parts.length === 1 && source.slice(start, end).includes('//')) lexer.fail('path has a doubled slash', start);
  lexer.resumeAt(end);
  return { kind: 'path', start, end, parts };
}

function finish(lexer: Cursor, parts: (string | Expr)[], tail: string, start: number, end: number): Str | Template {
  lexer.resumeAt(end);
  if (parts.length === 0) return { kind: 'string', start, end, value: tail };
  if (tail) parts.push(tail);
  return { kind: 'template', start, end, parts };
}

function unescapeAt(source: string, offset: number): string {
  const character = source.charAt(offset);
  return ESCAPES[character] ?? character;
}

function skipSpaces(text: string, start: number): number {
  let offset = start;
  while (codeAt(text, offset) === SPACE) offset++;
  return offset;
}

function endOfPlainText(source: string, start: number): number {
  for (let offset = start; offset < source.length; offset++) {
    const code = source.charCodeAt(offset);
    if (code !== DOLLAR && code !== APOSTROPHE) continue;
    const next = codeAt(source, offset + 1);
    if (next === APOSTROPHE || (code === DOLLAR ? opensInterpolation(source, offset) : next === DOLLAR)) return offset;
    offset++;
  }
  return source.length;
}

/** The least indentation of any line that holds more than spaces. */
function commonIndentation(pieces: Piece[]): number {
  let least = Number.POSITIVE_INFINITY;
  let pending: number | undefined = 0;
  for (const piece of pieces) {
    if (typeof piece !== 'string') {
      least = Math.min(least, pending ?? least);
      pending = undefined;
      continue;
    }
    let line = 0;
    do {
      if (line > 0) pending = 0;
      if (pending !== undefined) {
        const text = skipSpaces(piece, line);
        pending += text - line;
        if (text < piece.length && piece.charCodeAt(text) !== LINE_FEED) {
          least = Math.min(least, pending);
          pending = undefined;
        }
      }
      line = piece.indexOf('\n', line) + 1;
    } while (line > 0);
  }
  return least;
}

function stripIndentation(lexer: Cursor, pieces: Piece[], start: number, end: number): Str | Template {
  const indentation = commonIndentation(pieces);
  const parts: (string | Expr)[] = [];
  let text = '';
  let stripped = '';
  // Spaces still to drop on this line. Nix also drops them after an escaped newline.
  let owed = indentation;
  for (const piece of pieces) {
    text += stripped;
    stripped = '';
    if (typeof piece !== 'string' && piece.kind !== 'escaped') {
      if (text) parts.push(text);
      parts.push(piece);
      text = '';
      owed = 0;
      continue;
    }
    const raw = typeof piece === 'string' ? piece : piece.text;
    for (let line = 0; line < raw.length; ) {
      spend(PRICE.token);
      const dropped = Math.min(owed, skipSpaces(raw, line) - line);
      const next = raw.indexOf('\n', line) + 1;
      stripped += raw.slice(line + dropped, next || raw.length);
      if (next) owed = indentation;
      else owed = line + dropped === raw.length ? owed - dropped : 0;
      line = next || raw.length;
    }
  }
  const lastLine = stripped.lastIndexOf('\n') + 1;
  if (lastLine > 0 && skipSpaces(stripped, lastLine) === stripped.length) stripped = stripped.slice(0, lastLine);
  return finish(lexer, parts, text + stripped, start, end);
}
