import { computedSet } from './attrs.ts';
import { Attrs, force, type Lazy, PartialList, Thunk, Unknown, type Value } from './values.ts';

export function certainItems(value: Value): readonly Lazy[] {
  if (Array.isArray(value)) return value;
  return value instanceof PartialList ? value.items : [];
}

function agreeOnSets(one: Attrs, other: Attrs, doubt: Unknown): Attrs {
  return computedSet(
    (name) => {
      const [first, second] = [one.get(name), other.get(name)];
      if (first === second) return first;
      if (first === undefined || second === undefined) return doubt;
      if (first instanceof Unknown || second instanceof Unknown) return doubt;
      return new Thunk(() => agree(force(first), force(second), doubt));
    },
    () => doubt,
  );
}

/** What holds whichever of two values is the real one. */
export function agree(one: Value, other: Value, doubt: Unknown): Value {
  if (one === other) return one;
  if (one instanceof Attrs && other instanceof Attrs) return agreeOnSets(one, other, doubt);
  const [first, second] = [certainItems(one), certainItems(other)];
  if (Array.isArray(one) && Array.isArray(other) && first.length === second.length) {
    if (first.every((item, index) => force(item) === force(second[index] as Lazy))) return one;
  }
  if (first.length === 0 || second.length === 0) return doubt;
  const inSecond = new Set(second.map(force));
  return new PartialList(
    [...new Set(first.map(force))].filter((item) => inSecond.has(item)),
    doubt.reason,
  );
}
