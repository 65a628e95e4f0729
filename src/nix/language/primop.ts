import { Attrs, force, Lambda, type Lazy, mismatch, Path, Unknown, type Value } from './values.ts';
import { spendOnText } from './work.ts';

type Native = (...args: Lazy[]) => Value;

export type Primops = Record<string, Native>;

/** Curries a native function. Inside it, the `as…` helpers give up by throwing the unknown that is its result. */
export function primop(run: Native): Lambda {
  return Lambda.of(take, run, []);
}

function take(argument: Lazy, run: Native, given: readonly Lazy[]): Value {
  const args = [...given, argument];
  return args.length < run.length ? Lambda.of(take, run, args) : attempt(() => run(...args));
}

export function attempt<Result>(run: () => Result): Result | Unknown {
  try {
    return run();
  } catch (thrown) {
    if (thrown instanceof Unknown) return thrown;
    throw thrown;
  }
}

export function known<Result>(value: Result | Unknown): Result {
  if (value instanceof Unknown) throw mismatch(value, 'a value');
  return value;
}

export function asString(lazy: Lazy): string {
  const value = force(lazy);
  if (typeof value !== 'string') throw mismatch(value, 'a string');
  return spendOnText(value);
}

export function asInteger(lazy: Lazy): number {
  const value = force(lazy);
  if (typeof value !== 'number') throw mismatch(value, 'an integer');
  return value;
}

export function asBoolean(lazy: Lazy): boolean {
  const value = force(lazy);
  if (typeof value !== 'boolean') throw mismatch(value, 'a Boolean');
  return value;
}

export function asList(lazy: Lazy): Lazy[] {
  const value = force(lazy);
  if (!Array.isArray(value)) throw mismatch(value, 'a list');
  return value;
}

export function asAttrs(lazy: Lazy): Attrs {
  const value = force(lazy);
  if (!(value instanceof Attrs)) throw mismatch(value, 'a set');
  return value;
}

export function asPath(lazy: Lazy): string {
  const value = force(lazy);
  if (!(value instanceof Path)) throw mismatch(value, 'a path');
  return spendOnText(value.path);
}
