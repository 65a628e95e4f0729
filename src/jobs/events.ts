import { z } from 'zod';
import { ConfigError } from '../config/yaml-file.ts';
import { parsePullNumber } from '../pull-number.ts';

/** An event only says where to look; nothing else in its payload is believed. */
export type Target =
  { kind: 'pull'; number: number } | { kind: 'commit'; commit: string } | { kind: 'sweep'; all: boolean };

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
  .object({ pull_request: z.object({ number }) })
  .transform((event) => pull(event.pull_request.number));
const finished = z.object({ head_sha: z.string(), status: z.literal('completed') });

const TARGETS: Record<string, z.ZodType<Target>> = {
  pull_request: aboutPull,
  pull_request_target: aboutPull,
  pull_request_review: aboutPull,
  issue_comment: z
    .object({ issue: z.object({ number, pull_request: z.object({}) }) })
    .transform((event) => pull(event.issue.number)),
  status: z
    .object({ sha: z.string(), state: z.enum(['success', 'failure', 'error']) })
    .transform((event) => commit(event.sha)),
  check_run: z.object({ check_run: finished }).transform((event) => commit(event.check_run.head_sha)),
  check_suite: z.object({ check_suite: finished }).transform((event) => commit(event.check_suite.head_sha)),
  workflow_run: z.object({ workflow_run: finished }).transform((event) => commit(event.workflow_run.head_sha)),
  schedule: z.unknown().transform((): Target => ({ kind: 'sweep', all: false })),
  workflow_dispatch: z
    .object({ inputs: z.object({ pull: z.unknown().optional() }).nullish() })
    .transform((event) => dispatched(String(event.inputs?.pull ?? '').trim())),
};

/** Undefined for an event that calls for nothing. */
export function targetOf(name: string, payload: unknown): Target | undefined {
  return Object.hasOwn(TARGETS, name) ? TARGETS[name]?.safeParse(payload).data : undefined;
}
