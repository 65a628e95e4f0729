/** A slice of a file's text would keep all of it in memory. V8 copies short strings by itself. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
