import { dataSet } from './attrs.ts';
import type { Budget } from './budget.ts';
import { coerce, integer } from './operators.ts';
import { known } from './primop.ts';
import { Attrs, Float, force, Lambda, type Lazy, mismatch, Path, Unknown, type Value } from './values.ts';
import { PRICE, spend, spendOnText } from './work.ts';

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

/** Throws the first unknown it meets; see `attempt`. */
export function toJson(budget: Budget, lazy: Lazy): Json {
  budget.spend(1);
  const value = known(force(lazy));
  if (value instanceof Lambda || value instanceof Path) throw mismatch(value, 'plain data');
  if (value instanceof Float) return value.value;
  if (Array.isArray(value)) return value.map((item) => toJson(budget, item));
  if (!(value instanceof Attrs)) return typeof value === 'string' ? spendOnText(value) : value;
  if (value.get('__toString') !== undefined) return known(coerce(budget, value));
  if (value.get('outPath') !== undefined) return toJson(budget, value.get('outPath') as Lazy);
  return Object.fromEntries(known(value.names()).map((name) => [name, toJson(budget, value.get(name) as Lazy)]));
}

function fromJson(json: Json, wholeFloats: boolean): Value {
  if (typeof json === 'number') {
    if (!Number.isInteger(json)) return new Float(json);
    return wholeFloats ? new Unknown('a JSON number may be an integer or a float') : integer(json);
  }
  if (json === null || typeof json !== 'object') return json;
  if (Array.isArray(json)) return json.map((item) => fromJson(item, wholeFloats));
  return dataSet(json, (item) => fromJson(item, wholeFloats));
}

export function parseJson(text: string): Value {
  // Each of these may begin a value.
  for (const mark of ',[{')
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) spend(PRICE.entry);
  try {
    // JSON.parse forgets the difference between 1 and 1.0.
    return fromJson(JSON.parse(text), /(?:^|[\s:,[])-?\d+(?:\.0+|(?:\.\d+)?[eE][+-]?\d+)(?:$|[\s,\]}])/.test(text));
  } catch (error) {
    if (error instanceof SyntaxError) return new Unknown(`invalid JSON: ${error.message}`);
    throw error;
  }
}
