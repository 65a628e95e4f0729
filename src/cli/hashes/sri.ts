import { existsSync } from 'node:fs';
import { convertFiles } from '../../nix/sri/convert-files.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { UsageError } from '../usage-error.ts';

export interface SriOptions {
  json?: boolean;
  dryRun?: boolean;
}

export function sri(paths: readonly string[], { json, dryRun = false }: SriOptions): number {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UsageError(`${missing}: no such file or folder`);
  const result = convertFiles(paths, dryRun);
  const { rewritten, left, generated, errors } = result;
  const total = rewritten.reduce((sum, { count }) => sum + count, 0);
  const verb = dryRun ? 'would rewrite' : 'rewrote';
  if (json) {
    printJson(result);
  } else {
    printLines([
      ...rewritten.map(({ file, count }) => `${file}: ${verb} ${count}`),
      ...left.map(({ file, line, attribute, reason }) => `${file}:${line}: left ${attribute}: ${reason}`),
      ...generated.map((file) => `${file}: skipped, as it is generated`),
      `${verb} ${total} ${total === 1 ? 'hash' : 'hashes'}, left ${left.length}`,
    ]);
  }
  printLines(
    errors.map((error) => `error: ${error}`),
    process.stderr,
  );
  return errors.length > 0 ? 1 : 0;
}
