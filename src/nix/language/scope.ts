import { memo } from '../../support/memo.ts';
import { lookUp } from './attrs.ts';
import type * as ast from './syntax/ast.ts';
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
import { spend } from './work.ts';

export interface Evaluate {
  evaluate(node: ast.Expr, scope: Scope): Value;
  delay(node: ast.Expr, scope: Scope): Lazy;
  /** A selection whose target has been evaluated. */
  select(target: Value, node: ast.Select, scope: Scope): Value;
}

export interface Scope {
  readonly parent: Scope | undefined;
  /** The file whose text this scope is part of. */
  readonly file: string;
  /** A name bound by `let`, `rec` or a function. Looking one up evaluates nothing. */
  bound(name: string): Lazy | undefined;
}

export class WithScope implements Scope {
  readonly parent: Scope;
  readonly file: string;
  readonly opened: Lazy;

  constructor(parent: Scope, opened: Lazy) {
    this.parent = parent;
    this.file = parent.file;
    this.opened = opened;
  }

  bound(): undefined {
    return undefined;
  }
}

/** The bindings of a `let` or a set: a scope for them if they are recursive, and the source of the set. */
export class BindingScope implements Scope, AttrSource {
  readonly parent: Scope;
  readonly file: string;
  readonly set: Attrs;
  private readonly interpreter: Evaluate;
  private readonly bindings: ast.Bindings;
  private readonly recursive: boolean;
  /** By offset, so that the names of one `inherit (call) a b` share its result. */
  private calls: Map<number, Lazy> | undefined;

  constructor(interpreter: Evaluate, bindings: ast.Bindings, parent: Scope, recursive: boolean) {
    this.parent = parent;
    this.file = parent.file;
    this.set = new Attrs(this, false);
    this.interpreter = interpreter;
    this.bindings = bindings;
    this.recursive = recursive;
  }

  bound(name: string): Lazy | undefined {
    return this.set.get(name);
  }

  find(name: string): Lazy | undefined {
    const binding = this.bindings.get(name);
    if (!binding) return undefined;
    const { value } = binding;
    const scope = this.recursive && !binding.inherited ? this : this.parent;
    const isFromCall = value.kind === 'select' && value.target.kind === 'call';
    return isFromCall ? this.fromCall(value, scope) : this.interpreter.delay(value, scope);
  }

  private fromCall(value: ast.Select, scope: Scope): Thunk {
    this.calls ??= new Map();
    const target = memo(this.calls, value.target.start, () => this.interpreter.delay(value.target, scope));
    return new Thunk(() => this.interpreter.select(force(target), value, scope));
  }

  list(): Iterable<string> {
    return this.bindings.keys();
  }

  definitionOf(name: string): Definition | undefined {
    const binding = this.bindings.get(name);
    return binding && { file: this.file.replace(/^\/changed\//, ''), binding };
  }
}

/** Inside `name: …`, or with no name a whole file. A fifth class of scope would make V8 look up each use of any. */
export class ParameterScope implements Scope {
  readonly parent: Scope | undefined;
  readonly file: string;
  private readonly name: string | undefined;
  private readonly argument: Lazy;

  constructor(parent: Scope | undefined, file: string, name: string | undefined, argument: Lazy) {
    this.parent = parent;
    this.file = file;
    this.name = name;
    this.argument = argument;
  }

  bound(name: string): Lazy | undefined {
    return name === this.name ? this.argument : undefined;
  }
}

/** Inside `{ a, b ? c }: …`. */
export class FormalScope implements Scope {
  readonly parent: Scope;
  readonly file: string;
  private readonly interpreter: Evaluate;
  private readonly lambda: ast.Lambda;
  private readonly argument: Lazy;
  private readonly parameters: Thunk[] = [];

  constructor(interpreter: Evaluate, parent: Scope, lambda: ast.Lambda, argument: Lazy) {
    this.parent = parent;
    this.file = parent.file;
    this.interpreter = interpreter;
    this.lambda = lambda;
    this.argument = argument;
  }

  bound(name: string): Lazy | undefined {
    if (name === this.lambda.name) return this.argument;
    const formals = this.lambda.formals as ast.Formal[];
    const index = indexOfFormal(formals, name);
    if (index < 0) return undefined;
    this.parameters[index] ??= Thunk.of(FormalScope.parameterIn, this, formals[index] as ast.Formal);
    return this.parameters[index];
  }

  private static parameterIn(scope: FormalScope, { name, fallback }: ast.Formal): Value {
    const given = force(scope.argument);
    if (!(given instanceof Attrs)) return mismatch(given, 'a set');
    const found = given.get(name);
    if (found !== undefined) return force(found);
    if (fallback) return scope.interpreter.evaluate(fallback, scope);
    return new Unknown(`nothing supplies '${name}' to ${scope.file}`);
  }
}

export function indexOfFormal(formals: readonly ast.Formal[], name: string): number {
  spend(formals.length >> 1);
  for (let index = 0; index < formals.length; index++) if ((formals[index] as ast.Formal).name === name) return index;
  return -1;
}

/** In place of a number of hops. */
const GLOBAL = -1;
const OPENED = -2;

export type Globals = (name: string) => Lazy | undefined;

function outwards(start: Scope, hops: number): Scope {
  let scope = start;
  spend(hops);
  for (let hop = 0; hop < hops; hop++) scope = scope.parent as Scope;
  return scope;
}

/** Any binding, however far out, wins over any `with`. Which one that is depends on the text alone, so it is noted. */
export function resolve(start: Scope, name: string, variable: ast.Resolved, globals: Globals): Lazy | undefined {
  const { hops } = variable;
  if (hops === undefined) return resolveFirst(start, name, variable, globals);
  if (hops >= 0) return outwards(start, hops).bound(name);
  return hops === GLOBAL ? globals(name) : opened(start, name);
}

function resolveFirst(start: Scope, name: string, variable: ast.Resolved, globals: Globals): Lazy | undefined {
  for (let hop = 0, scope: Scope | undefined = start; scope; hop++, scope = scope.parent) {
    spend(1);
    const found = scope.bound(name);
    if (found === undefined) continue;
    variable.hops = hop;
    return found;
  }
  const global = globals(name);
  variable.hops = global === undefined ? OPENED : GLOBAL;
  return global === undefined ? opened(start, name) : global;
}

function opened(start: Scope, name: string): Lazy | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    spend(1);
    const found = scope instanceof WithScope ? lookUp(scope.opened, name) : undefined;
    if (found !== undefined) return found;
  }
  return undefined;
}

/** A variable that is known to be a function's argument needs no thunk of its own. */
export function argumentAs(start: Scope, { name, hops = GLOBAL }: ast.Var): Lazy | undefined {
  const scope = hops < 0 ? undefined : outwards(start, hops);
  const found = scope instanceof BindingScope ? undefined : scope?.bound(name);
  return found instanceof Unknown ? undefined : found;
}
