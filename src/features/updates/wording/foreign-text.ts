// Text that upstream, a package or its update script wrote.

const ISSUE = String.raw`(?:[\w.-]+/[\w.-]+)?#\d|GH-\d|<?https?://\S+/(?:issues|pull)/\d`;
const CLOSING = new RegExp(String.raw`\b(close[sd]?|fix(?:e[sd])?|resolve[sd]?)[:\s]*(?=${ISSUE})`, 'gi');
const LONGEST_MESSAGE = 10_000;
const LOG_LINES = 12;
const LOG_CHARACTERS = 800;

function withoutControls(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colour codes start with one
  const uncoloured = text.replace(/\u001b\[[\d;]*[a-z]/gi, '');
  return uncoloured.replace(/\r\n?/g, '\n').replace(/(?![\n\t])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '');
}

/**
 * For commit messages and titles, where a code span protects nothing. The result mentions nobody, closes no issue,
 * skips no check, credits no co-author and holds no marker.
 */
export function defuse(text: string): string {
  return withoutControls(text.slice(0, LONGEST_MESSAGE))
    .replace(/https?:\/\/[\w./%+~:@-]+|(?<![a-z\d])@(?=\w)/gi, (found) => (found === '@' ? '@ ' : found))
    .replace(CLOSING, "$1 upstream's ")
    .replace(/\[((?:skip|no)[ -](?:ci|actions)|(?:ci|actions)[ -]skip)\]/gi, '($1)')
    .replace(/^([ \t]*)(?=(?:skip-checks|co-authored-by|signed-off-by|upkeep-tree)\s*:)/gim, '$1> ')
    .replaceAll('<!--', '<! --')
    .trim();
}

export function redact(text: string, secrets: readonly string[]): string {
  return secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
}

export function tailOf(log: string): string {
  return withoutControls(log).trimEnd().split('\n').slice(-LOG_LINES).join('\n').slice(-LOG_CHARACTERS);
}

/** The lines of a code block that nothing in the text can end. */
export function fenced(text: string): string[] {
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return [`${fence}text`, ...text.split('\n'), fence];
}
