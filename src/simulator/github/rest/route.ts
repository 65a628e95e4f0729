import { notSimulated } from '../errors.ts';
import type { Model } from '../state/model.ts';
import type { Repository } from '../state/repository.ts';

type Parameter =
  | `${'pull' | 'issue'}_number`
  | `${'comment' | 'review' | 'account' | 'run' | 'artifact' | 'workflow' | 'installation'}_id`
  | `${'file' | 'tree' | 'commit'}_sha`
  | (
      | 'owner'
      | 'repo'
      | 'org'
      | 'team_slug'
      | 'username'
      | 'name'
      | 'sha'
      | 'ref'
      | 'branch'
      | 'basehead'
      | 'path'
      | 'uuid'
    );

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

/** A route reads only the parameters in its own template, and a body that has passed GitHub's description. */
export interface RestRequest<Body = unknown> {
  path: Record<Parameter, string>;
  query: URLSearchParams;
  body: Body;
  /** The one that the path names, or else the world's own. */
  repository: Repository;
  /** Where downloads are served. */
  storage: string;
}

export interface Route {
  answer(model: Model, request: RestRequest<never>): unknown;
  /** 200 unless set. */
  status?: number;
  /** For an answer that is a `Listing`: by `page`, or by the cursor `after`. */
  paging?: 'page' | 'after';
  /** The query parameters and body fields that are honoured; any other is refused as not simulated. */
  accepts?: string[];
  /** Also for forks and the other repositories. */
  anywhere?: boolean;
}

/** By method and path template, written in full: the build finds them to extract their descriptions. */
export type Routes = Record<string, Route>;

/** A list that is cut to a page before its items are shaped. */
export class Listing<Item> {
  readonly items: readonly Item[];
  readonly toShape: (item: Item) => unknown;
  readonly wrap: (page: unknown[]) => unknown;

  constructor(items: readonly Item[], toShape: (item: Item) => unknown, wrap?: (page: unknown[]) => unknown) {
    this.items = items;
    this.toShape = toShape;
    this.wrap = wrap ?? ((page) => page);
  }
}

/** For a list that comes inside an object, beside its length. */
export function counted<Item>(key: string, items: readonly Item[], toShape: (item: Item) => unknown): Listing<Item> {
  return new Listing(items, toShape, (page) => ({ total_count: items.length, [key]: page }));
}

/** For an answer that needs headers of its own. */
export class Redirect {
  readonly location: string;

  constructor(location: string) {
    this.location = location;
  }
}

/** For a route whose status varies, though the body is no error. */
export class WithStatus {
  readonly status: number;
  readonly body: object;

  constructor(status: number, body: object) {
    this.status = status;
    this.body = body;
  }
}

/** The value of a parameter that takes one of a few; the first is its default. */
export function choice<Value extends string>(query: URLSearchParams, name: string, ...values: Value[]): Value {
  const value = query.get(name) ?? values[0];
  return values.includes(value as Value) ? (value as Value) : notSimulated(`${name}=${value}`);
}

export function isSince(query: URLSearchParams, time: string): boolean {
  return Date.parse(time) >= Date.parse(query.get('since') ?? time);
}

/** `items` are in order of creation. Honours `sort` and `direction`. */
export function sorted<Item>(
  items: Item[],
  query: URLSearchParams,
  updatedAt: (item: Item) => string,
  usually: 'asc' | 'desc',
): Item[] {
  const isByUpdate = choice(query, 'sort', 'created', 'updated') === 'updated';
  const ascending = items.toSorted((a, b) => (isByUpdate ? Date.parse(updatedAt(a)) - Date.parse(updatedAt(b)) : 0));
  return choice(query, 'direction', usually, 'asc', 'desc') === 'asc' ? ascending : ascending.reverse();
}
