import { Attrs, force, Lambda, type Lazy, mismatch, Path, Unknown, type Value } from './values.ts';
import { spendOnText } from './work.ts';

export type Primops = Record<string, (...args: Lazy[]) => Value>;

/** Curries a native function. Inside it, the `as…` helpers give up by throwing the unknown that is its result. */
export function primop(run: (...args: Lazy[]) => Value, given: Lazy[] = []): Lambda {
  return new Lambda((argument) => {
    const args = [...given, argument];
    return args.length < run.length ? primop(run, args) : attempt(() => run(...args));
  });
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

function expect<Wanted extends Value>(lazy: Lazy, wanted: string, fits: (value: Value) => value is Wanted): Wanted {
  const value = force(lazy);
  if (!fits(value)) throw mismatch(value, wanted);
  return value;
}

export function asString(lazy: Lazy): string {
  return spendOnText(expect(lazy, 'a string', (value) => typeof value === 'string'));
}

export function asInteger(lazy: Lazy): number {
  return expect(lazy, 'an integer', (value) => typeof value === 'number');
}

export function asBoolean(lazy: Lazy): boolean {
  return expect(lazy, 'a Boolean', (value) => typeof value === 'boolean');
}

export function asList(lazy: Lazy): Lazy[] {
  return expect(lazy, 'a list', (value) => Array.isArray(value));
}

export function asAttrs(lazy: Lazy): Attrs {
  return expect(lazy, 'a set', (value) => value instanceof Attrs);
}

export function asPath(lazy: Lazy): string {
  return spendOnText(expect(lazy, 'a path', (value) => value instanceof Path).path);
}
