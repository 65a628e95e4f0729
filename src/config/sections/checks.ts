import type { Preset } from '../fields.ts';

export const checkFields = {};

export const checkPreset: Preset<typeof checkFields> = {};
