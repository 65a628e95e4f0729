import type { Expr } from './ast.ts';
import type { Lexer } from './lexer.ts';

const MAX_INTEGER = 2n ** 63n - 1n;

/** An expression of a single token. */
export function atom(lexer: Lexer): Expr {
  const { start, end } = lexer;
  const text = lexer.text();
  switch (lexer.token) {
    case 'name':
      return { kind: 'var', start, end, name: text };
    case 'int':
      if (text.length > 18 && BigInt(text) > MAX_INTEGER) lexer.fail('integer does not fit in 64 bits');
      return { kind: 'int', start, end, value: Number(text) };
    case 'float':
      if (!Number.isFinite(Number(text))) lexer.fail('float is out of range');
      return { kind: 'float', start, end, value: Number(text) };
    case 'uri':
      return { kind: 'string', start, end, value: text };
    case 'searchPath':
      return { kind: 'searchPath', start, end, value: text.slice(1, -1) };
    default:
      return lexer.unexpected('an expression');
  }
}
