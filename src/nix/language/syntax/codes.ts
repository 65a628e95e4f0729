// Constants only, so that the skimmer can be compiled with them.

export const TAB = 9;
export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
export const BANG = 33;
export const QUOTE = 34;
export const HASH = 35;
export const DOLLAR = 36;
export const APOSTROPHE = 39;
export const OPEN_PARENTHESIS = 40;
export const CLOSE_PARENTHESIS = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const SLASH = 47;
export const ZERO = 48;
export const COLON = 58;
export const SEMICOLON = 59;
export const LESS = 60;
export const EQUALS = 61;
export const QUESTION = 63;
export const AT = 64;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const UNDERSCORE = 95;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const TILDE = 126;
export const BYTE_ORDER_MARK = 0xfeff;

// Classes of characters, as bits.
export const BLANK = 1;
export const DIGIT = 2;
export const NAME_START = 4;
export const NAME = 8;
export const PATH = 16;
export const URI = 32;

/** Far above what real files need, and low enough that hostile ones cannot exhaust the stack. */
export const MAX_NESTING = 500;

// Among the levels of `OPERATORS`.
export const NOT_LEVEL = 7;
export const NEGATE_LEVEL = 12;
