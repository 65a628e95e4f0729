import { computedSet, recordOf, select, update } from '../../../../nix/language/attrs.ts';
import type { Budget } from '../../../../nix/language/budget.ts';
import { apply, applyToTwo } from '../../../../nix/language/operators.ts';
import { asAttrs, asList, asString, attempt, known } from '../../../../nix/language/primop.ts';
import { type Attrs, type Lazy, mismatch, Thunk, Unknown } from '../../../../nix/language/values.ts';

// lib's own versions visit every name, where a package set or a lock file is then asked for one.

export function genAttrs(budget: Budget, list: Lazy, f: Lazy): Attrs {
  budget.spend(asList(list).length);
  const names = new Set(asList(list).map(asString));
  return computedSet(
    (name) => (names.has(name) ? Thunk.of(apply, f, name) : undefined),
    () => names,
  );
}

export function filterAttrs(budget: Budget, keep: Lazy, set: Lazy): Attrs {
  const source = asAttrs(set);
  const kept: Attrs = computedSet(
    (name) => {
      budget.spend(1);
      const found = source.get(name);
      if (found === undefined) return undefined;
      const verdict = found instanceof Unknown ? found : applyToTwo(keep, name, found);
      if (typeof verdict !== 'boolean') return mismatch(verdict, 'a Boolean');
      return verdict ? found : undefined;
    },
    () => attempt(() => known(source.names()).filter((name) => known(kept.get(name)) !== undefined)),
  );
  return kept;
}

/** Not a name that Nix source can use. It tells a second name for a set that Nix enters from a set that it never does. */
export const WAS_MARKED = '(was marked)';

export function dontRecurseIntoAttrs(set: Lazy): Attrs {
  const marks = recordOf({
    recurseForDerivations: false,
    [WAS_MARKED]: new Thunk(() => select(set, 'recurseForDerivations', false)),
  });
  return update(
    set,
    computedSet(
      (name) => marks.get(name),
      () => ['recurseForDerivations'],
    ),
  );
}
