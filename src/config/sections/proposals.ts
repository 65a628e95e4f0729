import * as z from 'zod';
import { glob, login, type Preset, text } from '../fields.ts';

const baseRule = z
  .strictObject({
    /** The base branch. A rule whose branch does not exist is passed over. */
    branch: text,
    /** Condition: the package's name fits this pattern. */
    match: glob.optional(),
    /** Condition: at least this many rebuilds are known, on Linux or on Darwin. */
    rebuilds: z.int().positive().optional(),
    /** Condition, if `true`: it is known to rebuild the NixOS tests. */
    nixosTests: z.literal(true).optional(),
  })
  .refine(({ match, rebuilds, nixosTests }) => match || rebuilds || nixosTests, {
    error: 'expected at least one of match, rebuilds and nixosTests',
  });

export const proposalFields = {
  /** The pull requests that upkeep opens for updates. */
  proposals: z
    .strictObject({
      /**
       * The most pull requests opened in one hour of the UTC clock, by all runs and shards together. With 0, runs only
       * refresh what is open and keep the dashboard.
       */
      newPerHour: z.int().nonnegative().default(10),
      /** No new pull request is opened while this many of upkeep's are open. */
      maxOpen: z.int().nonnegative().default(50),
      /** A run starts no further update after this long. An App's token lasts an hour. */
      minutes: z.number().positive().max(1440).default(40),
      /**
       * Rules for aiming an update at another branch than the default one. The first whose conditions all hold wins.
       */
      bases: z.array(baseRule).default([]),
      /** Keep the dashboard issue. */
      dashboard: z.boolean().default(true),
      /** The logins of maintainers who want to be mentioned on the dashboard when an update of their package fails. */
      mentionOnFailure: z.array(login).default([]),
    })
    .prefault({}),
};

export type ProposalConfig = z.output<typeof proposalFields.proposals>;

export const proposalPreset: Preset<typeof proposalFields> = {
  proposals: {
    bases: [
      { branch: 'staging', rebuilds: 500 },
      { branch: 'staging-nixos', nixosTests: true },
    ],
  },
};
