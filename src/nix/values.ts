import { memo } from '../memo.ts';

/** What cannot be told without running Nix. Evaluation errors are unknowns too. */
export class Unknown {
  readonly reason: string;
  /** If this turns out to be a list, it holds at least these. */
  readonly items: readonly Lazy[];

  constructor(reason: string, items: readonly Lazy[] = []) {
    this.reason = reason;
    this.items = items;
  }

  /** The result of an operation on this value: just as unknown, and no longer holding its items. */
  opaque(): Unknown {
    return this.items.length === 0 ? this : new Unknown(this.reason);
  }
}

/** Relative to the root of the tree. */
export class Path {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export class Func {
  readonly call: (argument: Lazy) => Value;
  readonly formals: ReadonlyMap<string, unknown> | undefined;

  constructor(call: (argument: Lazy) => Value, formals?: ReadonlyMap<string, unknown>) {
    this.call = call;
    this.formals = formals;
  }
}

/** An attribute set that works out its members on demand. */
export class Attrs {
  readonly #find: (name: string) => Lazy | undefined;
  readonly #list: () => Iterable<string> | Unknown;
  readonly #found: Map<string, Lazy | undefined> = new Map();
  #names: string[] | Unknown | undefined;

  constructor(find: (name: string) => Lazy | undefined, list: () => Iterable<string> | Unknown) {
    this.#find = find;
    this.#list = list;
  }

  /** `undefined` means certainly absent; a bare `Unknown` means that it may or may not be there. */
  get(name: string): Lazy | undefined {
    return memo(this.#found, name, () => this.#find(name));
  }

  names(): string[] | Unknown {
    if (!this.#names) {
      const names = this.#list();
      this.#names = names instanceof Unknown ? names : [...new Set(names)].sort();
    }
    return this.#names;
  }
}

export class Thunk {
  #compute: (() => Value) | undefined;
  #value: Value = null;
  #running: boolean = false;

  constructor(compute: () => Value) {
    this.#compute = compute;
  }

  /** An exception, such as a file not fetched yet, leaves the thunk ready to run again. */
  force(): Value {
    if (!this.#compute) return this.#value;
    if (this.#running) return new Unknown('a value depends on itself');
    this.#running = true;
    try {
      this.#value = this.#compute();
      this.#compute = undefined;
      return this.#value;
    } finally {
      this.#running = false;
    }
  }
}

export type Value = null | boolean | number | string | Path | Lazy[] | Attrs | Func | Unknown;
export type Lazy = Value | Thunk;

export function force(lazy: Lazy): Value {
  return lazy instanceof Thunk ? lazy.force() : lazy;
}

export function later(compute: () => Value): Thunk {
  return new Thunk(compute);
}

export function attrsOf(members: Record<string, Lazy>): Attrs {
  return new Attrs(
    (name) => (Object.hasOwn(members, name) ? members[name] : undefined),
    () => Object.keys(members),
  );
}

/** The result of finding `value` where something else was needed. */
export function mismatch(value: Value, wanted: string): Unknown {
  return value instanceof Unknown ? value.opaque() : new Unknown(`expected ${wanted}`);
}

export function fromJson(json: unknown): Value {
  if (Array.isArray(json)) return json.map((item) => later(() => fromJson(item)));
  if (typeof json === 'number' && !Number.isSafeInteger(json)) return new Unknown('a number is not a small integer');
  if (json === null || typeof json !== 'object') return json as Value;
  return attrsOf(Object.fromEntries(Object.entries(json).map(([name, item]) => [name, later(() => fromJson(item))])));
}
