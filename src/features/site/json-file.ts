import { readFileSync, statSync } from 'node:fs';
import type * as z from 'zod';
import { decodeText } from '../../support/decode-text.ts';

// Just under the longest string that Node can hold.
const LARGEST_MEGABYTES = 500;

/** A file or address that the report was given cannot be used. */
export class InputError extends Error {}

function parseFile(path: string): unknown {
  try {
    if (statSync(path).size > LARGEST_MEGABYTES * 1e6) throw new Error(`it is larger than ${LARGEST_MEGABYTES} MB`);
    return JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    throw new InputError(`Could not read ${path} as JSON: ${error instanceof Error ? error.message : error}`);
  }
}

/** `kind` completes "The file is not …". */
export function readJsonFile<T>(path: string, shape: z.ZodType<T>, kind: string): T {
  const parsed = shape.safeParse(parseFile(path));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InputError(`${path} is not ${kind}. At ${issue?.path.join('.') || 'the top'}: ${issue?.message}.`);
}
