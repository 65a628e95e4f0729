import type * as z from 'zod';

/** Reads one JSON file of an artifact. The error names the file and the place, and quotes little of the data. */
export function parseJsonFile<T>(file: string, text: string | undefined, shape: z.ZodType<T>): T {
  if (text === undefined) throw new Error(`it has no ${file}`);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error(`${file} is not JSON`);
  }
  const parsed = shape.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new Error(`${file} is malformed at ${parsed.error.issues[0]?.path.join('.').slice(0, 80) || 'the top'}`);
}
