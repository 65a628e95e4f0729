const LONGEST_TEXT = 300;
const LISTED = 10;

/** Shows text from users as it is: inside a code span it cannot mention, link or start a line. */
export function code(text: string): string {
  const line = text.slice(0, LONGEST_TEXT).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' ');
  const runs = new Set(line.match(/`+/g));
  // The shortest that fits: a parser may not take a very long run for a fence.
  let fence = '`';
  while (runs.has(fence)) fence += '`';
  // Around nothing, the two fences would be one run, which opens a span and turns all later ones inside out.
  return runs.size > 0 ? `${fence} ${line} ${fence}` : `\`${line || ' '}\``;
}

export function list(items: readonly string[], most: number = LISTED): string {
  const more = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(', ') + more;
}

export function codeList(items: readonly string[]): string {
  return list(items.map(code));
}

export function link(text: string, url: string | undefined): string {
  return url && /^https?:\/\/[^\s<>\\]{1,500}$/.test(url) ? `[${code(text)}](<${url}>)` : code(text);
}
