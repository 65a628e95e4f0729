import * as z from 'zod';

// What the parts of a scenario file have in common.

export const name = z.string().min(1);
export const count = z.int().nonnegative();
export const repositoryName = z.string().regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name');
export const date = z.union(
  [z.iso.datetime({ offset: true }), z.iso.date()],
  'expected a date such as 2020-01-01T00:00:00Z',
);
export const path = z
  .string()
  .refine((text) => text.split('/').every((segment) => !['', '.', '..', '.git'].includes(segment)));

/** A mapping keyed by file path. */
export function byPath<Value extends z.ZodType>(value: Value): z.ZodRecord<typeof path, Value> {
  return z.record(path, value, {
    error: (issue) => (issue.code === 'invalid_key' ? 'expected a path inside the repository' : undefined),
  });
}

function isPattern(source: string): boolean {
  try {
    new RegExp(source, 'i');
    return true;
  } catch {
    return false;
  }
}

export const pattern = z.string().refine(isPattern, 'expected a regular expression');

export const changes = byPath(
  z.union(
    [
      z.string(),
      z.null(),
      z.strictObject({ symlink: name }),
      z.strictObject({ executable: z.string() }),
      z.strictObject({ submodule: z.string().regex(/^[0-9a-f]{40}$/, 'expected a commit id of 40 characters') }),
    ],
    'expected text, null, {symlink: target}, {executable: text} or {submodule: commit}',
  ),
);

export const statusResult = z.enum(['success', 'failure', 'pending', 'error']);

export const tag = z.strictObject({
  tag: name,
  files: changes.optional(),
  annotated: z.boolean().optional(),
  release: z.boolean().optional(),
  prerelease: z.boolean().optional(),
  draft: z.boolean().optional(),
  notes: z.string().optional(),
  dated: date.optional(),
});
