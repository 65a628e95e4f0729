import { posix } from 'node:path';
import { spend } from './budget.ts';
import { Attrs, Func, force, type Lazy, later, mismatch, Path, Unknown, type Value } from './values.ts';

export function lookUp(subject: Value, name: string): Lazy | undefined {
  if (subject instanceof Unknown) return subject.opaque();
  return subject instanceof Attrs ? subject.get(name) : undefined;
}

export function select(subject: Lazy, name: string, fallback?: Lazy): Value {
  const found = lookUp(force(subject), name);
  if (found !== undefined) return force(found);
  return fallback === undefined ? new Unknown(`the attribute '${name}' is missing`) : force(fallback);
}

export function apply(callee: Lazy, ...args: Lazy[]): Value {
  let result = force(callee);
  for (const argument of args) {
    spend();
    if (result instanceof Func) result = result.call(argument);
    else if (result instanceof Attrs) result = apply(select(result, '__functor'), result, argument);
    else return mismatch(result, 'a function');
  }
  return result;
}

export function namesOf(value: Value): string[] | Unknown {
  const names = value instanceof Attrs ? value.names() : mismatch(value, 'a set');
  if (Array.isArray(names)) spend(names.length * 16);
  return names;
}

export function update(left: Value, right: Value): Value {
  if (!(right instanceof Attrs)) return mismatch(right, 'a set');
  const base = left instanceof Attrs ? left : mismatch(left, 'a set');
  return new Attrs(
    (name) => {
      const found = right.get(name);
      return found === undefined ? lookUp(base, name) : found;
    },
    () => concatNames(namesOf(base), namesOf(right)),
  );
}

function concatNames(left: string[] | Unknown, right: string[] | Unknown): string[] | Unknown {
  if (left instanceof Unknown) return left;
  return right instanceof Unknown ? right : [...left, ...right];
}

/** The items that a list certainly holds. */
export function itemsOf(list: Value): readonly Lazy[] {
  if (list instanceof Unknown) return list.items;
  return Array.isArray(list) ? list : [];
}

export function concat(lists: readonly Value[]): Value {
  for (const list of lists) spend(itemsOf(list).length);
  const items = lists.flatMap((list) => itemsOf(list));
  const vague = lists.find((list) => !Array.isArray(list));
  return vague === undefined ? items : new Unknown(mismatch(vague, 'a list').reason, items);
}

/** What holds whichever way an unknown condition goes. */
export function either(condition: Unknown, yes: Value, no: Value): Value {
  if (yes === no) return yes;
  if (yes instanceof Attrs && no instanceof Attrs) {
    return new Attrs(
      (name) => {
        const [first, second] = [yes.get(name), no.get(name)];
        if (first === second) return first;
        if (first === undefined || second === undefined) return condition;
        if (first instanceof Unknown || second instanceof Unknown) return condition;
        return later(() => either(condition, force(first), force(second)));
      },
      () => condition,
    );
  }
  const [first, second] = [itemsOf(yes), itemsOf(no)];
  spend(first.length + second.length);
  if (Array.isArray(yes) && Array.isArray(no) && first.length === second.length) {
    if (first.every((item, index) => force(item) === force(second[index] as Lazy))) return yes;
  }
  if (first.length === 0 || second.length === 0) return condition;
  const others = new Set(second.map(force));
  return new Unknown(
    condition.reason,
    first.filter((item) => others.has(force(item))),
  );
}

function allEqual(pairs: [Lazy, Lazy][]): boolean | Unknown {
  let verdict: true | Unknown = true;
  for (const [left, right] of pairs) {
    const same = equal(force(left), force(right));
    if (same === false) return false;
    if (same !== true) verdict = same;
  }
  return verdict;
}

export function equal(left: Value, right: Value): boolean | Unknown {
  spend();
  if (left instanceof Unknown) return left.opaque();
  if (right instanceof Unknown) return right.opaque();
  if (left instanceof Func && right instanceof Func) return new Unknown('functions are compared');
  if (left instanceof Path && right instanceof Path) return left.text === right.text;
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && allEqual(left.map((item, index) => [item, right[index] as Lazy]));
  if (left === right || !(left instanceof Attrs && right instanceof Attrs)) return left === right;
  const [names, others] = [namesOf(left), namesOf(right)];
  if (names instanceof Unknown) return names;
  if (others instanceof Unknown) return others;
  if (names.length !== others.length || names.some((name, index) => name !== others[index])) return false;
  return allEqual(names.map((name) => [left.get(name) as Lazy, right.get(name) as Lazy]));
}

export function pathOf(text: string): Path | Unknown {
  const normal = posix.normalize(text).replace(/(?<=.)\/$/, '');
  return /^(\/|\.\.(\/|$))/.test(normal) ? new Unknown(`${normal} is outside the repository`) : new Path(normal);
}

function arithmetic(operator: string, left: number, right: number): Value {
  const results: Record<string, number> = {
    '+': left + right,
    '-': left - right,
    '*': left * right,
    '/': Math.trunc(left / right),
  };
  const result = results[operator] as number;
  return Number.isSafeInteger(result) ? result + 0 : new Unknown('a number is not a small integer');
}

export function negation(value: Value): Value {
  return typeof value === 'boolean' ? !value : mismatch(value, 'a Boolean');
}

function less(left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number') return left < right;
  if (typeof left === 'string' && typeof right === 'string') return left < right;
  return mismatch(left instanceof Unknown ? left : right, 'two numbers or strings');
}

/** Every operator that needs both of its operands. */
export function operate(operator: string, left: Value, right: Value): Value {
  if (operator === '//') return update(left, right);
  if (operator === '++') return concat([left, right]);
  if (operator === '==') return equal(left, right);
  if (operator === '!=') return negation(equal(left, right));
  if (operator === '<') return less(left, right);
  if (operator === '>') return less(right, left);
  if (operator === '<=') return negation(less(right, left));
  if (operator === '>=') return negation(less(left, right));
  if (typeof left === 'number' && typeof right === 'number') return arithmetic(operator, left, right);
  if (operator === '+' && typeof right === 'string') {
    if (left instanceof Path) return pathOf(left.text + right);
    if (typeof left === 'string') {
      spend(left.length + right.length);
      return left + right;
    }
  }
  return mismatch(left instanceof Unknown ? left : right, `operands that suit '${operator}'`);
}
