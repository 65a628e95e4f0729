import type { Bindings, Formal } from '../syntax/ast.ts';
import { COLON, codeAt, NAME, skip } from '../syntax/characters.ts';
import type { Lexer } from '../syntax/lexer.ts';
import { LazyBindings, type StatementParser } from './lazy-bindings.ts';
import type { Outline } from './outline.ts';

// With the lexer on the token that opens a block, these take it past the block if the outline has that as plain.

/** `{ a, b }:`, colon included. */
export function outlinedFormals(lexer: Lexer, outline: Outline): Formal[] | undefined {
  const { source } = lexer;
  const record = outline.recordAt(lexer.end);
  if (record < 0 || codeAt(source, outline.endOf(record)) !== COLON) return undefined;
  const formals: Formal[] = [];
  for (let index = 0; index < outline.sizeOf(record); index++) {
    const start = outline.statementOfName(record, index);
    formals.push({ name: source.slice(start, skip(NAME, source, start)), fallback: undefined });
  }
  lexer.resumeAt(outline.endOf(record) + 1);
  return formals;
}

export function outlinedBindings(lexer: Lexer, outline: Outline, parser: StatementParser): Bindings | undefined {
  const record = outline.recordAt(lexer.end);
  if (record < 0) return undefined;
  lexer.resumeAt(outline.endOf(record));
  return new LazyBindings(parser, outline, record);
}
