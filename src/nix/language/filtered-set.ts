import { memo } from '../../support/memo.ts';
import { computedSet, lookUp, namesOf, select } from './attrs.ts';
import type { Budget } from './budget.ts';
import { apply, call } from './operators.ts';
import { asList, attempt, known } from './primop.ts';
import { BindingScope, type Evaluate, ParameterScope, type Scope } from './scope.ts';
import type * as ast from './syntax/ast.ts';
import { type Attrs, force, Lambda, type Lazy, Thunk, type Unknown, type Value } from './values.ts';
import { PRICE, spend } from './work.ts';

// `listToAttrs (concatMap f items)` is how a set is filtered by hand, and the condition in `f` often evaluates a whole
// package. Here the names that each item may give are found without its condition, which waits until one is asked for.

export interface Foresight extends Evaluate {
  readonly budget: Budget;
  /** The text and the scope of a function that is written `name: …`. */
  written(f: Lambda): [ast.Lambda, Scope] | undefined;
}

/** Enough for `optional`, called by a function of the file's own. */
const MOST_CALLS = 3;

/** All that a list may hold, whatever its conditions are. Undefined for other forms than these. */
function possibleItems(interpreter: Foresight, node: ast.Expr, scope: Scope, calls: number): Lazy[] | undefined {
  spend(PRICE.entry);
  switch (node.kind) {
    case 'list':
      return node.items.map((item) => interpreter.delay(item, scope));
    case 'let':
      return possibleItems(interpreter, node.body, new BindingScope(interpreter, node.bindings, scope, true), calls);
    case 'if': {
      // A call in a branch may be one that the condition is there to prevent.
      const [one, other] = [node.consequent, node.alternative].map((each) =>
        possibleItems(interpreter, each, scope, 0),
      );
      return one && other && [...one, ...other];
    }
    case 'call':
      if (calls === 0) return undefined;
      return possibleResults(
        interpreter,
        interpreter.evaluate(node.callee, scope),
        interpreter.delay(node.argument, scope),
        calls,
      );
    default:
      return undefined;
  }
}

function possibleResults(interpreter: Foresight, f: Value, argument: Lazy, calls: number): Lazy[] | undefined {
  const written = f instanceof Lambda ? interpreter.written(f) : undefined;
  if (!written) return undefined;
  const [{ name, body }, scope] = written;
  return possibleItems(interpreter, body, new ParameterScope(scope, scope.file, name, argument), calls - 1);
}

export function filteredSet(interpreter: Foresight, listToAttrs: Value, f: Lazy, items: Lazy): Attrs | Unknown {
  return attempt(() => {
    const parts: Thunk[] = [];
    const partsByName = new Map<string, Thunk[]>();
    for (const item of asList(items)) {
      const part = new Thunk(() => call(listToAttrs, apply(f, item)));
      const mapper = force(f);
      const possible = interpreter.budget.glance(() =>
        possibleResults(interpreter, mapper, item, MOST_CALLS)?.map((pair) => select(pair, 'name')),
      );
      const names = possible?.every((name) => typeof name === 'string') ? possible : known(namesOf(part));
      spend(names.length * PRICE.value);
      for (const name of names) memo(partsByName, name, (): Thunk[] => []).push(part);
      parts.push(part);
    }
    function find(name: string): Lazy | undefined {
      for (const part of partsByName.get(name) ?? []) {
        const found = lookUp(part, name);
        if (found !== undefined) return found;
      }
      return undefined;
    }
    return computedSet(find, () => attempt(() => parts.flatMap((part) => known(namesOf(part)))));
  });
}
