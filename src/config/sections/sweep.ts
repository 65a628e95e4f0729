import type { Preset } from '../fields.ts';

export const sweepFields = {};

export const sweepPreset: Preset<typeof sweepFields> = {};
