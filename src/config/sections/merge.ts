import { z } from 'zod';
import { glob, login, type Preset, teamSlug, text } from '../fields.ts';

const team = teamSlug.nullable().default(null);

// "/merge" as the prefix would make the command "/merge merge".
const command = text.refine(
  (prefix) => !/(^|[\s/!])merge$/i.test(prefix),
  'expected only what comes before "merge", such as "/" or "@some-bot"',
);

export const mergeFields = {
  command: command.default('/'),
  teams: z.strictObject({ committers: team, maintainers: team }).prefault({}),
  merge: z
    .strictObject({
      enabled: z.boolean().default(true),
      branches: z.array(glob).default([]),
      trustedAuthors: z
        .array(z.strictObject({ login, id: z.int().positive().optional(), branch: glob.optional() }))
        .default([]),
      method: z.enum(['auto', 'merge', 'squash', 'rebase']).default('auto'),
      checks: z
        .strictObject({
          required: z.array(text).default([]),
          ignored: z.array(glob).default([]),
          timeoutHours: z.number().positive().default(72),
        })
        .prefault({}),
    })
    .prefault({}),
};

const DEVELOPMENT = '{master,release,staging,staging-next,staging-nixos,haskell-updates}';
const VERSION = '{[0-9][0-9].[0-9][0-9],unstable}';

export const mergePreset: Preset<typeof mergeFields> = {
  command: '@NixOS/nixpkgs-merge-bot',
  teams: { committers: 'nixpkgs-committers', maintainers: 'nixpkgs-maintainers' },
  merge: {
    branches: [DEVELOPMENT, `${DEVELOPMENT}-${VERSION}`, `${DEVELOPMENT}-${VERSION}-*`],
    trustedAuthors: [{ login: 'r-ryantm' }, { login: 'nixpkgs-ci[bot]', branch: 'backport-*' }],
    checks: { required: ['no PR failures'] },
  },
};
