import { type GraphQLResolveInfo, responsePathAsArray } from 'graphql';
import { forbidden, notSimulated, Refusal } from '../errors.ts';

// A GraphQL object here is a plain one. Each property is a value, a function for what costs something to work out,
// or a `Field` that names the arguments it honours.

export class Field<Args> {
  readonly accepts: string[];
  readonly resolve: (args: Args) => unknown;

  constructor(accepts: (keyof Args & string)[], resolve: (args: Args) => unknown) {
    this.accepts = accepts;
    this.resolve = resolve;
  }
}

/** What a request has cost so far. */
export interface Effort {
  nodes: number;
  /** Commits whose checks were gathered. */
  rollups: number;
  /** Matches the keys, joined by dots, of the fields that the token may not see. */
  withheld: RegExp | undefined;
}

function keysTo({ path }: GraphQLResolveInfo): string {
  return responsePathAsArray(path)
    .filter((step) => typeof step === 'string')
    .join('.');
}

/** A field or argument that the simulator lacks is an error, never a null or a default that the bot might believe. */
export function resolveField(source: object, args: object, effort: Effort, info: GraphQLResolveInfo): unknown {
  const { parentType, fieldName } = info;
  if (effort.withheld?.test(keysTo(info))) forbidden();
  const field = (source as Record<string, unknown>)[fieldName];
  if (field === undefined) notSimulated(`${parentType.name}.${fieldName}`);
  const accepts = field instanceof Field ? field.accepts : [];
  for (const { name } of info.fieldNodes[0]?.arguments ?? []) {
    if (!accepts.includes(name.value)) notSimulated(`the argument "${name.value}" of ${parentType.name}.${fieldName}`);
  }
  const value = field instanceof Field ? field.resolve(args) : typeof field === 'function' ? field() : field;
  if ((fieldName === 'nodes' || fieldName === 'edges') && Array.isArray(value)) effort.nodes += value.length;
  if (fieldName === 'statusCheckRollup') effort.rollups++;
  return value;
}

export interface Paging {
  first?: number | null;
  last?: number | null;
  after?: string | null;
  before?: string | null;
}

const PAGING: (keyof Paging)[] = ['first', 'last', 'after', 'before'];

/** A cursor names a place in this order, not an index, because writes can reorder a list between pages. */
export interface Order<Item> {
  key(item: Item, index: number): string;
  descending?: boolean;
}

export function sortable(number: number): string {
  return String(number).padStart(9, '0');
}

function cursorAt(key: string): string {
  return Buffer.from(`cursor:${key}`).toString('base64');
}

function keyAt(cursor: string): string {
  const key = /^cursor:(.+)$/.exec(Buffer.from(cursor, 'base64').toString())?.[1];
  if (key === undefined) throw new Refusal(422, `"${cursor}" does not appear to be a valid cursor`);
  return key;
}

export function page<Item>(
  items: readonly Item[],
  { first, last, after, before }: Paging,
  toNode: (item: NoInfer<Item>) => unknown,
  order: Order<NoInfer<Item>> = { key: (_, index) => sortable(index) },
  toEdge?: (item: Item) => object,
): object {
  function compare(one: string, other: string): number {
    return (one < other ? -1 : Number(one > other)) * (order.descending ? -1 : 1);
  }
  const keyed = items.map((item, index) => ({ item, key: order.key(item, index) }));
  keyed.sort((one, other) => compare(one.key, other.key));
  const [afterKey, beforeKey] = [after && keyAt(after), before && keyAt(before)];
  let start = afterKey ? keyed.filter(({ key }) => compare(key, afterKey) <= 0).length : 0;
  let end = beforeKey ? keyed.filter(({ key }) => compare(key, beforeKey) < 0).length : keyed.length;
  if (first) end = Math.min(end, start + first);
  if (last) start = Math.max(start, end - last);
  const shown = keyed.slice(start, end);
  const [top, bottom] = [shown[0], shown.at(-1)];
  return {
    totalCount: items.length,
    pageCount: shown.length,
    edges: () => shown.map(({ item, key }) => ({ cursor: cursorAt(key), node: () => toNode(item), ...toEdge?.(item) })),
    nodes: () => shown.map(({ item }) => toNode(item)),
    pageInfo: {
      hasPreviousPage: start > 0,
      hasNextPage: end < keyed.length,
      startCursor: () => (top ? cursorAt(top.key) : null),
      endCursor: () => (bottom ? cursorAt(bottom.key) : null),
    },
  };
}

export function connection<Item>(items: () => readonly Item[], toNode: (item: Item) => unknown): Field<Paging> {
  return new Field<Paging>(PAGING, (paging) => page(items(), paging, toNode));
}

export const BY_ID: Order<{ id: number }> = { key: ({ id }) => sortable(id) };

export interface Ordering {
  orderBy?: { field: string; direction: string } | null;
}

/** The order that `orderBy` asks for; without it, the first of `keys`, ascending. */
export function orderOf<Item>({ orderBy }: Ordering, keys: Record<string, (item: Item) => string>): Order<Item> {
  const field = orderBy?.field ?? Object.keys(keys)[0] ?? '';
  return { key: keys[field] ?? notSimulated(`ordering by ${field}`), descending: orderBy?.direction === 'DESC' };
}

/** A connection with arguments of its own. */
export function listing<Args>(accepts: (keyof Args & string)[], resolve: (args: Args & Paging) => unknown): unknown {
  return new Field<Args & Paging>([...PAGING, ...accepts], resolve);
}
