import type { Config, ConfigInput } from './schema.ts';
import { checkPreset } from './sections/checks.ts';
import { formatPresets } from './sections/formats.ts';
import { labelPreset } from './sections/labels.ts';
import { layoutPreset } from './sections/layout.ts';
import { mergePreset } from './sections/merge.ts';
import { proposalPreset } from './sections/proposals.ts';
import { rosterPreset } from './sections/roster.ts';
import { sourcePreset } from './sections/sources.ts';
import { sweepPreset } from './sections/sweep.ts';
import { updatePreset } from './sections/updates.ts';

export const presets: Record<NonNullable<Config['preset']>, ConfigInput> = {
  nixpkgs: {
    ...layoutPreset,
    ...sourcePreset,
    ...mergePreset,
    ...labelPreset,
    ...sweepPreset,
    ...checkPreset,
    ...rosterPreset,
    ...updatePreset,
    ...proposalPreset,
  },
};

/** What the presets that a file names set. Its own keys are laid over this. */
export function presetsOf({ preset, layout: { format } }: Config): ConfigInput {
  return { ...(preset && presets[preset]), ...(format && { layout: formatPresets[format] }) };
}
