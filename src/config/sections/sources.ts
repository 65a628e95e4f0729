import * as z from 'zod';
import { type Preset, path, text } from '../fields.ts';

const use = z.enum(['never', 'unknown', 'all']).default('never');
const workflow = text.regex(/^[\w.-]+\.ya?ml$/, "expected a workflow's file name, such as eval.yml");
const system = text.regex(/^\w+-\w+$/, 'expected a system such as x86_64-linux');

export const sourceFields = {
  sources: z
    .strictObject({
      nix: z
        .strictObject({
          use,
          entry: path.nullable().default(null),
          timeoutMinutes: z.number().positive().max(1440).default(10),
        })
        .prefault({}),
      artifact: z
        .strictObject({ use, workflow: workflow.default('merge-group.yml'), name: text.default('maintainers') })
        .prefault({}),
    })
    .prefault({}),
  comparison: z
    .strictObject({
      workflow: workflow.nullable().default(null),
      event: z.enum(['pull_request', 'pull_request_target']).default('pull_request'),
      check: text.default('compare'),
      name: text.default('comparison'),
      systems: z.array(system).min(1, 'expected at least one system').default(['x86_64-linux', 'aarch64-darwin']),
    })
    .prefault({}),
};

export const sourcePreset: Preset<typeof sourceFields> = {
  comparison: {
    workflow: 'pull-request-target.yml',
    event: 'pull_request_target',
    check: 'Eval Summary',
    systems: ['x86_64-linux', 'aarch64-linux', 'x86_64-darwin', 'aarch64-darwin'],
  },
};
