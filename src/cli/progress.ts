import { printable, printLines } from '../support/terminal.ts';

const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

let drawnAt = 0;

/** One line on stderr that is redrawn in place. Pipes and logs get nothing. */
export function showProgress(doing: string, done: number, total: number): void {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb' || Date.now() - drawnAt < REDRAW_MS) return;
  drawnAt = Date.now();
  stderr.write(CLEAR_LINE + printable(`${doing}: ${done} of ${total}`).slice(0, (stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (drawnAt > 0) process.stderr.write(CLEAR_LINE);
  drawnAt = 0;
}

export function warn(message: string): void {
  clearProgress();
  printLines([`warning: ${message}`], process.stderr);
}
