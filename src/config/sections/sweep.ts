import * as z from 'zod';
import type { Preset } from '../fields.ts';

export const sweepFields = {
  sweep: z
    .strictObject({
      changedHours: z.number().positive().default(6),
      rotation: z.int().positive().default(500),
      pageSize: z.int().min(1).max(100).default(50),
      reservePercent: z.number().min(0).max(90).default(20),
      writesPerHour: z.int().min(10).max(500).default(400),
      minutes: z.number().positive().default(10),
      fullMinutes: z.number().positive().default(300),
    })
    .prefault({}),
};

export const sweepPreset: Preset<typeof sweepFields> = {};
