import { lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as z from 'zod';
import { parseJsonFile } from '../../../support/parse-json.ts';
import { fail } from '../stop.ts';
import {
  fileFor,
  INDEX_FILE,
  index,
  LARGEST_INDEX,
  LARGEST_RESULT,
  type Origin,
  type Result,
  result,
} from './format.ts';

export interface HandOver {
  /** Why none of it can be used. */
  fault?: string;
  scripts: Origin['scripts'];
  /** Undefined if the package's turn did not come. Throws `Stop` if its file is unfit. */
  resultFor(name: string): Result | undefined;
}

function readBounded<T>(folder: string, name: string, most: number, shape: z.ZodType<T>): T | undefined {
  const stats = lstatSync(join(folder, name), { throwIfNoEntry: false });
  if (!stats) return undefined;
  if (!stats.isFile()) throw new Error(`${name} is not a plain file`);
  if (stats.size > most) throw new Error(`${name} is larger than ${most} bytes`);
  return parseJsonFile(name, readFileSync(join(folder, name), 'utf8'), shape);
}

/** Or why the hand-over is of no use. */
function originOf(folder: string, commit: string): Origin | string {
  try {
    const found = readBounded(folder, INDEX_FILE, LARGEST_INDEX, index);
    if (!found) return `it has no ${INDEX_FILE}`;
    return found.commit === commit ? found : `it was not made from ${commit.slice(0, 7)}, where the checkout is`;
  } catch (error) {
    return (error as Error).message;
  }
}

/** The folder is never listed: only the files of packages that the reader has planned for are opened. */
export function openHandOver(folder: string, commit: string): HandOver {
  const origin = originOf(folder, commit);
  if (typeof origin === 'string') return { fault: origin, scripts: [], resultFor: () => undefined };
  return {
    scripts: origin.scripts,
    resultFor(name): Result | undefined {
      try {
        return readBounded(folder, fileFor(name), LARGEST_RESULT, result);
      } catch (error) {
        return fail(`its hand-over is refused: ${(error as Error).message}`);
      }
    },
  };
}
