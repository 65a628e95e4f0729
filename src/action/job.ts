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
