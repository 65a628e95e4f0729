import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';

const NOT_PLAIN_TEXT = '\uFFFC';
const HTML_TOKEN = /<!--|-->|<(\/?)(?:blockquote|q|pre|code|tt|kbd|samp|del|s|strike)(?=[\s>])/gi;

const MOST_MARKUP = 2000;

/** The parser is quadratic in nested markup: a comment full of it would stall every run for minutes. */
export function isTooIntricate(body: string): boolean {
  return (body.match(/[[\]*_<>`]|[-+.)]\s/g)?.length ?? 0) > MOST_MARKUP || body.split(/[\r\n]+/).length > MOST_MARKUP;
}

/** Lines of top-level paragraphs, outside any HTML that hides its content or shows it as quoted, code or struck out. */
export function spokenLines(body: string): string[] {
  let depth = 0;
  let inComment = false;
  function follow(html: string): void {
    for (const [token, closing] of html.matchAll(HTML_TOKEN)) {
      if (token === '<!--' || token === '-->') inComment = token === '<!--';
      else if (!inComment) depth = Math.max(0, depth + (closing ? -1 : 1));
    }
  }
  function skip(node: Nodes): string {
    // A stack, as a stranger chooses how deep the nesting is.
    for (let next: Nodes | undefined = node, rest: Nodes[] = []; next; next = rest.pop()) {
      if (next.type === 'html') follow(next.value);
      if ('children' in next) for (const child of next.children.toReversed()) rest.push(child);
    }
    return NOT_PLAIN_TEXT;
  }
  function textOf(node: Nodes): string {
    if (node.type === 'break') return '\n';
    return node.type === 'text' && depth === 0 && !inComment ? node.value : skip(node);
  }
  return fromMarkdown(body).children.flatMap((node) => {
    const text = node.type === 'paragraph' ? node.children.map(textOf).join('') : skip(node);
    // CommonMark does not know GitHub's strikethrough, which can span lines.
    return text.replace(/~~[^~]+~~/g, NOT_PLAIN_TEXT).split(/\r\n?|\n/);
  });
}
