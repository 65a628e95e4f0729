import type { Job } from './job.ts';

/** The values of the input `job`. Each loads its code when it runs, so that none waits for another's libraries. */
const JOBS: Record<string, () => Promise<Job>> = {
  auto: async () => (await import('./jobs/tend.ts')).followEvent,
  sweep: async () => (await import('./jobs/tend.ts')).sweep,
  'full-sweep': async () => (await import('./jobs/tend.ts')).fullSweep,
  map: async () => (await import('./jobs/map.ts')).map,
  update: async () => (await import('./jobs/update.ts')).update,
  prepare: async () => (await import('./jobs/update.ts')).prepare,
  propose: async () => (await import('./jobs/update.ts')).propose,
  roster: async () => (await import('./jobs/roster.ts')).roster,
  doctor: async () => (await import('./jobs/doctor.ts')).doctor,
  report: async () => (await import('./jobs/site.ts')).report,
};

export function loadJob(name: string): Promise<Job> {
  const load = Object.hasOwn(JOBS, name) ? JOBS[name] : undefined;
  if (load) return load();
  throw new Error(`The input "job" must be one of ${Object.keys(JOBS).join(', ')}, not "${name}".`);
}
