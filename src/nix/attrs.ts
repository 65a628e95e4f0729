import { Attrs, force, type Lazy, mismatch, Unknown, type Value } from './values.ts';

export function attrsOf(entries: Iterable<readonly [string, Lazy]>): Attrs {
  const map = new Map(entries);
  return new Attrs(
    (name) => map.get(name),
    () => map.keys(),
  );
}

/** `Attrs.get` on a value that may be unknown, or no set at all. */
export function lookUp(set: Lazy, name: string): Lazy | undefined {
  const value = force(set);
  return value instanceof Attrs ? value.get(name) : mismatch(value, 'a set');
}

export function namesOf(set: Lazy): readonly string[] | Unknown {
  const value = force(set);
  return value instanceof Attrs ? value.names() : mismatch(value, 'a set');
}

/** `set.name or fallback`. */
export function select(set: Lazy, name: string, fallback?: Value): Value {
  const found = lookUp(set, name);
  if (found !== undefined) return force(found);
  return fallback === undefined ? new Unknown(`attribute '${name}' is missing`) : fallback;
}

/** `left // right`. The left side is evaluated only for a name that the right side lacks. */
export function update(left: Lazy, right: Lazy): Attrs {
  return new Attrs(
    (name) => {
      const found = lookUp(right, name);
      return found === undefined ? lookUp(left, name) : found;
    },
    () => {
      const [first, second] = [namesOf(left), namesOf(right)];
      if (first instanceof Unknown) return first;
      return second instanceof Unknown ? second : [...first, ...second];
    },
  );
}

export function filterNames(set: Lazy, keep: (name: string) => boolean): Attrs {
  return new Attrs(
    (name) => (keep(name) ? lookUp(set, name) : undefined),
    () => {
      const names = namesOf(set);
      return names instanceof Unknown ? names : names.filter(keep);
    },
  );
}
