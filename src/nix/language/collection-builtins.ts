import { memo } from '../../support/memo.ts';
import { attrsOf, computedSet, definitionOf, filterNames, lookUp, namesOf, recordOf, select } from './attrs.ts';
import type { Budget } from './budget.ts';
import { apply, applyToTwo, concatLists, equal } from './operators.ts';
import { asAttrs, asBoolean, asInteger, asList, asString, attempt, known, type Primops } from './primop.ts';
import { Attrs, force, type Lazy, mismatch, PartialList, Position, Thunk, Unknown, type Value } from './values.ts';
import { PRICE, spend } from './work.ts';

function later(callee: Lazy, argument: Lazy): Thunk {
  return Thunk.of(apply, callee, argument);
}

function laterOnTwo(callee: Lazy, first: Lazy, second: Lazy): Thunk {
  spend(PRICE.entry);
  return new Thunk(() => applyToTwo(callee, first, second));
}

/** Keeps what is certain about a partial list. */
function overItems(budget: Budget, list: Lazy, change: (items: readonly Lazy[]) => Value): Value {
  const value = force(list);
  const items = value instanceof PartialList ? value.items : asList(value);
  budget.spend(items.length);
  return value instanceof PartialList ? concatLists(budget, [change(items), new Unknown(value.reason)]) : change(items);
}

/** True as soon as one item gives `decisive`, even after an unknown. */
function some(items: Lazy[], test: (item: Lazy) => Value, decisive: boolean): boolean {
  let doubt: Unknown | undefined;
  for (const item of items) {
    const verdict = test(item);
    if (verdict === decisive) return true;
    if (verdict !== !decisive) doubt = mismatch(verdict, 'a Boolean');
  }
  return known(doubt ?? false);
}

export function listBuiltins(budget: Budget): Primops {
  function items(lazy: Lazy): Lazy[] {
    const list = asList(lazy);
    budget.spend(list.length);
    return list;
  }
  function at(list: Lazy, index: number): Value {
    const item = asList(list)[index];
    return item === undefined ? new Unknown(`list index ${index} is out of bounds`) : force(item);
  }
  return {
    length: (list) => asList(list).length,
    head: (list) => at(list, 0),
    elemAt: (list, index) => at(list, asInteger(index)),
    tail: (list) => (asList(list).length > 0 ? items(list).slice(1) : new Unknown('tail of an empty list')),
    map: (f, list) => overItems(budget, list, (all) => all.map((item) => later(f, item))),
    filter: (f, list) => overItems(budget, list, (all) => all.filter((item) => asBoolean(apply(f, item)))),
    concatLists: (list) => overItems(budget, list, (all) => concatLists(budget, all.map(force))),
    concatMap: (f, list) =>
      overItems(budget, list, (all) =>
        concatLists(
          budget,
          all.map((item) => apply(f, item)),
        ),
      ),
    elem: (wanted, list) => some(items(list), (item) => equal(budget, force(wanted), force(item)), true),
    any: (f, list) => some(items(list), (item) => apply(f, item), true),
    all: (f, list) => !some(items(list), (item) => apply(f, item), false),
    "foldl'": (f, start, list) => force(items(list).reduce((sum, item) => applyToTwo(f, sum, item), start)),
    genList: (f, count) => {
      const length = asInteger(count);
      if (length < 0) return new Unknown('a list cannot have a negative length');
      budget.spend(length * PRICE.entry);
      return Array.from({ length }, (_, index) => later(f, index));
    },
    sort: (f, list) =>
      items(list).toSorted((a, b) => (asBoolean(applyToTwo(f, a, b)) ? -1 : Number(asBoolean(applyToTwo(f, b, a))))),
    listToAttrs: (list) =>
      attrsOf(
        items(list)
          .map((item) => [asString(select(item, 'name')), new Thunk(() => select(item, 'value'))] as const)
          .reverse(),
      ),
    groupBy: (f, list) => {
      const groups = new Map<string, Lazy[]>();
      budget.spend(asList(list).length * PRICE.value);
      for (const item of items(list)) memo(groups, asString(apply(f, item)), (): Lazy[] => []).push(item);
      return attrsOf(groups);
    },
    partition: (f, list) => {
      const sides = { right: [] as Lazy[], wrong: [] as Lazy[] };
      for (const item of items(list)) sides[asBoolean(apply(f, item)) ? 'right' : 'wrong'].push(item);
      return attrsOf(Object.entries(sides));
    },
    catAttrs: (name, list) =>
      items(list).flatMap((item) => {
        const found = known(lookUp(item, asString(name)));
        return found === undefined ? [] : [found];
      }),
  };
}

export function setBuiltins(budget: Budget): Primops {
  function names(set: Lazy): string[] {
    const all = known(namesOf(set));
    budget.spend(all.length * PRICE.entry);
    return [...all];
  }
  return {
    attrNames: names,
    attrValues: (set) => names(set).map((name) => lookUp(set, name) as Lazy),
    hasAttr: (name, set) => known(lookUp(set, asString(name))) !== undefined,
    getAttr: (name, set) => select(set, asString(name)),
    unsafeGetAttrPos: (name, set) => {
      if (known(lookUp(set, asString(name))) === undefined) return null;
      const definition = definitionOf(set, asString(name));
      const part = new Thunk(() => (definition ? new Position(definition) : new Unknown('a position needs real Nix')));
      return definition ? recordOf({ file: part, line: part, column: part }) : force(part);
    },
    removeAttrs: (set, list) => {
      budget.spend(asList(list).length * PRICE.entry);
      const removed = new Set(asList(list).map(asString));
      return filterNames(asAttrs(set), (name) => !removed.has(name));
    },
    intersectAttrs: (keys, set) => {
      const kept = new Set(names(keys));
      const source = asAttrs(set);
      return computedSet(
        (name) => (kept.has(name) ? source.get(name) : undefined),
        () => {
          const found = [...kept].filter((name) => source.get(name) !== undefined);
          return found.map((name) => source.get(name)).find((value) => value instanceof Unknown) ?? found;
        },
      );
    },
    zipAttrsWith: (f, list) => {
      const sets = asList(list).map(asAttrs);
      return computedSet(
        (name) => {
          budget.spend(sets.length);
          const found = sets.map((set) => set.get(name)).filter((value) => value !== undefined);
          if (found.length === 0) return undefined;
          const doubt = found.find((value) => value instanceof Unknown);
          return doubt ? mismatch(doubt, 'a value') : laterOnTwo(f, name, found);
        },
        () => attempt(() => sets.flatMap(names)),
      );
    },
    mapAttrs: (f, set) => {
      const source = asAttrs(set);
      return new Attrs({
        find: (name) => {
          const found = source.get(name);
          if (found instanceof Unknown) return mismatch(found, 'a value');
          return found === undefined ? undefined : laterOnTwo(f, name, found);
        },
        list: () => source.names(),
        definitionOf: (name) => source.definitionOf(name),
      });
    },
  };
}
