import type { Lexer } from './lexer.ts';
import type { Expr, Part } from './syntax.ts';

const QUOTED_TEXT = /(?:[^"\\$]+|\$\$|\$(?!\{))*/y;
const INDENTED_TEXT = /(?:[^'$]+|\$\$|\$(?!\{)|'(?!'))*/y;
const PATH_TEXT = /[\w.+/~-]*/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** An escape is kept apart from plain text because it never counts as indentation. */
type Piece = Part | { kind: 'escape'; text: string };

function textAt(pattern: RegExp, source: string, offset: number): string {
  pattern.lastIndex = offset;
  pattern.test(source);
  return source.slice(offset, pattern.lastIndex);
}

function append(parts: Part[], text: string): void {
  const last = parts.at(-1);
  if (typeof last === 'string') parts[parts.length - 1] = last + text;
  else if (text !== '') parts.push(text);
}

/** Reads the `${…}` at an offset and returns the offset after it. */
function interpolate(lexer: Lexer, offset: number, parts: Piece[], expression: () => Expr): number {
  lexer.seek(offset + 2);
  parts.push(expression());
  if (!lexer.at('}')) lexer.unexpected("'}'");
  return lexer.end;
}

export function readQuoted(lexer: Lexer, expression: () => Expr): Part[] {
  const { source, start } = lexer;
  const parts: Part[] = [];
  let at = lexer.end;
  while (source[at] !== '"') {
    if (at >= source.length) lexer.fail('this string is never closed', start);
    if (source[at] === '\\') {
      const escaped = source.charAt(at + 1);
      append(parts, ESCAPES[escaped] ?? escaped);
      at += 2;
    } else if (source.startsWith('${', at)) at = interpolate(lexer, at, parts, expression);
    else {
      const text = textAt(QUOTED_TEXT, source, at);
      append(parts, text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
      at += text.length;
    }
  }
  lexer.seek(at + 1);
  return parts;
}

export function readPath(lexer: Lexer, expression: () => Expr): Part[] {
  const { source, start } = lexer;
  const parts: Part[] = [];
  let at = start;
  for (;;) {
    const text = textAt(PATH_TEXT, source, at);
    append(parts, text);
    at += text.length;
    if (!source.startsWith('${', at)) break;
    at = interpolate(lexer, at, parts, expression);
  }
  if (source[at - 1] === '/') lexer.fail('a path cannot end in a slash', start);
  lexer.seek(at);
  return parts;
}

function commonIndent(pieces: Piece[]): number {
  const outline = pieces.map((piece) => (typeof piece === 'string' ? piece : 'x')).join('');
  let least = Number.POSITIVE_INFINITY;
  for (const line of outline.split('\n')) {
    const indent = line.search(/[^ ]/);
    if (indent >= 0 && indent < least) least = indent;
  }
  return least;
}

function dedent(pieces: Piece[]): Part[] {
  const indent = commonIndent(pieces);
  const parts: Part[] = [];
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece === 'string') {
      const lead = index === 0 ? '\n' : '';
      const text = lead + (index === pieces.length - 1 ? piece.replace(/\n *$/, '\n') : piece);
      append(parts, text.replace(/\n +/g, (margin) => `\n${margin.slice(1 + indent)}`).slice(lead.length));
    } else if (piece.kind === 'escape') append(parts, piece.text);
    else parts.push(piece);
  }
  return parts;
}

export function readIndented(lexer: Lexer, expression: () => Expr): Part[] {
  const { source, start } = lexer;
  const pieces: Piece[] = [];
  let at = lexer.end + textAt(/(?: *\n)?/y, source, lexer.end).length;
  for (;;) {
    const text = textAt(INDENTED_TEXT, source, at);
    if (text !== '') pieces.push(text);
    at += text.length;
    if (at >= source.length) lexer.fail('this string is never closed', start);
    const mark = source[at + 2];
    if (source[at] === '$') at = interpolate(lexer, at, pieces, expression);
    else if (mark === '$' || mark === "'") {
      pieces.push({ kind: 'escape', text: mark === '$' ? '$' : "''" });
      at += 3;
    } else if (mark === '\\' && at + 3 < source.length) {
      const escaped = source.charAt(at + 3);
      pieces.push({ kind: 'escape', text: ESCAPES[escaped] ?? escaped });
      at += 4;
    } else break;
  }
  lexer.seek(at + 2);
  return dedent(pieces);
}
