// Control characters, line separators, and the marks that reorder text on screen.
const UNPRINTABLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

function spell(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** One line that cannot move the cursor, change colour or pose as a second line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spell);
}

export function printLines(lines: readonly string[], stream: NodeJS.WritableStream = process.stdout): void {
  stream.write(lines.map((line) => `${printable(line)}\n`).join(''));
}

/** `printable` writes JSON's own escapes, so a parser still gets the original text. */
export function printJson(value: unknown): void {
  printLines([JSON.stringify(value)]);
}
