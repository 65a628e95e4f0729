import * as z from 'zod';
import { ConfigError } from '../config/config-error.ts';
import type { Target } from '../core/types.ts';
import { NOTE_PREFIX } from '../github/writes/notes.ts';
import { parsePullNumber } from '../support/pull-number.ts';
import { relayedPull } from '../support/relay-title.ts';

export type { Target };

const ECHOES = ['labeled', 'unlabeled', 'review_requested', 'review_request_removed'];
const QUEUE_BRANCH = /\/pr-([1-9]\d{0,8})-[0-9a-f]+$/;

const number = z.number().int().positive();

function pull(value: number): Target {
  return { kind: 'pull', number: value };
}

function commit(value: string): Target {
  return { kind: 'commit', commit: value };
}

function dispatched(typed: string): Target {
  if (typed === '') return { kind: 'sweep', all: false };
  const number = parsePullNumber(typed);
  if (number === undefined) throw new ConfigError(`The input "pull" must be a number or empty, not "${typed}".`);
  return pull(number);
}

const aboutPull = z
  .object({
    pull_request: z.object({ number }),
    action: z.string().default(''),
    sender: z.object({ login: z.string() }).nullish(),
  })
  .transform(
    ({ pull_request: { number }, action, sender }): Target =>
      sender && ECHOES.includes(action) ? { kind: 'pull', number, echoOf: sender.login } : pull(number),
  );
const aboutIssue = z
  .object({
    action: z.string().default(''),
    issue: z.object({ number, state: z.string().optional(), pull_request: z.object({}).nullish() }),
  })
  .refine(({ action, issue }) => issue.pull_request || (issue.state !== 'closed' && action !== 'transferred'))
  .transform(({ issue }): Target => ({ kind: issue.pull_request ? 'pull' : 'issue', number: issue.number }));
// Only the name of the queue's branch says which pull request a group is for.
const aboutGroup = z
  .object({
    action: z.string(),
    merge_group: z.object({ head_ref: z.string().regex(QUEUE_BRANCH), head_sha: z.string(), base_sha: z.string() }),
  })
  .transform(({ action, merge_group: group }): Target => {
    const number = Number(QUEUE_BRANCH.exec(group.head_ref)?.[1]);
    const mergeGroup = { head: group.head_sha, base: group.base_sha };
    return action === 'checks_requested' ? { kind: 'pull', number, mergeGroup } : pull(number);
  });
const finished = z.object({ head_sha: z.string(), status: z.literal('completed') });
// A run that waits for approval is all that tells of a newcomer's pull request.
const held = z.object({ head_sha: z.string(), conclusion: z.literal('action_required') });
const titled = z.object({ display_title: z.string().catch('') });
const aboutRun = z.object({ workflow_run: finished.or(held).and(titled) }).transform(({ workflow_run: run }) => {
  const number = relayedPull(run.display_title);
  return number === undefined ? commit(run.head_sha) : pull(number);
});

const TARGETS: Record<string, z.ZodType<Target | undefined>> = {
  pull_request: aboutPull,
  pull_request_target: aboutPull,
  pull_request_review: aboutPull,
  merge_group: aboutGroup,
  issue_comment: aboutIssue,
  issues: z
    .looseObject({ action: z.string().refine((action) => action !== 'deleted') })
    .transform((event) => aboutIssue.safeParse(event).data),
  status: z
    .object({ sha: z.string(), state: z.enum(['success', 'failure', 'error']), context: z.string().default('') })
    .refine(({ context }) => !context.startsWith(NOTE_PREFIX))
    .transform((event) => commit(event.sha)),
  check_run: z.object({ check_run: finished }).transform((event) => commit(event.check_run.head_sha)),
  check_suite: z.object({ check_suite: finished }).transform((event) => commit(event.check_suite.head_sha)),
  workflow_run: aboutRun,
  schedule: z.unknown().transform((): Target => ({ kind: 'sweep', all: false })),
  workflow_dispatch: z
    .object({ inputs: z.object({ pull: z.unknown().optional() }).nullish() })
    .transform((event) => dispatched(String(event.inputs?.pull ?? '').trim())),
};

export const ROUTED_EVENTS: readonly string[] = Object.keys(TARGETS);

/** Undefined for an event that calls for nothing. */
export function targetOf(name: string, payload: unknown): Target | undefined {
  return Object.hasOwn(TARGETS, name) ? TARGETS[name]?.safeParse(payload).data : undefined;
}
