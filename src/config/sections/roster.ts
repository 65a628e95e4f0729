import * as z from 'zod';
import { glob, type Preset, text } from '../fields.ts';
import { checkLevel } from './checks.ts';

const days = z.int().positive().max(3650);
const branch = text.regex(/^\w[\w-]*([./]\w[\w-]*)*$/, 'expected a branch name such as upkeep/team-sync');

export const rosterFields = {
  /** Checks and scheduled work on the maintainer list and the teams. */
  roster: z
    .strictObject({
      /**
       * Level for an entry with a missing, unknown, malformed or duplicate field, and for a list that does not
       * evaluate.
       */
      entries: checkLevel.default('warning'),
      /** Fields that an entry must have. */
      requiredFields: z.array(text).default(['github', 'githubId']),
      /** The only other fields allowed; `null` allows any. */
      optionalFields: z.array(text).nullable().default(null),
      /** Level when `github` and `githubId` are not the same account. */
      account: checkLevel.default('warning'),
      /** Level when an entry is added or changed by someone other than its account. */
      author: checkLevel.default('off'),
      /** Level when a new entry lacks its own commit `maintainers: add <name>`. */
      ownCommit: checkLevel.default('off'),
      /** Level when a new GPG fingerprint did not sign the commit that adds it. */
      signature: checkLevel.default('off'),
      /** Level for a changed `githubId`. */
      changedId: checkLevel.default('error'),
      /** Level while a removal waits for the maintainer. With `off`, they are not pinged either. */
      removal: checkLevel.default('off'),
      /** How many days a removal waits for the maintainer. */
      removalDays: days.default(7),
      /** Changes to the team list. */
      teams: z
        .strictObject({
          /** Level for a team with missing or clashing fields, or a synced member without an entry. */
          entries: checkLevel.default('off'),
          /** Ask a changed team's members to review. */
          ask: z.boolean().default(true),
          /** Level while an addition to a closed team lacks a member's approval. */
          additions: checkLevel.default('error'),
          /** Globs of team names that are closed, besides those whose entry says so. `['*']` closes all. */
          closed: z.array(glob).default([]),
        })
        .prefault({}),
      /** Copying GitHub's teams into the repository. */
      sync: z
        .strictObject({
          /** Propose GitHub's teams for `layout.syncedTeams`. */
          enabled: z.boolean().default(false),
          /** The branch of that pull request. */
          branch: branch.default('upkeep/team-sync'),
          /** Globs of slugs to leave out. Their child teams are still synced. */
          exclude: z.array(glob).default([]),
        })
        .prefault({}),
      /** Inviting maintainers to the organisation's team. */
      invitations: z
        .strictObject({
          /** Invite listed maintainers to `teams.maintainers`. */
          enabled: z.boolean().default(false),
          /**
           * Invitations in 24 hours, up to 500. GitHub allows 50, or 500 to an organization that is paid for or over a
           * month old.
           */
          perDay: z.int().positive().max(500).default(50),
        })
        .prefault({}),
      /** The report on maintainers' accounts. */
      report: z
        .strictObject({
          /** Report renamed and deleted accounts. */
          accounts: z.boolean().default(true),
          /** Report those who have answered no ping for this long; `null` skips the search. */
          silentDays: days.nullable().default(90),
        })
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
