import type { Preset } from '../fields.ts';

export const proposalFields = {};

export const proposalPreset: Preset<typeof proposalFields> = {};
