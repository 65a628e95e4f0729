import * as z from 'zod';
import { expectation } from './expectations.ts';
import { changes, count, date, name, repositoryName, tag } from './fields.ts';
import { step } from './step-schema.ts';

const SCOPES = [
  ...(['actions', 'administration', 'checks', 'contents', 'issues', 'members'] as const),
  ...(['pull_requests', 'statuses', 'workflows'] as const),
];

const names = z.array(name);
const method = z.enum(['merge', 'squash', 'rebase']);

const team = z.strictObject({
  access: z.enum(['read', 'triage', 'write', 'maintain', 'admin', 'none']),
  members: names,
  maintainers: names.optional(),
  parent: name.optional(),
  id: z.int().positive().optional(),
  name: name.optional(),
  description: z.string().optional(),
});

const branch = z.union([changes, name, z.null()], 'expected a map of paths to text, or a branch name');

const otherRepository = z
  .strictObject({ branches: z.record(name, z.union([changes, name])), tags: z.array(tag), archived: z.boolean() })
  .partial();

/** What a file or a case says of the world; the rest is inherited. */
const world = z
  .strictObject({
    repository: repositoryName,
    users: z.record(name, z.int().positive()),
    teams: z.record(name, team),
    branches: z.record(name, branch),
    start: date,
    labels: names,
    mergeQueue: z.union([z.boolean(), names], 'expected true, false or a list of branches'),
    mergeMethods: z.array(method).min(1),
    queueMethod: method,
    testMergeMinutes: count,
    autoMerge: z.boolean(),
    requiredChecks: names,
    requiredApprovals: count,
    requiredApps: z.record(name, name),
    requireResolved: z.boolean(),
    requireUpToDate: z.boolean(),
    protection: z.enum(['ruleset', 'classic', 'hidden']),
    repositories: z.record(repositoryName, otherRepository),
    token: z.enum(['workflow', 'app']),
    permissions: z.partialRecord(z.enum(SCOPES), z.enum(['none', 'read', 'write'])),
    canReadTeams: z.boolean(),
    quota: count,
    timeoutNodes: count,
    invitationsPerDay: count,
    hideActivity: z.boolean(),
  })
  .partial();

const scenarioCase = z.strictObject({
  name,
  world: world.optional(),
  config: z.union([z.string(), z.record(z.string(), z.json())], 'expected a configuration, or its text').optional(),
  steps: z.array(step),
  expect: expectation.optional(),
});

export const scenarioFileSchema = world.extend({ extends: name.optional(), cases: z.array(scenarioCase).optional() });

export type WrittenWorld = z.infer<typeof world>;
export type ScenarioFile = z.infer<typeof scenarioFileSchema>;
export type Case = z.infer<typeof scenarioCase>;
