// The classes that read Nix have `private` members, not `#` ones, which V8 is slow with until it has optimised them.
import { sortByBytes } from './byte-order.ts';
import type { Binding, Formal } from './syntax/ast.ts';
import { GLANCE_STEPS, PRICE, spend, spendOnText } from './work.ts';

const LONGEST_REASON = 1000;

/** What cannot be known from source text, errors included. It flows through evaluation like any other value. */
export class Unknown {
  readonly reason: string;

  constructor(reason: string) {
    spendOnText(reason);
    this.reason = reason.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON)}…` : reason;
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

type Run = (argument: Lazy, first: unknown, second: unknown) => Value;

export class Lambda {
  /** Its `{ … }:` pattern, if it has one. */
  readonly formals: readonly Formal[] | undefined;
  private readonly run: Run;
  private first: unknown;
  private second: unknown;

  constructor(run: (argument: Lazy) => Value, formals?: readonly Formal[]) {
    spend(PRICE.value);
    this.run = run;
    this.formals = formals;
  }

  /** As `Thunk.of`. */
  static of<First, Second>(
    run: (argument: Lazy, first: First, second: Second) => Value,
    first: First,
    second: Second,
    formals?: readonly Formal[],
  ): Lambda {
    const lambda = new Lambda(run as () => Value, formals);
    lambda.first = first;
    lambda.second = second;
    return lambda;
  }

  /** What `Lambda.of` was given beside this `run`, if it made the function so. */
  partsOf<First, Second>(run: (argument: Lazy, first: First, second: Second) => Value): [First, Second] | undefined {
    return run === this.run ? [this.first as First, this.second as Second] : undefined;
  }

  call(argument: Lazy): Value {
    return this.run(argument, this.first, this.second);
  }
}

/** The statement that defines an attribute. */
export interface Definition {
  file: string;
  binding: Binding;
}

/** A place in the source. Its text depends on where the tree is stored, but its statement is known. */
export class Position extends Unknown {
  readonly definition: Definition;

  constructor(definition: Definition) {
    super('a position needs real Nix');
    this.definition = definition;
  }
}

/** Where a set's attributes come from. `Attrs` remembers what it finds. */
export interface AttrSource {
  find(name: string): Lazy | undefined;
  list(): Iterable<string> | Unknown;
  definitionOf?(name: string): Definition | undefined;
}

const MISSING: unique symbol = Symbol('missing');

const passing: { name: string | undefined } = { name: undefined };

/** `set.get(name)`, but no set on the way keeps what is found. */
export function getInPassing(set: Attrs, name: string): Lazy | undefined {
  passing.name = name;
  try {
    return set.get(name);
  } finally {
    passing.name = undefined;
  }
}

/** An attribute set that works out only the names it is asked for. */
export class Attrs {
  readonly source: AttrSource;
  private readonly keepsMisses: boolean;
  /** Most sets are asked for three names at most, and a map for each would be most of what evaluation allocates. */
  private firstName: string | undefined;
  private first: Lazy | undefined;
  private secondName: string | undefined;
  private second: Lazy | undefined;
  private thirdName: string | undefined;
  private third: Lazy | undefined;
  private found: Map<string, Lazy | typeof MISSING> | undefined;
  private sorted: readonly string[] | Unknown | undefined;

  /** Leave `keepsMisses` on if the source asks other sets: asking them again could take exponential time. */
  constructor(source: AttrSource, keepsMisses: boolean = true) {
    spend(PRICE.value);
    this.source = source;
    this.keepsMisses = keepsMisses;
  }

  /** `undefined` is certain absence. A bare `Unknown`, outside a thunk, means even its presence is unknown. */
  get(name: string): Lazy | undefined {
    spend(1 + (name.length >> 3));
    if (this.firstName !== undefined) {
      if (name === this.firstName) return this.first;
      if (name === this.secondName) return this.second;
      if (name === this.thirdName) return this.third;
      const cached = this.found?.get(name);
      if (cached !== undefined) return cached === MISSING ? undefined : cached;
    }
    const value = this.source.find(name);
    if (value === undefined ? this.keepsMisses : name !== passing.name) this.keep(name, value);
    return value;
  }

  private keep(name: string, value: Lazy | undefined): void {
    if (this.firstName === undefined) {
      this.firstName = name;
      this.first = value;
    } else if (this.secondName === undefined) {
      this.secondName = name;
      this.second = value;
    } else if (this.thirdName === undefined) {
      this.thirdName = name;
      this.third = value;
    } else {
      spend(PRICE.entry);
      this.found ??= new Map();
      this.found.set(name, value === undefined ? MISSING : value);
    }
  }

  names(): readonly string[] | Unknown {
    if (!this.sorted) {
      const names = this.source.list();
      this.sorted = names instanceof Unknown ? names : sortedOnce(names);
    }
    return this.sorted;
  }

  definitionOf(name: string): Definition | undefined {
    return this.source.definitionOf?.(name);
  }
}

function sortedOnce(names: Iterable<string>): string[] {
  const distinct = new Set<string>();
  for (const name of names) {
    spend(PRICE.value + (name.length >> 1));
    distinct.add(name);
  }
  return sortByBytes([...distinct]);
}

type Compute = (first: unknown, second: unknown) => Value;

export class Thunk {
  private compute: Compute | undefined;
  private first: unknown;
  /** Once it is forced, the value. */
  private second: unknown;

  constructor(compute: () => Value) {
    spend(PRICE.value);
    this.compute = compute;
  }

  /** For a call, without the closure that would be three times the thunk's size. */
  static of<First, Second>(compute: (first: First, second: Second) => Value, first: First, second: Second): Thunk {
    const thunk = new Thunk(compute as () => Value);
    thunk.first = first;
    thunk.second = second;
    return thunk;
  }

  force(): Value {
    const { compute, second } = this;
    if (!compute) {
      // This ends a glance, which may have led here ahead of its time. The thunks on the way then keep nothing.
      if (second === CYCLE) spend(GLANCE_STEPS);
      return second as Value;
    }
    this.compute = undefined;
    this.second = CYCLE;
    try {
      this.second = compute(this.first, second);
    } catch (error) {
      // A file that is not fetched yet, or a spent budget, says nothing about the value: allow another try.
      this.compute = compute;
      this.second = second;
      throw error;
    }
    this.first = undefined;
    return this.second as Value;
  }
}

export type Value = null | boolean | number | string | Float | Path | Lazy[] | Attrs | Lambda | Unknown;
export type Lazy = Value | Thunk;

const CYCLE = new Unknown('infinite recursion');

/** It costs a step, so that every walk over a list or a set is paid for. */
export function force(value: Lazy): Value {
  spend(1);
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
