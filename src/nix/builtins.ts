import { spend } from './budget.ts';
import { apply, concat, lookUp, namesOf, select } from './operations.ts';
import {
  Attrs,
  attrsOf,
  Func,
  force,
  fromJson,
  type Lazy,
  later,
  mismatch,
  Path,
  Unknown,
  type Value,
} from './values.ts';

export function unary(body: (value: Value) => Value): Func {
  return new Func((argument) => body(force(argument)));
}

/** The first argument stays lazy. */
export function binary(body: (first: Lazy, second: Value) => Value): Func {
  return new Func((first) => unary((second) => body(first, second)));
}

function onList(body: (first: Lazy, list: Lazy[]) => Value): Func {
  return binary((first, list) => {
    if (!Array.isArray(list)) return mismatch(list, 'a list');
    spend(list.length * 16);
    return body(first, list);
  });
}

export function onText(body: (text: string) => Value): Func {
  return unary((text) => {
    if (typeof text !== 'string') return mismatch(text, 'a string');
    spend(text.length);
    return body(text);
  });
}

function onInteger(body: (integer: number) => Value): Func {
  return unary((integer) => (typeof integer === 'number' ? body(integer) : mismatch(integer, 'an integer')));
}

function strings(list: Value): string[] | Unknown {
  if (!Array.isArray(list)) return mismatch(list, 'a list');
  const items = list.map(force);
  const odd = items.find((item) => typeof item !== 'string');
  if (odd !== undefined) return mismatch(odd, 'a string');
  for (const item of items as string[]) spend(item.length);
  return items as string[];
}

function join(separator: Value, list: Value): Value {
  const items = strings(list);
  if (items instanceof Unknown) return items;
  if (typeof separator !== 'string') return mismatch(separator, 'a string');
  spend(separator.length * items.length);
  return items.join(separator);
}

function toText(value: Value): Value {
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  if (value === null || typeof value === 'boolean') return value ? '1' : '';
  return mismatch(value, 'a string or number');
}

function typeOf(value: Value): Value {
  if (value instanceof Unknown) return value.opaque();
  if (value instanceof Attrs) return 'set';
  if (value instanceof Func) return 'lambda';
  if (value instanceof Path) return 'path';
  if (Array.isArray(value)) return 'list';
  if (value === null) return 'null';
  return typeof value === 'number' ? 'int' : typeof value === 'boolean' ? 'bool' : 'string';
}

function replaceStrings(from: Value, to: Value): Value {
  const [needles, replacements] = [strings(from), strings(to)];
  if (needles instanceof Unknown) return needles;
  if (replacements instanceof Unknown) return replacements;
  return onText((text) => {
    let result = '';
    for (let at = 0; at <= text.length; ) {
      const index = needles.findIndex((needle) => text.startsWith(needle, at));
      const [needle, replacement = ''] = [needles[index], replacements[index]];
      spend(needles.length + replacement.length);
      result += replacement + (needle ? '' : text.charAt(at));
      at += needle?.length || 1;
    }
    return result;
  });
}

function substring(start: number, length: number, text: string): Value {
  // Nix counts bytes.
  if (start < 0 || Buffer.byteLength(text) !== text.length) return new Unknown('a string is cut by bytes');
  return text.slice(start, length < 0 ? undefined : start + length);
}

function removeAttrs(set: Value, list: Value): Value {
  const removed = strings(list);
  if (removed instanceof Unknown) return removed;
  return new Attrs(
    (name) => (removed.includes(name) ? undefined : lookUp(set, name)),
    () => {
      const names = namesOf(set);
      return names instanceof Unknown ? names : names.filter((name) => !removed.includes(name));
    },
  );
}

function mapAttrs(mapper: Lazy, set: Value): Value {
  return new Attrs(
    (name) => {
      const found = lookUp(set, name);
      if (found instanceof Unknown) return found.opaque();
      return found === undefined ? undefined : later(() => apply(mapper, name, found));
    },
    () => namesOf(set),
  );
}

function listToAttrs(list: Value): Value {
  if (!Array.isArray(list)) return mismatch(list, 'a list');
  const names = strings(list.map((pair) => select(pair, 'name')));
  if (names instanceof Unknown) return names;
  const entries = names.map((name, index) => [name, later(() => select(list[index] as Lazy, 'value'))]);
  return attrsOf(Object.fromEntries(entries.reverse()));
}

function parseJson(text: string): Value {
  try {
    return fromJson(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return new Unknown(`invalid JSON: ${error.message}`);
  }
}

function itemAt(list: Value, index: Value): Value {
  if (!Array.isArray(list)) return mismatch(list, 'a list');
  const item = typeof index === 'number' ? list[index] : undefined;
  return item === undefined ? mismatch(index, 'an index within the list') : force(item);
}

/** The builtins that cannot be written in Nix itself. Regular expressions are left out: their cost has no bound. */
export const primitives: Record<string, Value> = {
  true: true,
  false: false,
  null: null,
  throw: onText((message) => new Unknown(`evaluation stops: ${message}`)),
  toString: unary(toText),
  typeOf: unary(typeOf),
  fromJSON: onText(parseJson),
  attrNames: unary(namesOf),
  listToAttrs: unary(listToAttrs),
  mapAttrs: binary(mapAttrs),
  removeAttrs: binary((set, list) => removeAttrs(force(set), list)),
  length: unary((list) => (Array.isArray(list) ? list.length : mismatch(list, 'a list'))),
  elemAt: binary((list, index) => itemAt(force(list), index)),
  map: onList((mapper, list) => list.map((item) => later(() => apply(mapper, item)))),
  concatLists: unary((lists) => (Array.isArray(lists) ? concat(lists.map(force)) : mismatch(lists, 'a list'))),
  "foldl'": new Func((step) =>
    onList((start, list) => force(list.reduce((sum, item) => apply(step, sum, item), start))),
  ),
  genList: new Func((make) =>
    onInteger((length) => {
      spend(Math.max(length, 0) * 16);
      return Array.from({ length }, (_, index) => later(() => apply(make, index)));
    }),
  ),
  concatStringsSep: binary((separator, list) => join(force(separator), list)),
  replaceStrings: binary((from, to) => replaceStrings(force(from), to)),
  stringLength: onText((text) => Buffer.byteLength(text)),
  substring: onInteger((start) => onInteger((length) => onText((text) => substring(start, length, text)))),
  splitVersion: onText((text) => text.match(/\d+|[^\d.-]+/g) ?? []),
};
