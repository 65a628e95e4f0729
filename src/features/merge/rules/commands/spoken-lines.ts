import MarkdownIt, { type Token } from 'markdown-it';

/** Stands for code, links and whatever else is not the writer's plain word. No command holds it. */
const NOT_PLAIN_TEXT = '\uFFFC';
/** Stands where bold or italic text begins or ends. */
export const STRESS = '*';

const HTML_TOKEN = /<!--|-->|<(\/?)(?:blockquote|q|pre|code|tt|kbd|samp|del|s|strike)(?=[\s>])/gi;
const MARKER = String.raw`(?:[ \t]{0,3}(?:>|[-+*][ \t]|\d{1,9}[.)][ \t]))`;
const DEEP_MARKERS = new RegExp(`^(${MARKER}{8})(${MARKER}+)`, 'gm');

const MOST_MARKUP = 2000;
const MOST_LEVELS = 40;

const markdown = new MarkdownIt('commonmark', { maxNesting: MOST_LEVELS }).enable('strikethrough');

export interface SpokenLine {
  text: string;
  /** Not a heading or the start of a list item, nor the line right under a quote. */
  standsAlone: boolean;
}

/** Even a quick parser takes a noticeable time over a comment that is all markup. */
function isTooIntricate(body: string): boolean {
  const markup = body.match(/[[\]*_<>`~]|[-+.)]\s/g)?.length ?? 0;
  return markup > MOST_MARKUP || body.split(/[\r\n]+/).length > MOST_MARKUP;
}

function parse(body: string): Token[] | undefined {
  const text = body
    .replace(DEEP_MARKERS, (_, kept: string, rest: string) => (rest.includes('>') ? `${kept}>` : kept))
    // Without an empty line after it, what follows a folded report is part of its HTML block.
    .replace(/<\/details>[ \t]*\n/gi, '$&\n');
  const tokens = markdown.parse(text, {});
  // At its limit the parser drops the rest of the text.
  return tokens.some(({ level }) => level >= MOST_LEVELS - 1) ? undefined : tokens;
}

function linesOf(tokens: Token[]): SpokenLine[] {
  let htmlDepth = 0;
  let inComment = false;
  let enclosures = 0;
  let stresses = 0;
  function follow({ type, content, nesting }: Token): void {
    if (/^(blockquote|s|link)_/.test(type)) enclosures += nesting;
    if (!type.startsWith('html_')) return;
    for (const [token, closing] of content.matchAll(HTML_TOKEN)) {
      if (token === '<!--' || token === '-->') inComment = token === '<!--';
      else if (!inComment) htmlDepth = Math.max(0, htmlDepth + (closing ? -1 : 1));
    }
  }
  function textOf(token: Token): string {
    follow(token);
    if (enclosures > 0 || htmlDepth > 0 || inComment) return NOT_PLAIN_TEXT;
    if (token.type.endsWith('break')) return stresses > 0 ? `${STRESS}\n${STRESS}` : '\n';
    if (!/^(em|strong)_/.test(token.type)) return token.type === 'text' ? token.content : NOT_PLAIN_TEXT;
    stresses += token.nesting;
    return STRESS;
  }
  return tokens.flatMap((token, index) => {
    follow(token);
    if (token.type === 'html_block' && enclosures + htmlDepth === 0 && !inComment) {
      // Text inside a `<p>` or below an `<img>` shows as any other.
      const isPlain = token.content.search(HTML_TOKEN) < 0 && !/```|^ *>/m.test(token.content);
      const shown = isPlain ? token.content.replace(/<[^<>]*>/g, ' ').split('\n') : [];
      return shown.map((text) => ({ text, standsAlone: false }));
    }
    if (token.type !== 'inline') return [];
    // A line above `---` is a heading by accident; one after `#` or a list's marker does not stand alone.
    const isMarked = token.level > 1 || tokens[index - 1]?.markup.startsWith('#');
    const lines = (token.children ?? []).map(textOf).join('').split('\n');
    return lines.map((text, row) => ({ text, standsAlone: row > 0 || !isMarked }));
  });
}

/**
 * The lines outside any quote or code, and any HTML that hides its content or shows it as quoted, code or struck out.
 * Undefined for a text that is too intricate to read. Line ends must be `\n`.
 */
export function spokenLines(body: string): SpokenLine[] | undefined {
  const tokens = isTooIntricate(body) ? undefined : parse(body);
  if (!tokens) return undefined;
  const lines = linesOf(tokens);
  // Markdown takes the line right under a quote for part of it, which few writers expect.
  const parted = body.replace(/^ {0,3}>.*\n(?= {0,3}[^\s>])/gm, '$&\n');
  if (parted === body) return lines;
  const known = new Set(lines.map(({ text }) => text));
  const under = linesOf(parse(parted) ?? []).filter(({ text }) => !known.has(text));
  return [...lines, ...under.map(({ text }) => ({ text, standsAlone: false }))];
}
