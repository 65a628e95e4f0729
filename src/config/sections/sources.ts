import type { Preset } from '../fields.ts';

export const sourceFields = {};

export const sourcePreset: Preset<typeof sourceFields> = {};
