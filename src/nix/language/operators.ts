import { posix } from 'node:path';
import { certainItems } from './agree.ts';
import { select } from './attrs.ts';
import type { Budget } from './budget.ts';
import { compareBytes } from './byte-order.ts';
import { Attrs, Float, force, Lambda, type Lazy, mismatch, PartialList, Path, Unknown, type Value } from './values.ts';
import { PRICE, spend, spendOnText } from './work.ts';

/** As on Linux. */
const LONGEST_PATH = 4096;
/** A segment that is empty, `.` or `..`. */
const UNTIDY = /\/\.{0,2}(\/|$)|^\./;

const ARITHMETIC: Record<'+' | '-' | '*' | '/', (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function call(callee: Value, argument: Lazy): Value {
  if (callee instanceof Lambda) return callee.call(argument);
  if (callee instanceof Attrs) return call(call(select(callee, '__functor'), callee), argument);
  return mismatch(callee, 'a function');
}

export function apply(callee: Lazy, argument: Lazy): Value {
  return call(force(callee), argument);
}

export function applyToTwo(callee: Lazy, first: Lazy, second: Lazy): Value {
  return call(call(force(callee), first), second);
}

/** `text` is relative to the root of the tree, or starts with a mount, which it cannot leave either. */
export function pathOf(text: string): Path | Unknown {
  if (text.length > LONGEST_PATH) return new Unknown('a path is too long');
  spend(text.length);
  const mount = /^\/[^/]*/.exec(text)?.[0] ?? '';
  const path = posix.normalize(`./${text.slice(mount.length)}`).replace(/\/$/, '');
  if (path === '..' || path.startsWith('../')) return new Unknown(`the path ${path} leaves the repository`);
  if (path === '.') return new Path(mount);
  return new Path(mount ? `${mount}/${path}` : path);
}

/** The path that a literal in a file stands for. */
export function pathFrom(file: string, literal: string): Path | Unknown {
  let [folderEnd, from] = [file.lastIndexOf('/'), literal.startsWith('./') ? 2 : 0];
  for (; folderEnd > 0 && literal.startsWith('../', from); from += 3) folderEnd = file.lastIndexOf('/', folderEnd - 1);
  const path = `${file.slice(0, folderEnd)}/${literal.slice(from)}`;
  if (folderEnd <= 0 || path.length > LONGEST_PATH || UNTIDY.test(path))
    return pathOf(`${posix.dirname(file)}/${literal}`);
  spend(path.length);
  return new Path(path);
}

export function appendToPath(base: Path, suffix: string): Path | Unknown {
  if (/^(\/[^/]*)?$/.test(base.path) && /^[^/]/.test(suffix)) return new Unknown('the path leaves the repository');
  return pathOf((base.path || '.') + suffix);
}

/** As in `"${value}"`; `loosely` is `toString`, which also takes numbers, Booleans, null and lists. */
export function coerce(budget: Budget, value: Value, loosely = false): string | Unknown {
  budget.spend(1);
  if (typeof value === 'string') return spendOnText(value);
  if (value instanceof Path) return new Unknown(`the text of the path ${value.path} depends on where it is stored`);
  if (value instanceof Attrs) {
    const method = value.get('__toString');
    return coerce(budget, method === undefined ? select(value, 'outPath') : apply(method, value), loosely);
  }
  if (!loosely) return mismatch(value, 'a string');
  if (value === null || typeof value === 'boolean') return value ? '1' : '';
  if (typeof value === 'number') return String(value);
  if (!Array.isArray(value)) return mismatch(value, 'a string');
  let text = '';
  for (const [index, item] of value.map(force).entries()) {
    const part = coerce(budget, item, true);
    if (part instanceof Unknown) return part;
    budget.spend(PRICE.entry);
    const last = index === value.length - 1;
    text += last || (Array.isArray(item) && item.length === 0) ? part : `${part} `;
  }
  return text;
}

export function concatLists(budget: Budget, lists: readonly Value[]): Value {
  const items: Lazy[] = [];
  for (const list of lists) {
    const part = certainItems(list);
    budget.spend(part.length);
    for (const item of part) items.push(item);
  }
  for (const list of lists) {
    if (!Array.isArray(list)) return new PartialList(items, mismatch(list, 'a list').reason);
  }
  return items;
}

function numberOf(value: Value): number | undefined {
  if (value instanceof Float) return value.value;
  return typeof value === 'number' ? value : undefined;
}

export function arithmetic(operator: keyof typeof ARITHMETIC, left: Value, right: Value): Value {
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a === undefined || b === undefined) return mismatch(a === undefined ? left : right, 'a number');
  if (operator === '/' && b === 0) return new Unknown('division by zero');
  const result = ARITHMETIC[operator](a, b);
  return left instanceof Float || right instanceof Float ? new Float(result) : integer(Math.trunc(result));
}

export function integer(value: number): number | Unknown {
  // Adding zero turns -0 into 0.
  return Number.isSafeInteger(value) ? value + 0 : new Unknown('an integer is beyond 53 bits');
}

export function add(budget: Budget, left: Value, right: Value): Value {
  if (numberOf(left) !== undefined) return arithmetic('+', left, right);
  const start = left instanceof Path ? left : coerce(budget, left);
  if (start instanceof Unknown) return start;
  const end = coerce(budget, right);
  if (end instanceof Unknown) return end;
  if (start instanceof Path) return appendToPath(start, end);
  return start + end;
}

function allEqual(budget: Budget, pairs: [Lazy, Lazy][]): boolean | Unknown {
  let verdict: true | Unknown = true;
  for (const [left, right] of pairs) {
    const same = equal(budget, force(left), force(right));
    if (same === false) return false;
    if (same !== true) verdict = same;
  }
  return verdict;
}

function equalSets(budget: Budget, left: Attrs, right: Attrs): boolean | Unknown {
  if (left === right) return true;
  if ([left, right].every((set) => select(set, 'type', null) === 'derivation'))
    return equal(budget, select(left, 'outPath'), select(right, 'outPath'));
  const [names, others] = [left.names(), right.names()];
  if (names instanceof Unknown) return names;
  if (others instanceof Unknown) return others;
  budget.spend(names.length * PRICE.entry);
  if (names.length !== others.length || names.some((name, index) => spendOnText(name) !== others[index])) return false;
  return allEqual(
    budget,
    names.map((name) => [left.get(name) as Lazy, right.get(name) as Lazy]),
  );
}

export function equal(budget: Budget, left: Value, right: Value): boolean | Unknown {
  budget.spend(1);
  if (left instanceof Unknown) return mismatch(left, 'a value');
  if (right instanceof Unknown) return mismatch(right, 'a value');
  if (left instanceof Lambda && left === right) return new Unknown('Nix compares functions by their address');
  if (left instanceof Attrs && right instanceof Attrs) return equalSets(budget, left, right);
  if (left instanceof Path && right instanceof Path) return spendOnText(left.path) === right.path;
  if (typeof left === 'string' && typeof right === 'string')
    return left.length === right.length && spendOnText(left) === right;
  if (Array.isArray(left) && Array.isArray(right)) {
    if (left.length !== right.length) return false;
    budget.spend(left.length * PRICE.entry);
    return allEqual(
      budget,
      left.map((item, index) => [item, right[index] as Lazy]),
    );
  }
  return (numberOf(left) ?? left) === (numberOf(right) ?? right);
}

export function lessThan(left: Value, right: Value): boolean | Unknown {
  if (typeof left === 'string' && typeof right === 'string')
    return compareBytes(spendOnText(left), spendOnText(right)) < 0;
  const [a, b] = [numberOf(left), numberOf(right)];
  if (a !== undefined && b !== undefined) return a < b;
  return mismatch(a === undefined && !(right instanceof Unknown) ? left : right, 'two numbers or two strings');
}

export function not(value: Value): boolean | Unknown {
  return typeof value === 'boolean' ? !value : mismatch(value, 'a Boolean');
}
