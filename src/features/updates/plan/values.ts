import { select } from '../../../nix/language/attrs.ts';
import { Attrs, type Lazy, Unknown, type Value } from '../../../nix/language/values.ts';

/** The value at an attribute path; null where it is absent. */
export function at(set: Lazy, ...path: [string, ...string[]]): Value {
  return path.reduce<Lazy>((found, name) => (found === null ? null : select(found, name, null)), set) as Value;
}

export function textAt(set: Lazy, ...path: [string, ...string[]]): string | undefined {
  const value = at(set, ...path);
  // A copy, because a slice of the source would keep the whole file in memory.
  return typeof value === 'string' ? Buffer.from(value).toString() : undefined;
}

export function knownNames(set: Value): readonly string[] | undefined {
  const names = set instanceof Attrs ? set.names() : undefined;
  return names instanceof Unknown ? undefined : names;
}
