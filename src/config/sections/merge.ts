import * as z from 'zod';
import { glob, login, type Preset, teamSlug, text } from '../fields.ts';

const team = teamSlug.nullable().default(null);

// "/merge" as the prefix would make the command "/merge merge".
const command = text.refine(
  (prefix) => !/(^|[\s/!])merge$/i.test(prefix),
  'expected only what comes before "merge", such as "/" or "@some-bot"',
);

const day = z.iso.date('expected a day such as 2026-11-01');
const freeze = z
  .strictObject({
    from: day,
    until: day,
    branches: z.array(glob).default([]),
    massRebuild: z.int().positive().default(500),
  })
  .refine(({ from, until }) => from <= until, { error: 'expected a day on or after "from"', path: ['until'] });

const sensitiveChange = z.enum(['unfree', 'broken', 'vulnerabilities', 'maintainers']);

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
      trustOwnUpdates: z.boolean().default(true),
      approvedUpdates: z.enum(['off', 'own', 'trusted']).default('own'),
      orphanUpdates: z.boolean().default(false),
      jointConsent: z.boolean().default(false),
      peerApproval: z.boolean().default(false),
      keepApprovals: z.boolean().default(false),
      blockingLabels: z.array(text).default([]),
      maintainersCanBlock: z.boolean().default(true),
      maxRebuilds: z.int().nonnegative().nullable().default(null),
      needsApproval: z.array(sensitiveChange).default(sensitiveChange.options),
      freezes: z.array(freeze).default([]),
      securityLabels: z.array(text).default(['security']),
      bypassesBranchRules: z.boolean().default(false),
      autoMerge: z.boolean().default(false),
      method: z.enum(['auto', 'merge', 'squash', 'rebase']).default('auto'),
      checks: z
        .strictObject({
          required: z.array(text).default([]),
          ignored: z.array(glob).default([]),
          allowNone: z.boolean().default(false),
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
    trustOwnUpdates: false,
    approvedUpdates: 'off',
    maintainersCanBlock: false,
    needsApproval: [],
    securityLabels: ['1.severity: security'],
    checks: { required: ['no PR failures'] },
  },
};
