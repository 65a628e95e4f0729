import { agree } from './agree.ts';
import { attrsOf, update } from './attrs.ts';
import type { Budget } from './budget.ts';
import { type Foresight, filteredSet } from './filtered-set.ts';
import { add, applyToTwo, call, coerce, concatLists, equal, integer, not, pathFrom } from './operators.ts';
import {
  argumentAs,
  BindingScope,
  FormalScope,
  type Globals,
  ParameterScope,
  resolve,
  type Scope,
  WithScope,
} from './scope.ts';
import type * as ast from './syntax/ast.ts';
import { hasOverrides, lastName } from './syntax/syntax.ts';
import { Attrs, Float, force, Lambda, type Lazy, mismatch, Thunk, Unknown, type Value } from './values.ts';
import { spendOnText } from './work.ts';

type Rule<Node> = (node: Node, scope: Scope) => Value;
type Call = (argument: Lazy, node: ast.Lambda, scope: Scope) => Value;
type Rules = { [Kind in Exclude<ast.Expr['kind'], 'var' | 'call' | 'select'>]: Rule<ast.Expr & { kind: Kind }> };

const ARITHMETIC = { '-': '__sub', '*': '__mul', '/': '__div' };

/**
 * Turns syntax into values. Unless `strict`, it skips work whose only effect could be to fail (assertions,
 * argument checks, the left side of `//`): the answer is then Nix's whenever Nix has one, from far fewer files.
 */
export class Interpreter implements Foresight {
  readonly budget: Budget;
  private readonly strict: boolean;
  private readonly globals: Globals;
  private readonly listToAttrs: Lazy | undefined;
  private readonly undecided: Set<ast.If> = new Set();

  constructor(budget: Budget, strict: boolean, globals: Globals) {
    this.budget = budget;
    this.strict = strict;
    this.globals = globals;
    this.listToAttrs = globals('__listToAttrs');
  }

  evaluate(node: ast.Expr, scope: Scope): Value {
    this.budget.enter();
    const { kind } = node;
    // These three are most of all evaluation, and are worth sparing the table.
    let value: Value;
    if (kind === 'var') value = this.variable(node, scope);
    else if (kind === 'call') value = this.call(node, scope);
    else if (kind === 'select') value = this.select(this.evaluate(node.target, scope), node, scope);
    else value = (this.rules[kind] as Rule<ast.Expr>)(node, scope);
    this.budget.leave();
    return value;
  }

  delay(node: ast.Expr, scope: Scope): Lazy {
    const { kind } = node;
    if (kind === 'string') return node.value;
    // These cost no more than a thunk, and cannot be unknown.
    if (kind === 'lambda') return this.lambda(node, scope);
    if (kind === 'attrs' && node.dynamic.length === 0 && !hasOverrides(node)) return this.attrs(node, scope);
    return (kind === 'var' ? argumentAs(scope, node) : undefined) ?? Thunk.of(this.evaluateLater, node, scope);
  }

  private readonly evaluateLater: Rule<ast.Expr> = (node, scope) => this.evaluate(node, scope);

  /** A table, since V8 compiles one large `switch` all over again each time that a case surprises it. */
  private readonly rules: Rules = {
    string: (node) => node.value,
    int: (node) => integer(node.value),
    float: (node) => new Float(node.value),
    template: (node, scope) => this.interpolate(node.parts, scope),
    path: (node, scope) => this.path(node, scope),
    searchPath: (node) => new Unknown(`<${node.value}> is outside the repository`),
    list: (node, scope) => {
      this.budget.spend(node.items.length);
      const items: Lazy[] = [];
      for (const item of node.items) items.push(this.delay(item, scope));
      return items;
    },
    attrs: (node, scope) =>
      hasOverrides(node) ? new Unknown(`__overrides in ${scope.file} needs real Nix`) : this.attrs(node, scope),
    let: (node, scope) => this.evaluate(node.body, new BindingScope(this, node.bindings, scope, true)),
    with: (node, scope) => this.evaluate(node.body, new WithScope(scope, this.delay(node.scope, scope))),
    assert: (node, scope) => {
      const holds = !this.strict || this.evaluate(node.condition, scope) === true;
      return holds ? this.evaluate(node.body, scope) : new Unknown(`an assertion in ${scope.file} may not hold`);
    },
    if: (node, scope) => this.choose(node, scope),
    lambda: (node, scope) => this.lambda(node, scope),
    has: (node, scope) => {
      const found = this.follow(this.evaluate(node.target, scope), node, scope);
      return found instanceof Unknown ? mismatch(found, 'a set') : found !== undefined;
    },
    unary: (node, scope) =>
      node.operator === '!'
        ? not(this.evaluate(node.operand, scope))
        : applyToTwo(this.operator('__sub', node, scope), 0, this.delay(node.operand, scope)),
    binary: (node, scope) => this.binary(node, scope),
  };

  private variable(node: ast.Var, scope: Scope): Value {
    const found = resolve(scope, node.name, node, this.globals);
    return found === undefined ? new Unknown(`undefined variable '${node.name}' in ${scope.file}`) : force(found);
  }

  private call({ callee, argument }: ast.Call, scope: Scope): Value {
    const f = this.evaluate(callee, scope);
    return (
      (f === this.listToAttrs ? this.filtered(f, argument, scope) : undefined) ?? call(f, this.delay(argument, scope))
    );
  }

  /** Undefined unless the list is `concatMap f items`. */
  private filtered(listToAttrs: Value, list: ast.Expr, scope: Scope): Value | undefined {
    if (this.strict || list.kind !== 'call' || list.callee.kind !== 'call') return undefined;
    const { callee: mapper, argument: f } = list.callee;
    // Any other form would cost as much again if it is not the builtin.
    const isName = lastName(mapper) === 'concatMap' && (mapper.kind !== 'select' || mapper.target.kind === 'var');
    if (!isName || this.evaluate(mapper, scope) !== this.globals('__concatMap')) return undefined;
    return filteredSet(this, listToAttrs, this.delay(f, scope), this.delay(list.argument, scope));
  }

  written(f: Lambda): [ast.Lambda, Scope] | undefined {
    return f.partsOf(this.callPlain);
  }

  private interpolate(parts: readonly (string | ast.Expr)[], scope: Scope): string | Unknown {
    let text = '';
    for (const part of parts) {
      const piece = typeof part === 'string' ? spendOnText(part) : coerce(this.budget, this.evaluate(part, scope));
      if (piece instanceof Unknown) return piece;
      this.budget.spend(2);
      text += piece;
    }
    return text;
  }

  private path(node: ast.Path, scope: Scope): Value {
    const text = this.interpolate(node.parts, scope);
    if (text instanceof Unknown) return text;
    if (/^[/~]/.test(text)) return new Unknown(`the path ${text} leaves the repository`);
    return pathFrom(scope.file, text);
  }

  private attrs(node: ast.Attrs, scope: Scope): Value {
    const bound = new BindingScope(this, node.bindings, scope, node.recursive);
    return node.dynamic.length === 0 ? bound.set : this.withDynamic(node, bound.set, node.recursive ? bound : scope);
  }

  private withDynamic(node: ast.Attrs, set: Attrs, inner: Scope): Value {
    const dynamic = new Thunk(() => {
      const entries = new Map<string, Lazy>();
      for (const binding of node.dynamic) {
        const name = this.evaluate(binding.name, inner);
        if (name === null) continue;
        if (typeof name !== 'string') return mismatch(name, 'an attribute name');
        if (entries.has(spendOnText(name)) || node.bindings.has(name))
          return new Unknown(`attribute '${name}' is defined twice`);
        entries.set(name, this.delay(binding.value, inner));
      }
      return attrsOf(entries);
    });
    return this.strict && dynamic.force() instanceof Unknown ? dynamic.force() : update(dynamic, set);
  }

  private choose(node: ast.If, scope: Scope): Value {
    const condition = this.evaluate(node.condition, scope);
    if (typeof condition === 'boolean') return this.evaluate(condition ? node.consequent : node.alternative, scope);
    const doubt = mismatch(condition, 'a Boolean');
    if (this.strict || !(condition instanceof Unknown)) return doubt;
    // Following both branches of a recursion would never end; its branches do not agree on anything useful either.
    if (this.undecided.has(node)) return doubt;
    this.undecided.add(node);
    try {
      const first = this.evaluate(node.consequent, scope);
      return agree(first, this.evaluate(node.alternative, scope), doubt);
    } finally {
      this.undecided.delete(node);
    }
  }

  private lambda(node: ast.Lambda, scope: Scope): Lambda {
    return Lambda.of(node.formals ? this.callPattern : this.callPlain, node, scope, node.formals);
  }

  private readonly callPlain: Call = (argument, node, scope) =>
    this.evaluate(node.body, new ParameterScope(scope, scope.file, node.name, argument));

  private readonly callPattern: Call = (argument, node, scope) => {
    const problem = this.strict ? argumentProblem(node, node.formals as ast.Formal[], force(argument)) : undefined;
    return problem ?? this.evaluate(node.body, new FormalScope(this, scope, node, argument));
  };

  /** What an attribute path leads to, in the manner of `Attrs.get`. */
  private follow(target: Value, node: ast.Select | ast.Has, scope: Scope): Lazy | undefined {
    let found: Lazy | undefined = target;
    for (const step of node.path) {
      const set: Value = force(found);
      if (set instanceof Unknown) return mismatch(set, 'a set');
      const name = typeof step === 'string' ? step : this.evaluate(step, scope);
      if (typeof name !== 'string') return mismatch(name, 'an attribute name');
      found = set instanceof Attrs ? set.get(name) : undefined;
      if (found === undefined) return undefined;
    }
    return found;
  }

  select(target: Value, node: ast.Select, scope: Scope): Value {
    const found = this.follow(target, node, scope);
    if (found !== undefined) return force(found);
    if (node.fallback) return this.evaluate(node.fallback, scope);
    const path = node.path.map((step) => (typeof step === 'string' ? step : '${…}')).join('.');
    return new Unknown(`attribute '${path}' is missing in ${scope.file}`);
  }

  /** `decisive` is the value of either side that settles the result: true for `||`, false for `&&`. */
  private logic(left: Value, decisive: boolean, node: ast.Binary, scope: Scope): Value {
    if (left === decisive) return decisive;
    if (left !== !decisive && (this.strict || !(left instanceof Unknown))) return mismatch(left, 'a Boolean');
    const right = this.evaluate(node.right, scope);
    if (right === decisive) return decisive;
    if (typeof right !== 'boolean') return mismatch(right, 'a Boolean');
    return left === right ? right : mismatch(left, 'a Boolean');
  }

  private update(node: ast.Binary, scope: Scope): Value {
    const left = this.delay(node.left, scope);
    const right = this.delay(node.right, scope);
    const wrong = this.strict ? [left, right].map(force).find((side) => !(side instanceof Attrs)) : undefined;
    return wrong === undefined ? update(left, right) : mismatch(wrong, 'a set');
  }

  private binary(node: ast.Binary, scope: Scope): Value {
    const { operator } = node;
    switch (operator) {
      case '//':
        return this.update(node, scope);
      case '&&':
      case '||':
        return this.logic(this.evaluate(node.left, scope), operator === '||', node, scope);
      case '->':
        return this.logic(not(this.evaluate(node.left, scope)), true, node, scope);
      case '++':
        return concatLists(this.budget, [this.evaluate(node.left, scope), this.evaluate(node.right, scope)]);
      case '+':
        return add(this.budget, this.evaluate(node.left, scope), this.evaluate(node.right, scope));
      case '==':
      case '!=': {
        const same = equal(this.budget, this.evaluate(node.left, scope), this.evaluate(node.right, scope));
        return operator === '==' ? same : not(same);
      }
      case '<':
        return this.byName('__lessThan', node, node.left, node.right, scope);
      case '>':
        return this.byName('__lessThan', node, node.right, node.left, scope);
      case '<=':
        return not(this.byName('__lessThan', node, node.right, node.left, scope));
      case '>=':
        return not(this.byName('__lessThan', node, node.left, node.right, scope));
      default:
        return this.byName(ARITHMETIC[operator], node, node.left, node.right, scope);
    }
  }

  private byName(name: string, node: ast.Binary, first: ast.Expr, second: ast.Expr, scope: Scope): Value {
    return applyToTwo(this.operator(name, node, scope), this.delay(first, scope), this.delay(second, scope));
  }

  /** To Nix, `a - b` is `__sub a b`, with whatever `__sub` is in scope. */
  private operator(name: string, node: ast.Unary | ast.Binary, scope: Scope): Lazy {
    return resolve(scope, name, node, this.globals) as Lazy;
  }
}

function argumentProblem(node: ast.Lambda, formals: ast.Formal[], given: Value): Unknown | undefined {
  if (!(given instanceof Attrs)) return mismatch(given, 'a set');
  const missing = formals.find(({ name, fallback }) => !fallback && given.get(name) === undefined);
  if (missing) return new Unknown(`a function is called without its argument '${missing.name}'`);
  const names = node.ellipsis ? [] : given.names();
  if (names instanceof Unknown) return names;
  const extra = names.find((name) => !formals.some((formal) => formal.name === name));
  return extra === undefined ? undefined : new Unknown(`a function is called with the unexpected argument '${extra}'`);
}
