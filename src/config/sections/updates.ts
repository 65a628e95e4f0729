import type { Preset } from '../fields.ts';

export const updateFields = {};

export const updatePreset: Preset<typeof updateFields> = {};
