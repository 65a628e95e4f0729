// Most of a package is strings and lists that nobody asks for. One regular expression checks such a value many
// times faster than the parser builds it. It accepts only what the parser accepts, and leaves all else to it.
// Every piece can match a given text in one way only, so that a failure costs no more than a success.

const GAP = String.raw`[ \n]*(?:#[^\r\n]*\n[ \n]*)*`;
/** What may follow a word without making it a path, a URI, a number or a function. */
const WORD_END = String.raw`(?=[ \n;)\]}])`;
const IDENTIFIER = String.raw`(?!(?:if|then|else|assert|with|let|in|rec|inherit|or)(?![\w'-]))[A-Za-z_][\w'-]*`;
const SELECTION = String.raw`${IDENTIFIER}(?:\.${IDENTIFIER})*${WORD_END}`;
const INTEGER = String.raw`\d{1,15}${WORD_END}`;
const PATH = String.raw`\.\.?(?:/[\w.+-]+)+${WORD_END}`;

function operand(inner: string | undefined): string {
  const interpolation = inner ? String.raw`|\$\{${GAP}${inner}\}` : '';
  const string = String.raw`"[^"\\$]*(?:(?:\\[^]|\$[^{$"\\]${interpolation})[^"\\$]*)*"`;
  const indented = String.raw`''[^'$]*(?:(?:''[$']|'[^'$]|\$[^{'$]${interpolation})[^'$]*)*''(?!['$\\])`;
  return `${SELECTION}|${string}|${indented}|${INTEGER}|${PATH}`;
}

/** Calls, joined by the operators that associate. */
function expression(item: string): string {
  return String.raw`(?:(?:${item})${GAP}(?:(?:\+\+|\+|&&|\|\|)[ \n]+(?![;)}]))?)+`;
}

const INTERPOLATED = expression(operand(undefined));
const SIMPLE = operand(INTERPOLATED);
const ITEM = String.raw`${SIMPLE}|\(${GAP}${expression(SIMPLE)}\)`;
const WITH = `(?:with ${SELECTION};${GAP})?`;
const PLAIN_VALUE = new RegExp(
  ` ?=${GAP}${WITH}${expression(String.raw`${ITEM}|\[${GAP}(?:(?:${ITEM})${GAP})*\]`)};`,
  'y',
);

/** The brackets in a plain value nest no deeper than this. */
export const PLAIN_NESTING = 16;

/** With `offset` just after a name: where `= value;` ends, or -1 if the value is not plainly valid. */
export function endOfPlainBinding(source: string, offset: number): number {
  PLAIN_VALUE.lastIndex = offset;
  try {
    return PLAIN_VALUE.test(source) ? PLAIN_VALUE.lastIndex : -1;
  } catch {
    // A list of millions overflows the engine's stack, but not the parser's.
    return -1;
  }
}
