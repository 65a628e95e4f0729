import * as z from 'zod';
import { ConfigError } from '../../config/config-error.ts';
import { parseYamlFile } from '../../config/yaml-file.ts';
import { type Tree, UnreadableFile } from '../../map/tree.ts';
import { WORKFLOW_FOLDER } from './conventions.ts';

const names = z.union([z.string().transform((name) => [name]), z.array(z.string())]);
const trigger = z.looseObject({
  types: names.optional(),
  workflows: names.optional(),
  branches: names.optional(),
  'branches-ignore': names.optional(),
});
const triggers = z.union([
  names.transform((events) => Object.fromEntries(events.map((event) => [event, {}]))),
  z.record(z.string(), trigger.catch({})),
]);
const permissions = z.union([z.string(), z.record(z.string(), z.string())]).nullish();
const groupOptions = z.object({
  group: z.string().optional(),
  queue: z.unknown().optional(),
  'cancel-in-progress': z.unknown().optional(),
});
const concurrency = z
  .preprocess((value) => (typeof value === 'string' ? { group: value } : value), groupOptions.catch({}))
  .nullish();
const step = z.object({
  id: z.coerce.string().optional(),
  uses: z.string().default(''),
  run: z.coerce.string().optional(),
  with: z.record(z.string(), z.coerce.string()).nullish(),
  env: z.unknown().optional(),
});
const settings = { permissions, concurrency, env: z.unknown().optional(), 'cache-mode': z.coerce.string().optional() };
const job = z.object({ ...settings, steps: z.array(step).default([]) });
const workflow = z.object({
  name: z.coerce.string().optional(),
  on: triggers,
  ...settings,
  jobs: z.record(z.string(), job),
});

export type Step = z.output<typeof step>;
export type Job = z.output<typeof job>;

export interface Workflow extends Omit<z.output<typeof workflow>, 'on'> {
  path: string;
  text: string;
  /** As `workflow_run` knows it: a workflow without a name goes by its path. */
  name: string;
  on: Record<string, z.output<typeof trigger>>;
}

export interface WorkflowFiles {
  workflows: Workflow[];
  unreadable: { path: string; cause: string }[];
}

export function readWorkflows(tree: Tree): WorkflowFiles {
  const found: WorkflowFiles = { workflows: [], unreadable: [] };
  for (const file of [...(tree.list(WORKFLOW_FOLDER)?.keys() ?? [])].sort()) {
    const path = `${WORKFLOW_FOLDER}/${file}`;
    try {
      const text = /\.ya?ml$/.test(file) ? tree.read(path) : undefined;
      if (text === undefined) continue;
      const { value } = parseYamlFile(text, path, workflow);
      found.workflows.push({ ...value, path, text, name: value.name ?? path });
    } catch (error) {
      if (!(error instanceof ConfigError || error instanceof UnreadableFile)) throw error;
      found.unreadable.push({ path, cause: error.message.split('\n')[0] ?? '' });
    }
  }
  return found;
}

export function stepsOf({ jobs }: Workflow): Step[] {
  return Object.values(jobs).flatMap(({ steps }) => steps);
}

/** The Action can be hosted under any name, so a step with the id `upkeep` counts too. */
export function runsUpkeep({ id, uses }: Step): boolean {
  return uses !== '' && (id === 'upkeep' || /(^|\/)upkeep(-bot|-action)?(@|\/?$)/i.test(uses));
}

/** Those are the branches that hold only the source, so that each job first builds the Action. */
export function lacksBundle({ uses }: Step): boolean {
  return /@(main|master)$/.test(uses) && !uses.startsWith('OWNER/');
}

export function jobOf(step: Step): string {
  return step.with?.job ?? 'auto';
}

/** `workflow_run` takes patterns, in which these characters have a meaning. */
export function asWorkflowPattern(name: string): string {
  return name.replace(/[\\*?+[\]]|^!/g, '\\$&');
}
