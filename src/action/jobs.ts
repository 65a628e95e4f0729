import type { SessionOptions } from '../core/session.ts';

/** What a job has to show. The entry point escapes all of it for the log, except `summary`, which is ready. */
export interface JobResult {
  lines: string[];
  warnings?: string[];
  /** Any of these fails the step. */
  failures?: string[];
  outputs: Record<string, unknown>;
  summary: string;
}

export type Job = (options: SessionOptions) => Promise<JobResult>;

/** The values of the input `job`. Each loads its code when it runs, so that none waits for another's libraries. */
const JOBS: Record<string, () => Promise<Job>> = {
  auto: async () => (await import('./jobs/tend.ts')).followEvent,
  sweep: async () => (await import('./jobs/tend.ts')).sweep,
  'full-sweep': async () => (await import('./jobs/tend.ts')).fullSweep,
  map: async () => (await import('./jobs/map.ts')).map,
  update: async () => (await import('./jobs/update.ts')).update,
  roster: async () => (await import('./jobs/roster.ts')).roster,
  doctor: async () => (await import('./jobs/doctor.ts')).doctor,
  report: async () => (await import('./jobs/site.ts')).report,
};

export function loadJob(name: string): Promise<Job> {
  const load = Object.hasOwn(JOBS, name) ? JOBS[name] : undefined;
  if (load) return load();
  throw new Error(`The input "job" must be one of ${Object.keys(JOBS).join(', ')}, not "${name}".`);
}
