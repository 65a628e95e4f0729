import { lookUp } from './attrs.ts';
import type { Lazy } from './values.ts';

export interface Scope {
  parent: Scope | undefined;
  /** The file whose text this scope is part of. */
  file: string;
  /** Names bound by `let`, `rec` or a function. Looking one up evaluates nothing. */
  bound: { get(name: string): Lazy | undefined } | undefined;
  /** The set of a `with`. */
  opened: Lazy | undefined;
}

export function bind(parent: Scope, bound: Scope['bound']): Scope {
  return { parent, file: parent.file, bound, opened: undefined };
}

export function open(parent: Scope, opened: Lazy): Scope {
  return { parent, file: parent.file, bound: undefined, opened };
}

/** Any binding, however far out, wins over any `with`. */
export function resolve(start: Scope, name: string): Lazy | undefined {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const found = scope.bound?.get(name);
    if (found !== undefined) return found;
  }
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) {
    const found = scope.opened === undefined ? undefined : lookUp(scope.opened, name);
    if (found !== undefined) return found;
  }
  return undefined;
}
