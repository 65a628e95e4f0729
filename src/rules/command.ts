import type { Paragraph } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';

export type Command = { kind: 'merge'; commit: string | undefined } | { kind: 'near-miss' };

/** The command as people type it: `/merge`, or `@some-bot merge`. */
export function mergeCommand(prefix: string): string {
  return /[\p{L}\d]$/u.test(prefix) ? `${prefix} merge` : `${prefix}merge`;
}

function normalise(text: string): string {
  return text.replace(/[^\S\n]+/g, ' ').toLowerCase();
}

/** A cheap test that spares nearly every comment the Markdown parser. */
export function mayHoldCommand(body: string, prefix: string): boolean {
  return normalise(body).includes(normalise(mergeCommand(prefix)));
}

const NOT_PLAIN_TEXT = '\uFFFC';
const ENCLOSING_TAG = /<(\/?)(?:blockquote|pre|code|del|s|strike)(?=[\s>])/gi;

/** Lines of top-level paragraphs, outside any HTML element that shows its content as quoted, code or struck out. */
function spokenLines(body: string): string[] {
  let depth = 0;
  function follow(html: string): void {
    for (const [, closing] of html.matchAll(ENCLOSING_TAG)) depth = Math.max(0, depth + (closing ? -1 : 1));
  }
  function textOf(paragraph: Paragraph): string {
    const parts = paragraph.children.map((node) => {
      if (node.type === 'html') follow(node.value);
      if (node.type === 'break') return '\n';
      return node.type === 'text' && depth === 0 ? node.value : NOT_PLAIN_TEXT;
    });
    return parts.join('');
  }
  return fromMarkdown(body).children.flatMap((node) => {
    if (node.type === 'html') follow(node.value);
    return node.type === 'paragraph' ? normalise(textOf(node)).split('\n') : [];
  });
}

export function parseCommand(body: string, prefix: string): Command | undefined {
  if (!mayHoldCommand(body, prefix)) return undefined;
  const command = normalise(mergeCommand(prefix));
  let found: Command | undefined;
  for (const line of spokenLines(body).map((text) => text.trim())) {
    if (!line.startsWith(command)) continue;
    const rest = line.slice(command.length);
    // A shortened hash is cheap to collide with, so only a whole one names a commit.
    if (/^( [0-9a-f]{40})?$/.test(rest)) return { kind: 'merge', commit: rest.trim() || undefined };
    if (!/^[\w/-]/.test(rest)) found = { kind: 'near-miss' };
  }
  return found;
}
