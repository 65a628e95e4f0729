import { computedSet, definitionOf, lookUp, namesOf, recordOf, update } from '../../../nix/language/attrs.ts';
import { Evaluator } from '../../../nix/language/evaluator.ts';
import { Attrs, force, Lambda, type Lazy, Thunk, type Value } from '../../../nix/language/values.ts';
import { BORROWED, inMount } from '../../mounts.ts';
import { BUILT_IN } from './model/nixpkgs.ts';

// One entry of a borrowed list may reach a package because this repository names it, or because a borrowed package
// or builder does. To tell them apart, the repository's own files see copies of the lists whose entries have a stamp.

/** No list has such a field. */
const STAMP = '__named here';
const STAMP_SET = recordOf({ [STAMP]: true });

const stamped: WeakMap<Attrs, Attrs> = new WeakMap();
const originals: WeakMap<Attrs, Attrs> = new WeakMap();

/** A set with `change` applied to some of its attributes. Anything else stays as it is. */
function changed(set: Value, names: readonly string[] | 'all', change: (value: Value) => Value): Value {
  if (!(set instanceof Attrs)) return set;
  function find(name: string): Lazy | undefined {
    const found = lookUp(set, name);
    const stays = names !== 'all' && !names.includes(name);
    // A thunk would turn a doubt about the attribute's presence into one about its value.
    return stays || !(found instanceof Thunk || found instanceof Attrs || Array.isArray(found))
      ? found
      : new Thunk(() => change(force(found)));
  }
  return computedSet(find, () => namesOf(set));
}

/** Made once for each set, since people are compared by identity. */
function stampedOnce(set: Value, make: () => Value): Value {
  if (!(set instanceof Attrs) || originals.has(set)) return set;
  const copy = stamped.get(set) ?? (make() as Attrs);
  stamped.set(set, copy);
  originals.set(copy, set);
  return copy;
}

function stampEach(people: Value): Value {
  return Array.isArray(people) ? people.map((person) => new Thunk(() => stampEntry(force(person)))) : people;
}

function stampEntry(entry: Value): Value {
  return stampedOnce(entry, () => update(changed(entry, ['members', 'githubMaintainers'], stampEach), STAMP_SET));
}

/** `lib` as the repository's own code sees it. */
export function ownLib(lib: Value): Value {
  return changed(lib, ['maintainers', 'teams'], (list) => stampedOnce(list, () => changed(list, 'all', stampEntry)));
}

function borrowedLib(lib: Value): Value {
  return changed(lib, ['maintainers', 'teams'], (list) => (list instanceof Attrs && originals.get(list)) || list);
}

function isOwnFile(file: string): boolean {
  return file !== BUILT_IN && inMount(BORROWED, file) === undefined;
}

/** A file's function, which sees `lib` and `pkgs.lib` through `view` at whichever step it takes them. */
function seeing(view: (lib: Value) => Value, f: Value): Value {
  if (!(f instanceof Lambda)) return f;
  function seen(args: Value): Value {
    return changed(changed(args, ['lib'], view), ['pkgs'], (pkgs) => changed(pkgs, ['lib'], view));
  }
  return new Lambda((args) => seeing(view, f.call(f.formals ? new Thunk(() => seen(force(args))) : args)), f.formals);
}

/** Each side gets its own view of the lists even from the other's `callPackage`, or in `builder (args // { })`. */
export class StampingEvaluator extends Evaluator {
  override evaluate(source: string, file: string): Value {
    const value = super.evaluate(source, file);
    return file === BUILT_IN ? value : seeing(isOwnFile(file) ? ownLib : borrowedLib, value);
  }
}

/** Whether the repository's own code took this person or team from a list, or spelt it out. */
export function isNamedHere(entry: Attrs): boolean {
  if (entry.get(STAMP) === true) return true;
  return ['githubId', 'github', 'name', 'members'].some((field) =>
    isOwnFile(definitionOf(entry, field)?.file ?? BUILT_IN),
  );
}
