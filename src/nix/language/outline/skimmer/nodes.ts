import { ASSIGNMENT, CLASHES, DETAIL, END, KIND_BITS, NODE, SIZE_SHIFT, SLOT_SHIFT, START, STEP } from '../format.ts';
import { giveUp } from './host.ts';

// Writes the outline. Here a node is known by its address, which counts bytes.

export const NUMBER = 4;
export const NODE_BYTES = NODE * NUMBER;
// Nobody pays for the search for clashes. Past these bounds, names are said to clash, and the reader looks closer.
const LONGEST_CHAIN = 32;
const MOST_STEPS = 3;

/** Where the next node goes. Keep it from before a node's first child, as the node's `mark`. */
export let top: i32 = 0;
export let anyClashes: bool = false;
let limit: i32 = 0;

export function beginOutline(from: i32, to: i32): void {
  top = from;
  limit = to;
  anyClashes = false;
}

export function emit(kind: i32, mark: i32, start: i32, end: i32, detail: i32): void {
  const node = top;
  top = node + NODE_BYTES;
  if (top > limit) giveUp();
  store<i32>(node, kind | (((top - mark) >> 2) << SIZE_SHIFT));
  store<i32>(node, start, START * NUMBER);
  store<i32>(node, end, END * NUMBER);
  store<i32>(node, detail, DETAIL * NUMBER);
}

export function kindOf(node: i32): i32 {
  return load<i32>(node) & KIND_BITS;
}

export function detailOf(node: i32): i32 {
  return load<i32>(node, DETAIL * NUMBER);
}

/** The first node of all that are below this one. */
export function firstOf(node: i32): i32 {
  return node + NODE_BYTES - (load<i32>(node) >> SIZE_SHIFT) * NUMBER;
}

export function before(node: i32): i32 {
  return firstOf(node) - NODE_BYTES;
}

export function startOf(node: i32): i32 {
  return load<i32>(node, START * NUMBER);
}

export function endOf(node: i32): i32 {
  return load<i32>(node, END * NUMBER);
}

export function lastKind(): i32 {
  return kindOf(top - NODE_BYTES);
}

/** Of two attribute paths whose first names have one hash. */
function mayClash(one: i32, other: i32): bool {
  for (let step = NODE_BYTES; step <= MOST_STEPS * NODE_BYTES; step += NODE_BYTES) {
    if (kindOf(one + step) !== STEP || kindOf(other + step) !== STEP) break;
    if (detailOf(one + step) !== detailOf(other + step)) return false;
  }
  return true;
}

function clashesInChain(statement: i32): bool {
  const name = firstOf(statement);
  let other = statement;
  for (let length = 0; detailOf(other) !== 0; length++) {
    other -= detailOf(other) * NUMBER;
    const otherName = firstOf(other);
    if (length > LONGEST_CHAIN || (detailOf(otherName) === detailOf(name) && mayClash(name, otherName))) return true;
  }
  return false;
}

export function childrenSince(mark: i32): i32 {
  let count = 0;
  for (let node = top - NODE_BYTES; node >= mark; node = before(node)) count++;
  return count;
}

export function slotsFor(count: i32): i32 {
  return count <= NODE ? NODE : 1 << (32 - clz(count - 1));
}

/**
 * Adds the table of the statements since `mark`, for the node that comes next. The result is `CLASHES` if a name may
 * be defined twice, or else zero.
 */
export function emitTable(mark: i32, slots: i32): i32 {
  const table = top;
  const owner = table + slots * NUMBER;
  if (owner + slots * NUMBER > limit) giveUp();
  // Statements come last to first, so each is hung behind the one found before it. Those are noted after the table.
  for (let at = table; at < owner + slots * NUMBER; at += 8) store<i64>(at, 0);
  let sharesSlots = false;
  for (let node = table - NODE_BYTES; node >= mark; node = before(node)) {
    if (kindOf(node) < ASSIGNMENT) continue;
    const slot = ((detailOf(firstOf(node)) >>> SLOT_SHIFT) & (slots - 1)) * NUMBER;
    const later = load<i32>(owner + slot);
    if (later === 0) store<i32>(table + slot, (owner - node) >> 2);
    else {
      store<i32>(later, (later - node) >> 2, DETAIL * NUMBER);
      sharesSlots = true;
    }
    store<i32>(owner + slot, node);
  }
  top = owner;
  return sharesSlots ? markClashes(mark, table) : 0;
}

function markClashes(from: i32, to: i32): i32 {
  let found = 0;
  for (let node = to - NODE_BYTES; node >= from; node = before(node)) {
    if (kindOf(node) < ASSIGNMENT || detailOf(node) === 0 || !clashesInChain(node)) continue;
    store<i32>(node, load<i32>(node) | CLASHES);
    found = CLASHES;
    anyClashes = true;
  }
  return found;
}

export function takeBack(mark: i32): void {
  top = mark;
}
