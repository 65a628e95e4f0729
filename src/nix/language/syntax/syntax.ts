import { PRICE, spend } from '../work.ts';
import type { AttrName, Attrs, Binding, Expr } from './ast.ts';

function expressionsIn(parts: readonly (AttrName | undefined)[]): Expr[] {
  return parts.filter((part) => typeof part === 'object');
}

function valuesOf(bindings: ReadonlyMap<string, Binding>): Expr[] {
  return [...bindings.values()].map(({ value }) => value);
}

export function childrenOf(node: Expr): Expr[] {
  switch (node.kind) {
    case 'template':
    case 'path':
      return expressionsIn(node.parts);
    case 'list':
      return node.items;
    case 'attrs':
      return [...valuesOf(node.bindings), ...node.dynamic.flatMap(({ name, value }) => [name, value])];
    case 'let':
      return [...valuesOf(node.bindings), node.body];
    case 'with':
      return [node.scope, node.body];
    case 'assert':
      return [node.condition, node.body];
    case 'if':
      return [node.condition, node.consequent, node.alternative];
    case 'lambda':
      return expressionsIn([...(node.formals ?? []).map(({ fallback }) => fallback), node.body]);
    case 'call':
      return [node.callee, node.argument];
    case 'select':
      return expressionsIn([node.target, ...node.path, node.fallback]);
    case 'has':
      return expressionsIn([node.target, ...node.path]);
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    default:
      return [];
  }
}

/** A file's syntax tree, with the way up from each node. */
export class Syntax {
  /** The `e` of `inherit (e) a b` has a parent for each name. */
  private readonly parents: Map<Expr, Expr[]> = new Map();

  constructor(root: Expr) {
    this.parents.set(root, []);
    for (const node of this.parents.keys()) {
      for (const child of childrenOf(node)) this.parents.set(child, [...this.parentsOf(child), node]);
    }
  }

  nodes(): Expr[] {
    return [...this.parents.keys()];
  }

  parentsOf(node: Expr): readonly Expr[] {
    return this.parents.get(node) ?? [];
  }

  /** Innermost first. */
  *ancestorsOf(node: Expr): Generator<Expr> {
    for (let [parent] = this.parentsOf(node); parent; [parent] = this.parentsOf(parent)) yield parent;
  }
}

/** `root` and everything in it. */
export function nodesIn(root: Expr): Expr[] {
  const nodes = new Set([root]);
  for (const node of nodes) {
    spend(PRICE.value);
    for (const child of childrenOf(node)) nodes.add(child);
  }
  return [...nodes];
}

/** In a `rec` set, Nix lets the attributes of `__overrides` replace those that are written. */
export function hasOverrides({ recursive, bindings }: Attrs): boolean {
  return recursive && bindings.has('__overrides');
}

/** Variables called `name` within `root`, shadowed or not. */
export function mentionsOf(name: string, root: Expr): Expr[] {
  return nodesIn(root).filter((node) => node.kind === 'var' && node.name === name);
}

/** `fetchurl`, for both `fetchurl` and `pkgs.fetchurl`. */
export function lastName(node: Expr): string | undefined {
  const name = node.kind === 'var' ? node.name : node.kind === 'select' ? node.path.at(-1) : undefined;
  return typeof name === 'string' ? name : undefined;
}
