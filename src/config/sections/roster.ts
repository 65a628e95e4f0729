import * as z from 'zod';
import { glob, type Preset, text } from '../fields.ts';
import { checkLevel } from './checks.ts';

const days = z.int().positive().max(3650);
const branch = text.regex(/^\w[\w-]*([./]\w[\w-]*)*$/, 'expected a branch name such as upkeep/team-sync');

export const rosterFields = {
  roster: z
    .strictObject({
      entries: checkLevel.default('warning'),
      requiredFields: z.array(text).default(['github', 'githubId']),
      optionalFields: z.array(text).nullable().default(null),
      account: checkLevel.default('warning'),
      author: checkLevel.default('off'),
      ownCommit: checkLevel.default('off'),
      signature: checkLevel.default('off'),
      changedId: checkLevel.default('error'),
      removal: checkLevel.default('off'),
      removalDays: days.default(7),
      teams: z
        .strictObject({
          entries: checkLevel.default('off'),
          ask: z.boolean().default(true),
          additions: checkLevel.default('error'),
          closed: z.array(glob).default([]),
        })
        .prefault({}),
      sync: z
        .strictObject({
          enabled: z.boolean().default(false),
          branch: branch.default('upkeep/team-sync'),
          exclude: z.array(glob).default([]),
        })
        .prefault({}),
      invitations: z
        .strictObject({ enabled: z.boolean().default(false), perDay: z.int().positive().max(500).default(50) })
        .prefault({}),
      report: z
        .strictObject({ accounts: z.boolean().default(true), silentDays: days.nullable().default(90) })
        .prefault({}),
    })
    .prefault({}),
};

export type RosterConfig = z.output<typeof rosterFields.roster>;

export const rosterPreset: Preset<typeof rosterFields> = {
  roster: {
    entries: 'error',
    requiredFields: ['name', 'github', 'githubId'],
    optionalFields: ['email', 'matrix', 'keys'],
    account: 'error',
    author: 'warning',
    ownCommit: 'warning',
    signature: 'error',
    removal: 'error',
    teams: { entries: 'error' },
    sync: {
      enabled: true,
      branch: 'pr/github-team-sync',
      exclude: ['voters*', 'nixpkgs-maintainers', 'nixpkgs-committers'],
    },
    invitations: { enabled: true, perDay: 200 },
  },
};
