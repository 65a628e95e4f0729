import * as z from 'zod';

// The kinds of value that several sections of the configuration share.

function isPlainPath(path: string): boolean {
  return !path.includes('\\') && path.split('/').every((segment) => !['', '.', '..'].includes(segment));
}

/** A name that only looks like a label or a file would match nothing, and say nothing. */
export const text = z
  .string()
  .trim()
  .regex(/^.{1,255}$/, { error: 'expected one line of 1 to 255 characters', abort: true })
  .normalize('NFC')
  .refine((name) => !/[\u00A0\u200B\uFEFF]/.test(name), 'expected no no-break or zero-width space');
export const path = text.refine(
  isPlainPath,
  'expected a path from the repository root, with no ./, ../, \\ or outer /',
);

// In a list where any entry may match, "!a" would let in everything else.
const NOT_NEGATED = /^[^!]/;
const NEGATION = 'expected a pattern without a leading !';
export const glob = text.regex(NOT_NEGATED, NEGATION);
export const pathGlob = path.regex(NOT_NEGATED, NEGATION);

export function isRegex(pattern: string): boolean {
  try {
    return Boolean(new RegExp(pattern));
  } catch {
    return false;
  }
}

export const teamSlug = text.regex(/^[\w.-]+$/, "expected a team's slug, without @ or the organisation");
export const login = text.regex(/^[\w-]+(\[bot\])?$/, 'expected a login without @, such as some-user or some-app[bot]');

/** What a preset may set in one section. */
export type Preset<Fields extends z.ZodRawShape> = Partial<z.input<z.ZodObject<Fields>>>;
