import * as z from 'zod';
import type { Preset } from '../fields.ts';

export const sweepFields = {
  /** How much one [sweep](sweeps.md), the scheduled pass over open pull requests and issues, may do. */
  sweep: z
    .strictObject({
      /**
       * Pull requests updated this recently count as changed, up to 1,000. The 100 most recently updated always do.
       * Keep it well above the time between sweeps.
       */
      changedHours: z.number().positive().default(6),
      /** How many pull requests each sweep, or each shard, takes in turn, changed or not. */
      rotation: z.int().positive().default(500),
      /**
       * The most pull requests read in one query, 1 to 100. Pages start at 20 at most, grow while replies are quick,
       * and shrink when GitHub times out; lower this if it does so in every run.
       */
      pageSize: z.int().min(1).max(100).default(50),
      /** The part of the hourly REST and GraphQL quotas that a sweep spends on commands only, up to 90. */
      reservePercent: z.number().min(0).max(90).default(20),
      /**
       * Writes an hour for labels, pings and closing, 10 to 500. GitHub allows 500; the rest is kept for commands and
       * events.
       */
      writesPerHour: z.int().min(10).max(500).default(400),
      /** The time limit of a sweep. */
      minutes: z.number().positive().default(10),
      /** The time limit of a full sweep. Keep both below the job's `timeout-minutes`. */
      fullMinutes: z.number().positive().default(300),
    })
    .prefault({}),
};

export const sweepPreset: Preset<typeof sweepFields> = {};
