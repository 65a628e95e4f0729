import { Evaluator } from '../../../src/nix/language/evaluator.ts';
import { type Json, toJson } from '../../../src/nix/language/json.ts';
import { attempt } from '../../../src/nix/language/primop.ts';
import { Unknown } from '../../../src/nix/language/values.ts';

export type TextResult = { known: true; value: Json } | { known: false; reason: string };

/**
 * Evaluates an expression that reads no files, in full. With `strict: false`, which is how packages are
 * read, an expression on which Nix fails may still get a value.
 */
export function evaluateText(source: string, { strict = true }: { strict?: boolean } = {}): TextResult {
  const evaluator = new Evaluator({ read: () => undefined, list: () => undefined }, strict);
  const { budget } = evaluator;
  const value = budget.run(() => attempt(() => toJson(budget, evaluator.evaluate(source, 'expression.nix'))));
  return value instanceof Unknown ? { known: false, reason: value.reason } : { known: true, value };
}
