import type { FieldNode, SelectionSetNode } from 'graphql';
import { parse } from 'graphql/language/parser.js';
import { type GraphqlFault, mayPass } from './errors.ts';
import { OPTIONAL_MARK } from './optional.ts';

// Sorts the faults of a GraphQL reply by whether the field that each is about was marked `optional`.

export interface AskedField {
  /** Its keys in the reply, from the root, joined by dots. */
  path: string;
  /** How many of those keys lead to the outermost optional field on the way. Undefined for a field that is needed. */
  optionalAt: number | undefined;
  node: FieldNode;
}

export function fieldsOf(query: string): AskedField[] {
  const { definitions } = parse(query);
  const fragments = new Map(
    definitions.flatMap((each) => (each.kind === 'FragmentDefinition' ? [[each.name.value, each.selectionSet]] : [])),
  );
  function below(set: SelectionSetNode | undefined, above: string[], optionalAbove?: number): AskedField[] {
    return (set?.selections ?? []).flatMap((node) => {
      if (node.kind === 'FragmentSpread') return below(fragments.get(node.name.value), above, optionalAbove);
      if (node.kind === 'InlineFragment') return below(node.selectionSet, above, optionalAbove);
      const keys = [...above, (node.alias ?? node.name).value];
      const before = node.loc?.startToken.prev;
      const isMarked = before?.kind === 'Comment' && before.value === OPTIONAL_MARK;
      const optionalAt = optionalAbove ?? (isMarked ? keys.length : undefined);
      return [{ path: keys.join('.'), optionalAt, node }, ...below(node.selectionSet, keys, optionalAt)];
    });
  }
  return definitions.flatMap((each) => (each.kind === 'OperationDefinition' ? below(each.selectionSet, []) : []));
}

/** A field that the token's scopes do not cover is named by its place in the query, and then there is no data. */
function namedBy({ path, locations }: GraphqlFault, fields: AskedField[]): AskedField[] {
  if (path?.length) {
    const keys = path.filter((step) => typeof step === 'string').join('.');
    return fields.filter((field) => field.path === keys);
  }
  return fields.filter(({ node: { loc } }) =>
    locations?.some(({ line, column }) => line === loc?.startToken.line && column === loc.startToken.column),
  );
}

/**
 * The null of a field that may not be null spreads upwards. This is the part of the reply that went with it, where
 * that is more than the optional field.
 */
function takenAlong(data: unknown, { path }: GraphqlFault, optionalAt: number): unknown[] | undefined {
  let [value, keys] = [data, 0];
  for (const [index, step] of (path ?? []).entries()) {
    if (value === null || value === undefined) return path?.slice(0, index);
    if (typeof step === 'string' && ++keys === optionalAt) return undefined;
    value = (value as Record<string, unknown>)[String(step)];
  }
  return [];
}

/** A selection may not be empty, so each gives way to `__typename`. */
function without(query: string, nodes: FieldNode[]): string {
  const spans = nodes.flatMap(({ loc }) => loc ?? []).sort((one, other) => one.start - other.start);
  let [kept, at] = ['', 0];
  for (const { start, end } of spans) {
    if (start >= at) [kept, at] = [`${kept}${query.slice(at, start)}__typename`, end];
  }
  return kept + query.slice(at);
}

export interface Sorted {
  /** About fields that are needed, and any that may pass by themselves. */
  faults: GraphqlFault[];
  excused: GraphqlFault[];
  /** Set where an optional field took needed ones with it: the query to ask instead. */
  instead: string | undefined;
}

export function sortFaults(query: string, data: unknown, all: GraphqlFault[]): Sorted {
  const fields = fieldsOf(query);
  const excused = new Map<GraphqlFault, AskedField[]>();
  for (const fault of all) {
    const named = mayPass(fault) ? [] : namedBy(fault, fields);
    // Several fragments can ask for one key, and the reply does not say for which it failed.
    if (named.length > 0 && named.every(({ optionalAt }) => optionalAt !== undefined)) excused.set(fault, named);
  }
  const faults = all.filter((fault) => !excused.has(fault));
  const inTheWay = [...excused].flatMap(([fault, named]) =>
    named.flatMap(({ node, optionalAt = 0 }) => {
      const lost = takenAlong(data, fault, optionalAt);
      // What a needed field has spoilt is not worth asking for again.
      return lost && !faults.some(({ path }) => lost.every((step, index) => path?.[index] === step)) ? node : [];
    }),
  );
  return { faults, excused: [...excused.keys()], instead: inTheWay.length > 0 ? without(query, inTheWay) : undefined };
}
