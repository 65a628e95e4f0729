import * as kind from '../../../../../nix/language/outline/format.ts';
import { giveUp } from '../../../../../nix/language/outline/skimmer/host.ts';
import {
  before,
  endOf,
  firstOf,
  kindOf,
  NODE_BYTES,
  startOf,
} from '../../../../../nix/language/outline/skimmer/nodes.ts';
import { byteAt } from '../../../../../nix/language/outline/skimmer/text.ts';
import * as char from '../../../../../nix/language/syntax/codes.ts';
import { binderOf, bindingIn, isVariable, lastChild, nodeAt, parentOf, settle, spells } from './places.ts';

// Writes out what the values at settled places are.

export let answerEnd: i32 = 0;
let limit: i32 = 0;

export function beginAnswer(from: i32, to: i32): void {
  answerEnd = from;
  limit = to;
}

export function write(code: i32): void {
  if (answerEnd === limit) giveUp();
  store<u8>(answerEnd++, code);
}

function writeBetween(from: i32, to: i32): void {
  for (let at = from; at < to; at++) {
    if (byteAt(at) === char.BACKSLASH) giveUp();
    write(byteAt(at));
  }
}

function writeName(node: i32): void {
  for (let at = startOf(node); at < endOf(node); at++) {
    if (byteAt(at) === char.DOT || byteAt(at) === char.SPACE) giveUp();
    write(byteAt(at));
  }
}

function isWrittenSince(from: i32, text: string): bool {
  if (answerEnd - from !== text.length) return false;
  for (let at = 0; at < text.length; at++) if (load<u8>(from + at) !== text.charCodeAt(at)) return false;
  return true;
}

/** A string without escapes, and with only such strings interpolated. */
export function writeText(place: i32): void {
  const node = nodeAt(place);
  if (kindOf(node) !== kind.BARE_STRING && kindOf(node) !== kind.QUOTED_STRING) giveUp();
  let at = startOf(node) + 1;
  for (let part = nextChild(node, 0); part !== 0; part = nextChild(node, part)) {
    writeBetween(at, startOf(part));
    writeText(settle(lastChild(part), parentOf(place)));
    at = endOf(part);
  }
  writeBetween(at, endOf(node) - 1);
}

/** The first child for zero, and zero after the last. */
export function nextChild(node: i32, previous: i32): i32 {
  let next = 0;
  for (let at = lastChild(node); at >= firstOf(node) && at > previous; at = before(at)) next = at;
  return next;
}

/**
 * The dotted way to a value from one of the file's arguments. A name that nothing binds is taken to come from the
 * innermost `with`, so the way is right only if it leads somewhere, and has no step that is a builtin's name.
 */
export function writePath(place: i32): void {
  const node = nodeAt(place);
  if (isVariable(node)) {
    writeHolder(node, parentOf(place));
    writeName(node);
    return;
  }
  if (kindOf(node) !== kind.SELECT) giveUp();
  const target = nextChild(node, 0);
  writePath(settle(target, parentOf(place)));
  for (let step = target + NODE_BYTES; step < node; step += NODE_BYTES) {
    // A computed name, or a fallback.
    if (kindOf(step) !== kind.STEP) giveUp();
    write(char.DOT);
    writeName(step);
  }
}

/** The way to the set that has a variable, and a dot; nothing for an argument. */
function writeHolder(variable: i32, around: i32): void {
  const binder = binderOf(variable, around);
  if (binder === 0) {
    const from = answerEnd;
    const opener = writeOpened(around);
    // Older packages name teams under `with lib; with maintainers;`. Whoever follows the way rules out such a person.
    if (spells(variable, 'teams') && isWrittenSince(from, 'lib.maintainers')) {
      answerEnd = from;
      writeOpened(parentOf(opener));
    }
  } else {
    let binding = bindingIn(nodeAt(binder), variable);
    if (kindOf(binding) === kind.FORMAL && parentOf(binder) === 0) return;
    if (kindOf(binding) !== kind.INHERITED_FROM) giveUp();
    while (kindOf(binding) !== kind.SOURCE) binding = before(binding);
    writePath(settle(lastChild(binding), binder));
  }
  write(char.DOT);
}

/** Gives the place of the innermost `with`. */
function writeOpened(around: i32): i32 {
  let place = around;
  while (place !== 0 && kindOf(nodeAt(place)) !== kind.WITH) place = parentOf(place);
  if (place === 0) giveUp();
  writePath(settle(before(lastChild(nodeAt(place))), parentOf(place)));
  return place;
}
