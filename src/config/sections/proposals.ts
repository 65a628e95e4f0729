import * as z from 'zod';
import { glob, login, type Preset, text } from '../fields.ts';

const baseRule = z
  .strictObject({
    branch: text,
    match: glob.optional(),
    rebuilds: z.int().positive().optional(),
    nixosTests: z.literal(true).optional(),
  })
  .refine(({ match, rebuilds, nixosTests }) => match || rebuilds || nixosTests, {
    error: 'expected at least one of match, rebuilds and nixosTests',
  });

export const proposalFields = {
  proposals: z
    .strictObject({
      newPerHour: z.int().nonnegative().default(10),
      maxOpen: z.int().nonnegative().default(50),
      minutes: z.number().positive().max(1440).default(40),
      bases: z.array(baseRule).default([]),
      dashboard: z.boolean().default(true),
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
