import type { Binding, Formal } from './ast.ts';

/** What cannot be known from source text, errors included. It flows through evaluation like any other value. */
export class Unknown {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** A list that certainly holds `items`, in no known order, and perhaps more. */
export class PartialList extends Unknown {
  readonly items: readonly Lazy[];

  constructor(items: readonly Lazy[], reason: string) {
    super(reason);
    this.items = items;
  }
}

/** Integers are plain numbers. */
export class Float {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** Normalised, and relative to the root of the tree, which is ''. `/name/…` is in another tree, mounted as `name`. */
export class Path {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }
}

export class Lambda {
  readonly call: (argument: Lazy) => Value;
  /** Its `{ … }:` pattern, if it has one. */
  readonly formals: readonly Formal[] | undefined;

  constructor(call: (argument: Lazy) => Value, formals?: readonly Formal[]) {
    this.call = call;
    this.formals = formals;
  }
}

/** The statement that defines an attribute. */
export interface Definition {
  file: string;
  binding: Binding;
}

/** Where a set's attributes come from. `Attrs` asks for each at most once. */
export interface AttrSource {
  find(name: string): Lazy | undefined;
  list(): Iterable<string> | Unknown;
  definitionOf?(name: string): Definition | undefined;
}

/** An attribute set that works out only the names it is asked for. */
export class Attrs {
  readonly #source: AttrSource;
  /** Most sets are asked for one or two names, and a map for each would be most of what evaluation allocates. */
  #firstName: string | undefined;
  #first: Lazy | undefined;
  #secondName: string | undefined;
  #second: Lazy | undefined;
  #found: Map<string, Lazy | undefined> | undefined;
  #names: readonly string[] | Unknown | undefined;

  constructor(source: AttrSource) {
    this.#source = source;
  }

  /** `undefined` is certain absence. A bare `Unknown`, outside a thunk, means even its presence is unknown. */
  get(name: string): Lazy | undefined {
    if (name === this.#firstName) return this.#first;
    if (name === this.#secondName) return this.#second;
    const cached = this.#found?.get(name);
    if (cached !== undefined || this.#found?.has(name)) return cached;
    const value = this.#source.find(name);
    if (this.#firstName === undefined) {
      this.#firstName = name;
      this.#first = value;
    } else if (this.#secondName === undefined) {
      this.#secondName = name;
      this.#second = value;
    } else {
      this.#found ??= new Map();
      this.#found.set(name, value);
    }
    return value;
  }

  names(): readonly string[] | Unknown {
    if (!this.#names) {
      const names = this.#source.list();
      this.#names = names instanceof Unknown ? names : [...new Set(names)].sort();
    }
    return this.#names;
  }

  definitionOf(name: string): Definition | undefined {
    return this.#source.definitionOf?.(name);
  }
}

export class Thunk {
  #compute: (() => Value) | undefined;
  #value: Value = null;

  constructor(compute: () => Value) {
    this.#compute = compute;
  }

  force(): Value {
    const compute = this.#compute;
    if (!compute) return this.#value;
    this.#compute = undefined;
    this.#value = CYCLE;
    try {
      this.#value = compute();
    } catch (error) {
      // A file that is not fetched yet, or a spent budget, says nothing about the value: allow another try.
      this.#compute = compute;
      throw error;
    }
    return this.#value;
  }
}

export type Value = null | boolean | number | string | Float | Path | Lazy[] | Attrs | Lambda | Unknown;
export type Lazy = Value | Thunk;

const CYCLE = new Unknown('infinite recursion');

export function force(value: Lazy): Value {
  return value instanceof Thunk ? value.force() : value;
}

export function typeOf(value: Exclude<Value, Unknown>): string {
  if (value === null) return 'null';
  if (typeof value === 'boolean') return 'bool';
  if (typeof value === 'number') return 'int';
  if (typeof value === 'string') return 'string';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Attrs) return 'set';
  if (value instanceof Float) return 'float';
  return value instanceof Path ? 'path' : 'lambda';
}

export function mismatch(value: Value, wanted: string): Unknown {
  if (!(value instanceof Unknown)) return new Unknown(`expected ${wanted} but found a value of type ${typeOf(value)}`);
  // Whatever is computed from a partial list is no longer that list.
  return value instanceof PartialList ? new Unknown(value.reason) : value;
}
