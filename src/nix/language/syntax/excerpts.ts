import { PRICE, spend } from '../work.ts';
import type { Attrs, Bindings, Expr, Lambda } from './ast.ts';
import { hasOverrides } from './syntax.ts';

/** Not a name that Nix source can use. */
const SCOPE = '(scope)';

type Wrap = (inner: Expr) => Expr;

function variable(name: string): Expr {
  return { kind: 'var', start: 0, end: 0, name };
}

/** A function as if it had been called with names from the scope. A lone argument is unknown, unless it is `lib`. */
function called(lambda: Lambda, body: Expr): Expr {
  const lib: Expr = { kind: 'select', start: 0, end: 0, target: variable(SCOPE), path: ['lib'], fallback: undefined };
  const lone = lambda.name === 'lib' ? lib : variable(`(${lambda.name})`);
  return {
    kind: 'call',
    start: 0,
    end: 0,
    callee: { ...lambda, body },
    argument: lambda.formals ? variable(SCOPE) : lone,
  };
}

function within(bindings: Bindings, wrap: Wrap): Wrap {
  return (body) => wrap({ kind: 'let', start: 0, end: 0, bindings, body });
}

function partsOf(node: Expr, wrap: Wrap): [Expr[], Wrap] {
  switch (node.kind) {
    case 'attrs':
      if (hasOverrides(node)) return [[], wrap];
      return [
        [...node.bindings.values(), ...node.dynamic].map(({ value }) => value),
        node.recursive ? within(node.bindings, wrap) : wrap,
      ];
    case 'let':
      return [[...[...node.bindings.values()].map(({ value }) => value), node.body], within(node.bindings, wrap)];
    case 'with':
      return [[node.body], (body) => wrap({ ...node, body })];
    case 'lambda':
      return [[node.body], (body) => wrap(called(node, body))];
    case 'assert':
      return [[node.body], wrap];
    case 'if':
      return [[node.consequent, node.alternative], wrap];
    case 'call':
      return [[node.callee, node.argument], wrap];
    case 'select':
      return [[node.target], wrap];
    case 'binary':
      return [[node.left, node.right], wrap];
    case 'list':
      return [node.items, wrap];
    default:
      return [[], wrap];
  }
}

/**
 * Cuts set literals out of a file with the scopes around them, so that each can be evaluated without whatever it is
 * passed to. An excerpt is a function of the names that enclosing functions ask for. Stops after `most` + 1.
 */
export function excerptsOf(root: Expr, isWanted: (set: Attrs) => boolean, most: number): Expr[] {
  const excerpts: Expr[] = [];
  const seen = new Set<Expr>();
  const outermost: Wrap = (body) => ({
    kind: 'lambda',
    start: 0,
    end: 0,
    name: SCOPE,
    formals: undefined,
    ellipsis: false,
    body,
  });
  const open: [Expr, Wrap][] = [[root, outermost]];
  for (const [node, wrap] of open) {
    if (excerpts.length > most) break;
    // The names of one `inherit (…)` share their source.
    if (seen.has(node)) continue;
    seen.add(node);
    if (node.kind === 'attrs' && isWanted(node)) excerpts.push(wrap(node));
    else {
      const [parts, inner] = partsOf(node, wrap);
      spend(parts.length * PRICE.value);
      for (const part of parts) open.push([part, inner]);
    }
  }
  return excerpts;
}
