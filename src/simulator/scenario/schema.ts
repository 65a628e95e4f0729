import { z } from 'zod';

const MILLISECONDS: Record<string, number> = { m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION_HINT = 'expected a duration such as 10m, 2h or 8d';

const name = z.string().min(1);
const path = z
  .string()
  .refine((text) => text.split('/').every((segment) => !['', '.', '..', '.git'].includes(segment)));

/** A mapping keyed by file path. */
function byPath<Value extends z.ZodType>(value: Value): z.ZodRecord<typeof path, Value> {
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

const changes = byPath(
  z.union([z.string(), z.null(), z.strictObject({ symlink: name })], 'expected text, null or {symlink: target}'),
);
const result = z.enum(['success', 'failure', 'pending']);

const steps = {
  open: z.strictObject({
    by: name,
    files: changes.default({}),
    renames: byPath(path).optional(),
    base: name.optional(),
    from: name.optional(),
    picks: name.optional(),
    title: name.optional(),
    draft: z.boolean().optional(),
  }),
  push: z.strictObject({
    by: name,
    files: changes,
    force: z.boolean().optional(),
    dated: z
      .union([z.iso.datetime({ offset: true }), z.iso.date()], 'expected a date such as 2020-01-01T00:00:00Z')
      .optional(),
  }),
  commit: z.strictObject({ branch: name, files: changes }),
  checks: z.record(name, result),
  checkRun: z.strictObject({ name, result, workflow: name.optional() }),
  comment: z.strictObject({ by: name, body: z.string() }),
  edit: z.strictObject({ by: name, body: z.string() }),
  review: z.strictObject({
    by: name,
    state: z.enum(['approve', 'request-changes', 'comment']),
    body: z.string().optional(),
  }),
  label: z.strictObject({ by: name, name }),
  unlabel: z.strictObject({ by: name, name }),
  unrequest: z.strictObject({ by: name, user: name }),
  wait: z.string(DURATION_HINT).regex(/^\d{1,6}(\.\d+)?[mhd]$/, DURATION_HINT),
  run: z.enum(['events', 'sweep', 'full-sweep']),
};

type Arguments = { [Kind in keyof typeof steps]: z.infer<(typeof steps)[Kind]> };

export type Step = { [Kind in keyof Arguments]: { kind: Kind; with: Arguments[Kind] } }[keyof Arguments];

// One object with optional keys instead of a union, so that a mistake is reported against the step that was meant.
const step = z
  .strictObject(steps)
  .partial()
  .refine((written) => Object.keys(written).length === 1, {
    error: `a step has exactly one of ${Object.keys(steps).join(', ')}`,
    when: ({ issues }) => issues.length === 0,
  })
  .transform((written) => Object.entries(written).map(([kind, value]) => ({ kind, with: value }))[0] as Step);

const expectation = z.strictObject({
  state: z.enum(['open', 'queued', 'merged', 'closed']).optional(),
  labels: z.array(name).optional(),
  without: z.array(name).optional(),
  reviewers: z.array(name).optional(),
  comments: z.int().nonnegative().optional(),
  says: z.string().refine(isPattern, 'expected a regular expression').optional(),
});

const scenarioCase = z.strictObject({ name, steps: z.array(step), expect: expectation.optional() });

const team = z.strictObject({
  access: z.enum(['read', 'triage', 'write', 'maintain', 'admin']),
  members: z.array(name),
});

const branch = z.union([byPath(z.string()), name, z.null()], 'expected a map of paths to text, or a branch name');

/** One file as written; what it leaves out may come from the file it extends. */
export const scenarioFileSchema = z.strictObject({
  extends: name.optional(),
  repository: z
    .string()
    .regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name')
    .optional(),
  users: z.record(name, z.int().positive()).optional(),
  teams: z.record(name, team).optional(),
  mergeQueue: z.boolean().optional(),
  quota: z.int().nonnegative().optional(),
  canReadTeams: z.boolean().optional(),
  branches: z.record(name, branch).optional(),
  cases: z.array(scenarioCase).optional(),
});

export type ScenarioFile = z.infer<typeof scenarioFileSchema>;
export type Case = z.infer<typeof scenarioCase>;
export type Expectation = z.infer<typeof expectation>;

export function millisecondsOf(duration: string): number {
  return Math.round(Number.parseFloat(duration) * (MILLISECONDS[duration.slice(-1)] ?? Number.NaN));
}
