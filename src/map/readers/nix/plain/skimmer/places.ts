import * as kind from '../../../../../nix/language/outline/format.ts';
import { giveUp } from '../../../../../nix/language/outline/skimmer/host.ts';
import {
  before,
  detailOf,
  endOf,
  firstOf,
  kindOf,
  NODE_BYTES,
  NUMBER,
  startOf,
} from '../../../../../nix/language/outline/skimmer/nodes.ts';
import { byteAt, hashBetween } from '../../../../../nix/language/outline/skimmer/text.ts';

// Follows names through an outline, as far as the text alone says what they mean. A place is a node, inside the
// functions, recursive sets and `with`s that its parent and theirs stand for. Zero stands for no node and no place.

/** For one file. It bounds the work, and ends a name that is defined by itself. */
const MOST_PLACES = 1024;
const PLACES = memory.data(8 * MOST_PLACES) as i32;

let placed: i32 = 0;

export function forgetPlaces(): void {
  placed = 0;
}

export function placeOf(node: i32, parent: i32): i32 {
  if (placed === MOST_PLACES) giveUp();
  const place = PLACES + 8 * placed++;
  store<i32>(place, node);
  store<i32>(place, parent, 4);
  return place;
}

export function nodeAt(place: i32): i32 {
  return load<i32>(place);
}

export function parentOf(place: i32): i32 {
  return load<i32>(place, 4);
}

export function lastChild(node: i32): i32 {
  return node - NODE_BYTES;
}

export function spells(node: i32, name: string): bool {
  const start = startOf(node);
  if (endOf(node) - start !== name.length) return false;
  for (let at = 0; at < name.length; at++) if (byteAt(start + at) !== name.charCodeAt(at)) return false;
  return true;
}

function spellAlike(one: i32, other: i32): bool {
  const length = endOf(one) - startOf(one);
  if (length !== endOf(other) - startOf(other)) return false;
  return memory.compare(kind.TEXT + startOf(one), kind.TEXT + startOf(other), length) === 0;
}

export function lastStatement(set: i32): i32 {
  return set - NODE_BYTES - (detailOf(set) & ~kind.SET_FLAGS) * NUMBER;
}

export function defines(statement: i32, name: string): bool {
  return kindOf(statement) >= kind.ASSIGNMENT && spells(firstOf(statement), name);
}

/** The last statement of a set that starts with a name. */
export function statementFor(set: i32, name: string): i32 {
  for (let at = lastStatement(set); at >= firstOf(set); at = before(at)) if (defines(at, name)) return at;
  return 0;
}

/** Whether a statement is of the form `a.b = …;`. */
export function hasSteps(statement: i32): bool {
  return kindOf(statement) === kind.ASSIGNMENT && before(lastChild(statement)) > firstOf(statement);
}

/** The statement or parameter by which a set or a function binds a variable. */
export function bindingIn(binder: i32, variable: i32): i32 {
  const form = kindOf(binder);
  if (form === kind.WITH) return 0;
  const hash = hashBetween(startOf(variable), endOf(variable));
  const last = form === kind.SET ? lastStatement(binder) : before(lastChild(binder));
  for (let at = last; at >= firstOf(binder); at = before(at))
    if (kindOf(at) >= kind.ASSIGNMENT && detailOf(firstOf(at)) === hash && spellAlike(firstOf(at), variable)) return at;
  return 0;
}

export function binderOf(variable: i32, around: i32): i32 {
  let place = around;
  while (place !== 0 && bindingIn(nodeAt(place), variable) === 0) place = parentOf(place);
  return place;
}

export function isVariable(node: i32): bool {
  return kindOf(node) === kind.VARIABLE || kindOf(node) === kind.KEY;
}

/** Passes every `let`, `with` and `assert`, and variables that a `let` or a `rec` defines. */
export function settle(node: i32, parent: i32): i32 {
  const form = kindOf(node);
  const place = placeOf(node, parent);
  if (form === kind.LET) return settle(lastChild(node), placeOf(before(lastChild(node)), parent));
  if (form === kind.WITH) return settle(lastChild(node), place);
  // Evaluation does not check assertions either.
  if (form === kind.ASSERT) return settle(lastChild(node), parent);
  const binder = isVariable(node) ? binderOf(node, parent) : 0;
  if (binder === 0 || kindOf(nodeAt(binder)) !== kind.SET) return place;
  const statement = bindingIn(nodeAt(binder), node);
  return kindOf(statement) === kind.INHERITED_FROM ? place : valueIn(binder, statement);
}

/** As no names clash, a statement without steps is the only one for its name. */
export function valueIn(set: i32, statement: i32): i32 {
  if (statement === 0 || kindOf(statement) === kind.INHERITED_FROM || hasSteps(statement)) giveUp();
  const isInside = kindOf(statement) === kind.ASSIGNMENT && (detailOf(nodeAt(set)) & kind.IS_RECURSIVE) !== 0;
  return settle(lastChild(statement), isInside ? set : parentOf(set));
}

/** Gives up unless it is a set that has just the names that are written in it. */
export function literalSet(place: i32): i32 {
  const set = nodeAt(place);
  if (kindOf(set) !== kind.SET || detailOf(set) & kind.HAS_COMPUTED_NAMES) giveUp();
  if (detailOf(set) & kind.IS_RECURSIVE && statementFor(set, '__overrides') !== 0) giveUp();
  return place;
}
