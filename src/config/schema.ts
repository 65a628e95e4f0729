import * as z from 'zod';
import { checkFields } from './sections/checks.ts';
import { labelFields } from './sections/labels.ts';
import { layoutFields } from './sections/layout.ts';
import { mergeFields } from './sections/merge.ts';
import { proposalFields } from './sections/proposals.ts';
import { rosterFields } from './sections/roster.ts';
import { sourceFields } from './sections/sources.ts';
import { sweepFields } from './sections/sweep.ts';
import { updateFields } from './sections/updates.ts';

export const configSchema = z.strictObject({
  /** `nixpkgs` replaces the defaults with those of nixpkgs. */
  preset: z.enum(['nixpkgs']).optional(),
  ...layoutFields,
  ...sourceFields,
  ...mergeFields,
  ...labelFields,
  ...sweepFields,
  ...checkFields,
  ...rosterFields,
  ...updateFields,
  ...proposalFields,
});

export type Config = z.output<typeof configSchema>;
export type ConfigInput = z.input<typeof configSchema>;
export type LabelKey = keyof Config['labels'];
