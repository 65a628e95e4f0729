/** GraphQL's `Int` has 32 bits. */
const LARGEST_PULL_NUMBER = 2 ** 31 - 1;

/** Reads `123` or `#123`. */
export function parsePullNumber(text: string): number | undefined {
  const number = Number(/^#?([1-9]\d*)$/.exec(text)?.[1]);
  return number <= LARGEST_PULL_NUMBER ? number : undefined;
}
