export class NixSyntaxError extends Error {
  override readonly name = 'NixSyntaxError';
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;

  constructor(reason: string, source: string, file: string, offset: number) {
    const { line, column } = positionOf(source, offset);
    super(`${file}:${line}:${column}: ${reason}`);
    this.file = file;
    this.line = line;
    this.column = column;
    this.reason = reason;
  }
}

/** Both count from 1. A byte order mark takes no column. */
export function positionOf(source: string, offset: number): { line: number; column: number } {
  const before = source.slice(0, offset).replace(/^\uFEFF/, '');
  const lineEnd = /\r\n?|\n/g;
  let [line, start] = [1, 0];
  for (; lineEnd.test(before); line++) start = lineEnd.lastIndex;
  return { line, column: before.length - start + 1 };
}
