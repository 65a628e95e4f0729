import * as z from 'zod';
import { type Preset, path, text } from '../fields.ts';

const use = z.enum(['never', 'unknown', 'all']).default('never');
const workflow = text.regex(/^[\w.-]+\.ya?ml$/, "expected a workflow's file name, such as eval.yml");
const system = text.regex(/^\w+-\w+$/, 'expected a system such as x86_64-linux');

export const sourceFields = {
  /** Other ways to learn maintainers than reading Nix source. */
  sources: z
    .strictObject({
      /** Evaluating the packages with real Nix. */
      nix: z
        .strictObject({
          /** Ask [real Nix](maps.md#real-nix) about `all` packages, or about those that stay `unknown`. */
          use,
          /** The file that gives the package set. `null` takes `pkgs/top-level/impure.nix`, else `default.nix`. */
          entry: path.nullable().default(null),
          /** The limit for one run of Nix, which covers up to 3,000 attributes. */
          timeoutMinutes: z.number().positive().max(1440).default(10),
        })
        .prefault({}),
      /** A map of maintainers that a workflow uploads. */
      artifact: z
        .strictObject({
          /**
           * Use the [`maintainers` artifact](maps.md#the-maintainers-artifact) for `all` packages, or for those
           * that stay `unknown`.
           */
          use,
          /** The workflow that uploads the artifact. */
          workflow: workflow.default('merge-group.yml'),
          /** The artifact's name. */
          name: text.default('maintainers'),
        })
        .prefault({}),
    })
    .prefault({}),
  /** Where the counts of rebuilds come from. */
  comparison: z
    .strictObject({
      /**
       * The workflow that uploads the [`comparison` artifact](maps.md#the-comparison-artifact). `null` reads
       * none.
       */
      workflow: workflow.nullable().default(null),
      /** The event that the workflow runs on. */
      event: z.enum(['pull_request', 'pull_request_target']).default('pull_request'),
      /** The check or commit status that succeeds once the artifact is uploaded. */
      check: text.default('compare'),
      /** The artifact's name. */
      name: text.default('comparison'),
      /** The systems that `upkeep compare` evaluates. */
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
