import type { Binding, Bindings, Expr } from '../syntax/ast.ts';
import { codeAt, NAME, OPEN_BRACE, QUOTE, SEMICOLON, skip } from '../syntax/characters.ts';
import { PRICE, spend } from '../work.ts';
import type { Outline } from './outline.ts';

const EQUALS = ' = ';
const SCALAR = /(?:"[^"\\$]*"|\d{1,15});/y;

/** Gives the bindings of a plain block. */
export interface Blocks {
  bindingsOf(record: number): Bindings;
}

/**
 * `name = "text";`, `name = 1;` or `name = { … };` at an offset of an outlined file. Long lists of people and locked
 * dependencies have little else, and this spares each a run of the parser. Undefined for any other statement.
 */
export function simpleBinding(
  source: string,
  outline: Outline,
  blocks: Blocks,
  start: number,
  name: string,
): Binding | undefined {
  if (!source.startsWith(EQUALS, start + name.length) || !source.startsWith(name, start)) return undefined;
  // A name such as `a.b` or `"a"` is spelt like something else.
  if (skip(NAME, source, start) !== start + name.length) return undefined;
  const from = start + name.length + EQUALS.length;
  const value = codeAt(source, from) === OPEN_BRACE ? setAt(source, outline, blocks, from) : scalarAt(source, from);
  spend(PRICE.value + (value?.kind === 'string' ? value.value.length >> 5 : 0));
  return value && { start, end: value.end + 1, value, inherited: false };
}

function setAt(source: string, outline: Outline, blocks: Blocks, start: number): Expr | undefined {
  const record = outline.recordAt(start + 1);
  const end = outline.endOf(record);
  if (record < 0 || codeAt(source, end) !== SEMICOLON) return undefined;
  return { kind: 'attrs', start, end, recursive: false, bindings: blocks.bindingsOf(record), dynamic: [] };
}

function scalarAt(source: string, start: number): Expr | undefined {
  SCALAR.lastIndex = start;
  if (!SCALAR.test(source)) return undefined;
  const end = SCALAR.lastIndex - 1;
  return codeAt(source, start) === QUOTE
    ? { kind: 'string', start, end, value: source.slice(start + 1, end - 1) }
    : { kind: 'int', start, end, value: Number(source.slice(start, end)) };
}
