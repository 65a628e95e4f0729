import {
  type AttrSource,
  Attrs,
  type Definition,
  force,
  type Lazy,
  mismatch,
  Thunk,
  Unknown,
  type Value,
} from './values.ts';
import { PRICE, spend } from './work.ts';

export function computedSet(find: AttrSource['find'], list: AttrSource['list']): Attrs {
  return new Attrs({ find, list });
}

export function attrsOf(entries: Iterable<readonly [string, Lazy]>): Attrs {
  const map = new Map(entries);
  spend(map.size * PRICE.entry);
  return new Attrs({ find: (name) => map.get(name), list: () => map.keys() }, false);
}

/** The fields of parsed data, each converted when it is needed. */
export function dataSet<Item>(fields: Record<string, Item>, convert: (item: Item) => Value): Attrs {
  const find = (name: string): Thunk | undefined =>
    Object.hasOwn(fields, name) ? Thunk.of(convert, fields[name] as Item, undefined) : undefined;
  return new Attrs({ find, list: () => Object.keys(fields) }, false);
}

export const EMPTY_SET = attrsOf([]);

/** `Attrs.get` on a value that may be unknown, or no set at all. */
export function lookUp(set: Lazy, name: string): Lazy | undefined {
  const value = force(set);
  return value instanceof Attrs ? value.get(name) : mismatch(value, 'a set');
}

export function namesOf(set: Lazy): readonly string[] | Unknown {
  const value = force(set);
  return value instanceof Attrs ? value.names() : mismatch(value, 'a set');
}

/** Where `set.name` is written, followed through `//`, `removeAttrs` and the modelled builders. */
export function definitionOf(set: Lazy, name: string): Definition | undefined {
  const value = force(set);
  return value instanceof Attrs ? value.definitionOf(name) : undefined;
}

/** `set.name or fallback`. */
export function select(set: Lazy, name: string, fallback?: Value): Value {
  const found = lookUp(set, name);
  if (found !== undefined) return force(found);
  return fallback === undefined ? new Unknown(`attribute '${name}' is missing`) : fallback;
}

/** The names of `left // right`. */
export function namesOfBoth(left: Lazy, right: Lazy): string[] | Unknown {
  const [first, second] = [namesOf(left), namesOf(right)];
  if (first instanceof Unknown) return first;
  return second instanceof Unknown ? second : [...first, ...second];
}

const LONG_CHAIN = 16;
const LONGEST_CHAIN = 100_000;

class Update implements AttrSource {
  private readonly left: Lazy;
  private readonly right: Lazy;
  /** For a long chain, once its names are known: the set that supplies each. */
  private suppliers: Map<string, Lazy> | undefined;

  constructor(left: Lazy, right: Lazy) {
    this.left = left;
    this.right = right;
  }

  find(name: string): Lazy | undefined {
    if (this.suppliers) return lookUp(this.suppliers.get(name) ?? EMPTY_SET, name);
    const found = lookUp(this.right, name);
    return found === undefined ? lookUp(this.left, name) : found;
  }

  /** A fold makes a chain of thousands, and to list each link of it would take the square of that. */
  list(): Iterable<string> | Unknown {
    const parts = [this.right];
    let left = force(this.left);
    for (; left instanceof Attrs && left.source instanceof Update; left = force(left.source.left)) {
      if (parts.length > LONGEST_CHAIN) return new Unknown('a set is updated without end');
      parts.push(left.source.right);
    }
    const suppliers = new Map<string, Lazy>();
    for (const part of [left, ...parts.reverse()]) {
      const names = namesOf(part);
      if (names instanceof Unknown) return names;
      spend(names.length * PRICE.entry);
      for (const name of names) suppliers.set(name, part);
    }
    if (parts.length > LONG_CHAIN) this.suppliers = suppliers;
    return suppliers.keys();
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(lookUp(this.right, name) === undefined ? this.left : this.right, name);
  }
}

/** `left // right`. The left side is evaluated only for a name that the right side lacks. */
export function update(left: Lazy, right: Lazy): Attrs {
  return new Attrs(new Update(left, right));
}

/** A set of one attribute. */
export function singleton(name: string, value: Lazy): Attrs {
  return new Attrs({ find: (asked) => (asked === name ? value : undefined), list: () => [name] }, false);
}

export function filterNames(set: Lazy, keep: (name: string) => boolean): Attrs {
  return new Attrs({
    find: (name) => (keep(name) ? lookUp(set, name) : undefined),
    list: () => {
      const names = namesOf(set);
      return names instanceof Unknown ? names : names.filter(keep);
    },
    definitionOf: (name) => (keep(name) ? definitionOf(set, name) : undefined),
  });
}

/** A set that can be asked for a name, but not for all its names. */
export function openSet(members: string, get: (name: string) => Lazy | undefined): Attrs {
  return computedSet(get, () => new Unknown(`the names of all ${members} are not listed`));
}

export function recordOf(fields: Record<string, Lazy>): Attrs {
  return attrsOf(Object.entries(fields));
}
