const LONGEST_TEXT = 300;
const LISTED = 10;

/** Shows text from users as it is: inside a code span it cannot mention, link or start a line. */
export function code(text: string): string {
  const line = text.slice(0, LONGEST_TEXT).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' ');
  const longestRun = Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return longestRun > 0 ? `${fence} ${line} ${fence}` : `\`${line}\``;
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
