import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Algorithm } from '../../nix/hash/encodings.ts';
import { hashFile, hashUrl } from '../../nix/hash/hash.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { UsageError } from '../usage-error.ts';

export interface HashCommandOptions {
  json?: boolean;
  unpack?: boolean;
  stripRoot: boolean;
  algorithm: Algorithm;
  /** In MiB. */
  maxSize?: number;
}

function pathOf(target: string): string {
  const path = /^file:\/\/(?:localhost)?\//i.test(target) ? fileURLToPath(target) : target;
  if (!existsSync(path)) {
    const isAddress = /^\w+:\/\//.test(path);
    throw new UsageError(
      `${target}: ${isAddress ? 'expected a valid http://, https:// or file:// address' : 'no such file'}`,
    );
  }
  if (statSync(path).isDirectory()) throw new UsageError(`${target}: it is a folder, not a file`);
  return path;
}

export async function hash(
  target: string,
  { json, unpack, stripRoot, algorithm, maxSize }: HashCommandOptions,
): Promise<void> {
  if (!stripRoot && !unpack) throw new UsageError('--no-strip-root needs --unpack');
  const options = { unpack, stripRoot, algorithm, maxBytes: maxSize && maxSize * 2 ** 20 };
  const isRemote = /^https?:\/\//i.test(target) && URL.canParse(target);
  const sri = await (isRemote ? hashUrl(target, options) : hashFile(pathOf(target), options));
  if (json) printJson({ hash: sri });
  else printLines([sri]);
}
