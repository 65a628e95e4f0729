import type { Session } from '../../core/session.ts';
import type { Reach } from '../../facts/organization.ts';
import type { GitHubClient } from '../../github/client/client.ts';
import type { Person } from '../../map/types.ts';
import type { LabelerFile } from './rules/labels/labeler-file.ts';

/** What triage learns in one run, so that a sweep asks each question once. Names are in lower case. */
export interface Memory {
  reach: Map<string, Reach>;
  members: Map<string, Person[] | 'unreadable'>;
  refusedTeams: Set<string>;
  labelExists: Map<string, boolean>;
  knowsAllLabels: boolean;
  /** By path; undefined for a file that is missing or faulty. */
  labelers: Map<string, LabelerFile | undefined>;
}

// A session is copied for a fresh look at one pull request; its client lasts for the run.
const memories = new WeakMap<GitHubClient, Memory>();

export function memoryOf({ client }: Session): Memory {
  const memory = memories.get(client) ?? {
    reach: new Map(),
    members: new Map(),
    refusedTeams: new Set(),
    labelExists: new Map(),
    knowsAllLabels: false,
    labelers: new Map(),
  };
  memories.set(client, memory);
  return memory;
}
