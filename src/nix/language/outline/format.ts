// An outline is a syntax tree in an array of 32-bit numbers. This file is all that its writer and its reader share.
//
// A node follows its children, so the last child is the node just before it, and a child's size leads to the one before
// that. Nodes refer to each other by distance only, so an outline can be copied to any place.

/** The numbers of one node. Its first holds its kind, `CLASHES`, and its size in numbers, with all below it. */
export const NODE = 4;
export const START = 1;
export const END = 2;
export const DETAIL = 3;

export const KIND_BITS = 31;
/** On a statement that may define what an earlier one has, and on the set around it. */
export const CLASHES = 32;
export const SIZE_SHIFT = 6;
/** What fits beside the kind. */
export const MOST_NUMBERS = 1 << 24;

// The kinds. Children come in the order of the text.
export const INT = 0;
export const FLOAT = 1;
/** A string in double quotes, with no escape and no interpolation. */
export const BARE_STRING = 2;
/** The children of these three are interpolations. */
export const QUOTED_STRING = 3;
export const INDENTED_STRING = 4;
export const PATH_LITERAL = 5;
export const VARIABLE = 6;
export const LIST = 7;
/** Statements, then a table of them by hash. Its detail is the number of slots, and the flags below. */
export const SET = 8;
/** A set and a body. */
export const LET = 9;
export const WITH = 10;
export const ASSERT = 11;
export const IF = 12;
/** Formals and a parameter, in either order, then a body. */
export const LAMBDA = 13;
export const CALL = 14;
/** A target and names. If its detail is 1, a fallback follows. */
export const SELECT = 15;
export const HAS = 16;
/** The detail of these two is the operator: its first character, plus its second times 128. */
export const UNARY = 17;
export const BINARY = 18;
export const INTERPOLATION = 19;
/** A name that is known without evaluation, less any quotes. Its detail is its hash. */
export const KEY = 20;
/** The same, after a dot. */
export const STEP = 21;
/** The `e` of `inherit (e) a b`, which the statements for `a` and `b` follow. */
export const SOURCE = 22;
/** An assignment whose first name is an expression. */
export const COMPUTED = 23;

// Statements start with their name. The detail of each is the distance to the one before it in its slot, or zero.
export const ASSIGNMENT = 24;
export const INHERITED = 25;
export const INHERITED_FROM = 26;
/** The only child after its name is its fallback. */
export const FORMAL = 27;
/** The name for a function's whole argument. */
export const PARAMETER = 28;

/** In the detail of a set. There are four slots or more, each the distance to its last statement, or zero. */
export const IS_RECURSIVE = 1;
export const HAS_COMPUTED_NAMES = 2;
export const SET_FLAGS = 3;

/** In the detail of a function. */
export const HAS_PATTERN = 1;
export const HAS_ELLIPSIS = 2;

// A name's hash takes sixteen bytes at a time: the hash so far, plus each byte times its weight, times `HASH_FACTOR`.
export const HASH_FACTOR = 0x2c1b3c6d;
/** The hash's bits from here on give the slot. */
export const SLOT_SHIFT = 10;

// The skimmer's memory, in bytes. It begins with the class of each character, and the host fills it up to `OWN_DATA`.
/** Sixteen numbers of 16 bits. */
export const WEIGHT_TABLE = 256;
/** By operator, as in a node's detail: its level times four, plus one of the next two unless it associates to the left. */
export const OPERATOR_TABLE = WEIGHT_TABLE + 32;
export const TO_THE_RIGHT = 1;
export const NEVER = 2;
/** Up to `TEXT`, the compiler's own. */
export const OWN_DATA = OPERATOR_TABLE + 128 * 128;
export const TEXT = 131_072;
/** The room after a text, which the skimmer fills with zeros. */
export const PADDING = 32;
