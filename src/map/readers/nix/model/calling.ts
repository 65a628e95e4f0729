import {
  computedSet,
  definitionOf,
  lookUp,
  namesOf,
  namesOfBoth,
  recordOf,
  select,
  update,
} from '../../../../nix/language/attrs.ts';
import type { Budget } from '../../../../nix/language/budget.ts';
import { formalsOf } from '../../../../nix/language/builtins.ts';
import { call } from '../../../../nix/language/operators.ts';
import { indexOfFormal } from '../../../../nix/language/scope.ts';
import type { Formal } from '../../../../nix/language/syntax/ast.ts';
import {
  type AttrSource,
  Attrs,
  type Definition,
  force,
  Lambda,
  type Lazy,
  mismatch,
  Thunk,
  Unknown,
  type Value,
} from '../../../../nix/language/values.ts';

// `callPackage` and `makeOverridable` as nixpkgs' lib defines them. Every package passes here, so they are native.

const OVERRIDERS = ['override', 'overrideAttrs', 'overridePythonAttrs'];

export function isFunction(value: Value): boolean | Unknown {
  if (value instanceof Lambda) return true;
  const functor = value instanceof Attrs || value instanceof Unknown ? lookUp(value, '__functor') : undefined;
  return functor instanceof Unknown ? functor : functor !== undefined;
}

/** `lib.toFunction value argument`. */
export function callIfFunction(value: Value, argument: Lazy): Value {
  const verdict = isFunction(value);
  if (verdict instanceof Unknown) return verdict;
  return verdict ? call(value, argument) : value;
}

export function functionArgs(f: Value): Value {
  if (f instanceof Lambda) return formalsOf(f);
  const functor = lookUp(f, '__functor');
  if (functor === undefined) return mismatch(f, 'a function');
  if (functor instanceof Unknown) return functor;
  const declared = lookUp(f, '__functionArgs');
  return declared === undefined ? functionArgs(call(force(functor), f)) : force(declared);
}

class Arguments implements AttrSource {
  private readonly available: Lazy;
  private readonly formals: readonly Formal[];

  constructor(available: Lazy, formals: readonly Formal[]) {
    this.available = available;
    this.formals = formals;
  }

  find(name: string): Lazy | undefined {
    return indexOfFormal(this.formals, name) < 0 ? undefined : lookUp(this.available, name);
  }

  list(): string[] | Unknown {
    const names = this.formals.map(({ name }) => name).filter((name) => this.find(name) !== undefined);
    return names.map((name) => this.find(name)).find((value) => value instanceof Unknown) ?? names;
  }
}

/** Those of `available` that `f` asks for. */
export function argumentsFor(available: Lazy, f: Value): Value {
  if (f instanceof Lambda) return new Attrs(new Arguments(available, f.formals ?? []));
  const names = namesOf(functionArgs(f));
  if (names instanceof Unknown) return names;
  return new Attrs(
    new Arguments(
      available,
      names.map((name) => ({ name, fallback: undefined })),
    ),
  );
}

class Overridable implements AttrSource {
  private readonly budget: Budget;
  private readonly f: Value;
  private readonly args: Lazy;
  private readonly result: Attrs;

  constructor(budget: Budget, f: Value, args: Lazy, result: Attrs) {
    this.budget = budget;
    this.f = f;
    this.args = args;
    this.result = result;
  }

  find(name: string): Lazy | undefined {
    return OVERRIDERS.includes(name) ? this.overrider(name) : this.result.get(name);
  }

  list(): string[] | Unknown {
    return namesOfBoth(
      this.result,
      computedSet(
        () => null,
        () => OVERRIDERS,
      ),
    );
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(this.result, name);
  }

  private overrider(name: string): Value {
    const [budget, f, args] = [this.budget, this.f, this.args];
    if (name === 'override') {
      const override = overrideOf(budget, f, args);
      return recordOf({ __functor: new Lambda(() => override), __functionArgs: new Thunk(() => functionArgs(f)) });
    }
    return new Lambda((change) => {
      const changed = new Lambda(
        (given) => call(select(call(f, given), name), change),
        f instanceof Lambda ? f.formals : undefined,
      );
      return makeOverridable(budget, changed, args);
    });
  }
}

function overrideOf(budget: Budget, f: Value, args: Lazy): Lambda {
  return new Lambda((change) =>
    makeOverridable(budget, f, update(args, new Thunk(() => callIfFunction(force(change), args)))),
  );
}

export function makeOverridable(budget: Budget, f: Value, args: Lazy): Value {
  budget.spend(1);
  const result = call(f, args);
  if (result instanceof Attrs) return new Attrs(new Overridable(budget, f, args, result));
  if (result instanceof Lambda)
    return recordOf({ __functor: new Lambda(() => result), override: overrideOf(budget, f, args) });
  return result instanceof Unknown ? mismatch(result, 'a value') : result;
}
