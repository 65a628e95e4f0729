import { printable } from '../support/terminal.ts';

/** The runner obeys `::command::` at the start of a line, and the older `##[command]` anywhere in it. */
export function forLog(text: string): string {
  return printable(text)
    .replace(/^(\s*):(?=:)/, '$1: ')
    .replaceAll('##[', '## [');
}

/** For use inside an HTML block: only a blank line would let Markdown resume, and none survives. */
export function forHtml(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
