import * as z from 'zod';
import { expectation } from './expectations.ts';
import { byPath, changes, count, date, name, path, pattern, repositoryName, statusResult, tag } from './fields.ts';

const MILLISECONDS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const DURATION_HINT = 'expected a duration such as 10m, 2h or 8d';

const flag = z.boolean().optional();
const text = z.string().optional();
const optionalName = name.optional();
const number = z.int().positive();
const by = z.strictObject({ by: name });
const method = z.enum(['merge', 'squash', 'rebase']).optional();
const runResult = z.enum([
  ...statusResult.exclude(['error']).options,
  ...(['queued', 'neutral', 'skipped', 'cancelled', 'timed_out', 'action_required'] as const),
]);
const report = { name, description: text, url: optionalName, commit: optionalName };

const commit = z.strictObject({
  files: changes.default({}),
  renames: byPath(path).optional(),
  message: optionalName,
  dated: date.optional(),
  author: optionalName,
  picks: optionalName,
});
const commits = commit.extend({ by: name, commits: z.array(commit).optional() });

/** Anything but text is written as JSON. */
const artifactFile = z.json().transform((value) => (typeof value === 'string' ? value : JSON.stringify(value)));

/** What people and CI do; each is the act of the same name. */
const acts = {
  open: commits.extend({
    base: optionalName,
    from: optionalName,
    title: optionalName,
    body: text,
    draft: flag,
    head: optionalName,
    fork: flag,
  }),
  push: commits.extend({ force: flag, to: optionalName, merges: optionalName, invited: z.boolean().default(true) }),
  commit: commit.extend({
    branch: name,
    by: optionalName,
    from: optionalName,
    merges: optionalName,
    repository: repositoryName.optional(),
  }),
  deleteHead: by.extend({ fork: flag }),
  release: tag.extend({ repository: repositoryName }),
  checks: z.record(name, statusResult),
  status: z.strictObject({ ...report, result: statusResult, by: optionalName }),
  checkRun: z.strictObject({
    ...report,
    result: runResult,
    workflow: optionalName,
    file: optionalName,
    event: optionalName,
    fresh: flag,
    app: optionalName,
    private: flag,
  }),
  workflowRun: z.strictObject({
    workflow: name,
    event: optionalName,
    conclusion: z.enum([...runResult.options, 'startup_failure']).optional(),
    jobless: flag,
    artifacts: z.record(name, z.record(name, artifactFile)).optional(),
    expired: flag,
    branch: optionalName,
  }),
  issue: by.extend({ title: optionalName, body: text, labels: z.array(name).optional() }),
  comment: by.extend({ body: z.string() }),
  edit: by.extend({ body: z.string(), of: optionalName, review: flag }),
  deleteComment: by.extend({ of: optionalName }),
  review: by.extend({ state: z.enum(['approve', 'request-changes', 'comment']), body: text, commit: optionalName }),
  thread: by.extend({ resolved: flag }),
  dismiss: by.extend({ of: optionalName, message: optionalName }),
  label: by.extend({ name }),
  unlabel: by.extend({ name }),
  request: by.extend({ user: name }),
  unrequest: by.extend({ user: name }),
  crossReference: by.extend({ from: number.optional() }),
  reword: by.extend({ title: optionalName, body: text }),
  retarget: by.extend({ base: name }),
  stack: by,
  ready: by,
  draft: by,
  close: by,
  reopen: by,
  lock: by,
  merge: by.extend({ method }),
  dequeue: by.partial(),
  autoMerge: by.extend({ method, enabled: flag }),
  signUp: z.strictObject({ user: name, id: number }),
  rename: z.strictObject({ user: name, to: name }),
  deleteAccount: z.strictObject({ user: name }),
  join: z.strictObject({ user: name, team: name, role: z.enum(['member', 'maintainer']).optional() }),
  leave: z.strictObject({ user: name, team: name }),
  invitation: z.strictObject({ user: name, accepts: z.boolean() }),
};

type StepOf<Kinds extends Record<string, z.ZodType>> = {
  [Kind in keyof Kinds]: { kind: Kind; with: z.infer<Kinds[Kind]>; on?: number };
}[keyof Kinds];

/** One object with optional keys instead of a union, so that a mistake is reported against the step that was meant. */
function oneOf<Kinds extends Record<string, z.ZodType>>(kinds: Kinds): z.ZodType<StepOf<Kinds>> {
  return z
    .strictObject({ ...(kinds as Record<string, z.ZodType>), on: number })
    .partial()
    .refine(({ on: _on, ...written }) => Object.keys(written).length === 1, {
      error: `a step has exactly one of ${Object.keys(kinds).join(', ')}`,
      when: ({ issues }) => issues.length === 0,
    })
    .transform(({ on, ...written }) => {
      const [kind, value] = Object.entries(written)[0] ?? [];
      return { kind, with: value, ...(on === undefined ? {} : { on }) } as StepOf<Kinds>;
    });
}

/** Which requests of the next run are meant: a pattern for `METHOD path`, followed by the GraphQL document if any. */
const requests = z.strictObject({ at: pattern, skip: count.default(0), after: flag });

const steps = {
  ...acts,
  wait: z.string(DURATION_HINT).regex(/^\d{1,6}(\.\d+)?[smhd]$/, DURATION_HINT),
  run: z.enum(['events', 'sweep', 'full-sweep', 'update', 'roster']),
  fault: requests.extend({ kind: z.enum(['bad-gateway', 'rate-limit', 'drop']), times: number.default(1) }),
  meanwhile: requests.extend({ steps: z.array(oneOf(acts)) }),
  expect: expectation,
};

export const step = oneOf(steps);

export type ActStep = StepOf<typeof acts>;
export type Step = StepOf<typeof steps>;

export type RunMode = z.infer<typeof steps.run>;

export function millisecondsOf(duration: string): number {
  return Math.round(Number.parseFloat(duration) * (MILLISECONDS[duration.slice(-1)] ?? Number.NaN));
}
