import { posix } from 'node:path';
import { spend } from './budget.ts';
import { apply, either, lookUp, negation, operate, pathOf } from './operations.ts';
import type { Expr, LambdaExpr, Part, SetExpr } from './syntax.ts';
import { Attrs, Func, force, type Lazy, later, mismatch, Unknown, type Value } from './values.ts';

/** The outside of a file. */
export interface Context {
  file: string;
  global(name: string): Lazy | undefined;
  /** May recognise an attribute of an unknown set by its name alone. */
  recognise(name: string): Value | undefined;
}

interface Scope {
  context: Context;
  parent?: Scope;
  variables?: Attrs;
  /** The subject of a `with`. */
  opened?: Lazy;
}

function defer(expr: Expr, scope: Scope): Lazy {
  return later(() => run(expr, scope));
}

function nest(parent: Scope, variables: Attrs): Scope {
  return { context: parent.context, parent, variables };
}

function member(subject: Value, name: string, { context }: Scope): Lazy | undefined {
  const found = lookUp(subject, name);
  return found instanceof Unknown ? (context.recognise(name) ?? found) : found;
}

/** A `with` never hides a name that is bound in any other way. */
function variable(name: string, innermost: Scope): Value {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const found = scope.variables?.get(name);
    if (found !== undefined) return force(found);
  }
  const global = innermost.context.global(name);
  if (global !== undefined) return force(global);
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    const found = scope.opened === undefined ? undefined : member(force(scope.opened), name, scope);
    if (found !== undefined) return force(found);
  }
  return new Unknown(`'${name}' is not defined in ${innermost.context.file}`);
}

function text(parts: readonly Part[], scope: Scope): string | Unknown {
  let result = '';
  for (const part of parts) {
    const value = typeof part === 'string' ? part : run(part, scope);
    if (typeof value !== 'string') return mismatch(value, 'a string');
    spend(value.length);
    result += value;
  }
  return result;
}

/** The bindings with fixed names, and the scope that their values see. */
function bind(set: SetExpr, outer: Scope): [Attrs, Scope] {
  const attrs = new Attrs(
    (name) => {
      const binding = set.bindings.get(name);
      return binding && defer(binding.value, binding.inherited ? outer : inner);
    },
    () => set.bindings.keys(),
  );
  const inner: Scope = set.recursive ? nest(outer, attrs) : outer;
  return [attrs, inner];
}

function attributeSet(set: SetExpr, outer: Scope): Attrs {
  const [fixed, scope] = bind(set, outer);
  if (set.dynamic.length === 0) return fixed;
  const computed = new Map<string, Lazy>();
  let doubt: Unknown | undefined;
  for (const binding of set.dynamic) {
    const name = run(binding.name, scope);
    if (typeof name === 'string') computed.set(name, defer(binding.value, scope));
    else if (name !== null) doubt = mismatch(name, 'a string');
  }
  return new Attrs(
    (name) => fixed.get(name) ?? computed.get(name) ?? doubt,
    () => doubt ?? [...set.bindings.keys(), ...computed.keys()],
  );
}

function closure({ name: whole, formals, body }: LambdaExpr, outer: Scope): Func {
  return new Func((argument) => {
    function formal(name: string): Value {
      const given = member(force(argument), name, scope);
      if (given !== undefined) return force(given);
      const fallback = formals?.get(name);
      return fallback ? run(fallback, scope) : new Unknown(`'${name}' comes from outside ${outer.context.file}`);
    }
    const variables = new Attrs(
      (name) => (name === whole ? argument : formals?.has(name) ? later(() => formal(name)) : undefined),
      () => [],
    );
    const scope: Scope = nest(outer, variables);
    return run(body, scope);
  }, formals);
}

/** Follows an attribute path, leaving the last step unevaluated. */
function follow(subject: Expr, path: readonly Part[], scope: Scope): Lazy | undefined {
  let found: Lazy | undefined = run(subject, scope);
  for (const step of path) {
    const name = text([step], scope);
    if (name instanceof Unknown) return name;
    found = member(force(found), name, scope);
    if (found === undefined) return undefined;
  }
  return found;
}

function branch(condition: Value, yes: () => Value, no: () => Value): Value {
  if (typeof condition === 'boolean') return condition ? yes() : no();
  return either(mismatch(condition, 'a Boolean'), yes(), no());
}

function binary(operator: string, left: Expr, right: Expr, scope: Scope): Value {
  if (operator === '|>') return apply(run(right, scope), defer(left, scope));
  if (operator === '<|') return apply(run(left, scope), defer(right, scope));
  const first = run(left, scope);
  if (operator !== '&&' && operator !== '||' && operator !== '->') return operate(operator, first, run(right, scope));
  return branch(
    operator === '||' ? negation(first) : first,
    () => run(right, scope),
    () => operator !== '&&',
  );
}

function run(expr: Expr, scope: Scope): Value {
  spend();
  switch (expr.kind) {
    case 'integer':
      return Number.isSafeInteger(expr.value) ? expr.value : new Unknown('a number is not a small integer');
    case 'float':
      return new Unknown('a number is not a small integer');
    case 'search':
      return new Unknown(`<${expr.name}> is outside the repository`);
    case 'string':
      return text(expr.parts, scope);
    case 'path': {
      const path = text(expr.parts, scope);
      if (path instanceof Unknown) return path;
      if (/^[/~]/.test(path)) return new Unknown(`${path} is outside the repository`);
      return pathOf(`${posix.dirname(scope.context.file)}/${path}`);
    }
    case 'variable':
      return variable(expr.name, scope);
    case 'list':
      spend(expr.items.length * 16);
      return expr.items.map((item) => defer(item, scope));
    case 'set':
      return attributeSet(expr, scope);
    case 'lambda':
      return closure(expr, scope);
    case 'let':
      return run(expr.body, bind(expr.set, scope)[1]);
    case 'with':
      return run(expr.body, { context: scope.context, parent: scope, opened: defer(expr.subject, scope) });
    case 'assert':
      // An assertion decides whether there is a value, never which.
      return run(expr.body, scope);
    case 'if':
      return branch(
        run(expr.condition, scope),
        () => run(expr.yes, scope),
        () => run(expr.no, scope),
      );
    case 'select': {
      const found = follow(expr.subject, expr.path, scope);
      if (found !== undefined) return force(found);
      if (expr.fallback) return run(expr.fallback, scope);
      const path = expr.path.map((step) => (typeof step === 'string' ? step : '…')).join('.');
      return new Unknown(`the attribute '${path}' is missing in ${scope.context.file}`);
    }
    case 'has': {
      const found = follow(expr.subject, expr.path, scope);
      return found instanceof Unknown ? found.opaque() : found !== undefined;
    }
    case 'apply':
      return apply(run(expr.callee, scope), defer(expr.argument, scope));
    case 'not':
      return negation(run(expr.operand, scope));
    case 'negate':
      return operate('-', 0, run(expr.operand, scope));
    case 'binary':
      return binary(expr.operator, expr.left, expr.right, scope);
  }
}

export function evaluate(expr: Expr, context: Context): Value {
  return run(expr, { context });
}
