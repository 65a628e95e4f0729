import type { Preset } from '../fields.ts';

export const rosterFields = {};

export const rosterPreset: Preset<typeof rosterFields> = {};
