import type { Account } from '../facts.ts';

export interface Push {
  commit: string;
  /** By GitHub's clock. */
  at: number;
  by: Account | null;
}

export interface PushLog {
  /** Newest first, back to the branch's creation. */
  pushes: Push[];
  /** False when the log is unreadable or too long to read whole. */
  complete: boolean;
}

/** Costs extra requests, so it is gathered only while a command is open. */
export interface Evidence {
  log: PushLog;
  /** Those who pushed to the head branch and are neither its author nor committers. `null` is a deleted account. */
  otherPushers: (Account | null)[];
  /** Touched submodules, and touched symlinks that lead out of their package. */
  links: string[];
  /** Edited files that the base branch no longer has. Git carries such an edit to wherever the file has moved. */
  moved: string[];
  /** On the kernel with the most. Undefined while no comparison exists for this head. */
  rebuilds: number | undefined;
  /** The ids in the base branch's maintainer list, read only where any of them may merge. */
  listed: ReadonlySet<number>;
}

export const NO_EVIDENCE: Evidence = {
  log: { pushes: [], complete: false },
  otherPushers: [],
  links: [],
  moved: [],
  rebuilds: undefined,
  listed: new Set(),
};
