import { printable } from '../support/terminal.ts';

// One long name must not push every other row off the screen.
const WIDEST_COLUMN = 32;

/** Rows with their columns lined up. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const shown = rows.map((row) => row.map(printable));
  const widths = (shown[0] ?? []).map((_, column) =>
    shown.reduce((width, row) => Math.min(WIDEST_COLUMN, Math.max(width, row[column]?.length ?? 0)), 0),
  );
  return shown.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}
