import { isAlgorithm } from '../hash/encodings.ts';
import type { Attrs, Call, Expr } from '../language/syntax/ast.ts';
import { lastName, mentionsOf, nodesIn, type Syntax } from '../language/syntax/syntax.ts';
import { takesHash } from './fetchers.ts';

const ESCAPES = 'the set is not passed straight to a fetcher, so something may read it by this name';
const MAX_STEPS = 1000;

/** The set under study, lying `depth` attributes deep in the value of `node`. */
interface Place {
  node: Expr;
  depth: number;
}

function isHashName(name: string): boolean {
  return name === 'hash' || isAlgorithm(name);
}

function nameGivenTo(value: Expr, parent: Expr | undefined): string | undefined {
  if (parent?.kind !== 'attrs' && parent?.kind !== 'let') return undefined;
  return [...parent.bindings].find(([, binding]) => binding.value === value)?.[0];
}

/** Where the set goes from `node` by way of `parent`, or why that cannot be followed. */
function step({ node, depth }: Place, parent: Expr): Place[] | string {
  const onward = [{ node: parent, depth }];
  switch (parent.kind) {
    case 'if':
    case 'assert':
      return node === parent.condition ? ESCAPES : onward;
    case 'with':
      return node === parent.body ? onward : ESCAPES;
    case 'let': {
      const name = nameGivenTo(node, parent);
      return name === undefined ? onward : mentionsOf(name, parent).map((mention) => ({ node: mention, depth }));
    }
    case 'attrs':
      return parent.recursive ? ESCAPES : [{ node: parent, depth: depth + 1 }];
    case 'select':
    case 'has': {
      if (node !== parent.target) return onward;
      const field = parent.path[depth];
      if (field === undefined)
        return parent.kind === 'has' ? [] : [{ node: parent, depth: depth - parent.path.length }];
      return typeof field === 'string' && !isHashName(field) ? [] : 'it is read by name elsewhere in the file';
    }
    default:
      return ESCAPES;
  }
}

/** A fetcher's result may be read or overridden by the old name: `src.sha256`, `src.override { sha256 = …; }`. */
function isReopened(call: Call, attribute: string, syntax: Syntax): boolean {
  const [parent] = syntax.parentsOf(call);
  const name = nameGivenTo(call, parent);
  return syntax.nodes().some((node) => {
    if (node.kind === 'call' && /^override(?:Attrs)?$/.test(lastName(node.callee) ?? '')) {
      const arguments_ = node.argument.kind === 'lambda' ? node.argument.body : node.argument;
      return nodesIn(arguments_).some(
        (each) => each.kind === 'attrs' && each.bindings.has(attribute) && !isFetched(each, syntax),
      );
    }
    if (node.kind !== 'select' || !node.path.includes(attribute)) return false;
    return node.target === call || (name !== undefined && [lastName(node.target), ...node.path].includes(name));
  });
}

function isFetched(set: Attrs, syntax: Syntax): boolean {
  const [parent] = syntax.parentsOf(set);
  return parent?.kind === 'call' && takesHash(parent.callee, syntax);
}

function obstacleAtCall(call: Call, { node, depth }: Place, attribute: string, syntax: Syntax): string | undefined {
  if (node !== call.argument || depth > 0) return ESCAPES;
  if (!takesHash(call.callee, syntax))
    return `${lastName(call.callee) ?? 'the function'} is not known to take hash here`;
  return isReopened(call, attribute, syntax) ? `the file reads or overrides a fetcher's ${attribute}` : undefined;
}

/** Follows the set through names, branches and tables. Every way must end at a fetcher that takes `hash`. */
function obstacleOnTheWay(set: Attrs, attribute: string, syntax: Syntax): string | undefined {
  const places: Place[] = [{ node: set, depth: 0 }];
  for (const place of places) {
    const parents = syntax.parentsOf(place.node);
    if (parents.length === 0 || places.length > MAX_STEPS) return ESCAPES;
    for (const parent of parents) {
      const next = parent.kind === 'call' ? obstacleAtCall(parent, place, attribute, syntax) : step(place, parent);
      if (typeof next === 'string') return next;
      places.push(...(next ?? []));
    }
  }
  return undefined;
}

/** Why renaming `attribute` of `set` to `hash` might break evaluation, if it might. */
export function obstacleTo(set: Attrs, attribute: string, syntax: Syntax): string | undefined {
  const rival = [...set.bindings.keys()].find(
    (name) => name !== attribute && (isHashName(name) || name === 'outputHash'),
  );
  if (rival) return `the set also has ${rival}`;
  if (set.dynamic.length > 0) return 'the set has attributes with computed names';
  const captured = set.recursive && [attribute, 'hash'].find((name) => mentionsOf(name, set).length > 0);
  return captured ? `the rec set refers to ${captured}` : obstacleOnTheWay(set, attribute, syntax);
}
