import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';

const NOT_PLAIN_TEXT = '\uFFFC';
const HTML_TOKEN = /<!--|-->|<(\/?)(?:blockquote|q|pre|code|tt|kbd|samp|del|s|strike)(?=[\s>])/gi;

// Without an empty line after it, what follows a folded report is part of its HTML block.
const AFTER_DETAILS = /^(.*<\/details>[ \t]*)[\r\n](.*)$/is;

const MOST_MARKUP = 2000;
const MOST_LEVELS = 10;

/** The parser is quadratic in nested markup: a comment full of it would stall every run for minutes. */
export function isTooIntricate(body: string): boolean {
  return (body.match(/[[\]*_<>`]|[-+.)]\s/g)?.length ?? 0) > MOST_MARKUP || body.split(/[\r\n]+/).length > MOST_MARKUP;
}

/**
 * Lines that stand alone in the text, outside any quote or code, and any HTML that hides its content or shows it as
 * quoted, code or struck out. A line that has markup around it ends in a character that no command has.
 */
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
    const [only, ...more] = node.type === 'strong' || node.type === 'emphasis' ? node.children : [];
    if (only?.type === 'text' && more.length === 0) return textOf(only).replace(/$/gm, NOT_PLAIN_TEXT);
    return node.type === 'text' && depth === 0 && !inComment ? node.value : skip(node);
  }
  function linesOf(node: Nodes, level: number): string[] {
    if (node.type === 'paragraph' || node.type === 'heading') {
      const text = node.children.map(textOf).join('');
      // CommonMark does not know GitHub's strikethrough, which can span lines.
      const lines = text.replace(/~~[^~]+~~/g, NOT_PLAIN_TEXT).split(/\r\n?|\n/);
      // A line above `---` is a heading by accident; one after `#` or a list's marker does not stand alone.
      const isMarked = level > 0 || (node.type === 'heading' && node.position?.start.line === node.position?.end.line);
      return isMarked ? lines.slice(1) : lines;
    }
    if ((node.type === 'list' || node.type === 'listItem') && level < MOST_LEVELS) {
      return node.children.flatMap((child) => linesOf(child, level + 1));
    }
    const [, report, after] = (node.type === 'html' && level === 0 && AFTER_DETAILS.exec(node.value)) || [];
    if (report === undefined || after === undefined) return [skip(node)];
    follow(report);
    return fromMarkdown(after).children.flatMap((child) => linesOf(child, 0));
  }
  return fromMarkdown(body).children.flatMap((node) => linesOf(node, 0));
}
