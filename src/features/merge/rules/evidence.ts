import type { Account } from '../../../facts/facts.ts';
import type { PushLog } from '../../../facts/history.ts';

/** Why what would land may not be what GitHub lists. */
export type LandingDoubt =
  /** It has several merge bases, or none. */
  | { kind: 'tangled' }
  | { kind: 'many-commits'; most: number }
  /** `moved`: git would carry the change elsewhere. `replay`: a rebase may end otherwise than the head does. */
  | { kind: 'unlisted' | 'moved' | 'replay'; paths: string[] };

/** Costs extra requests, so it is gathered only while a command is open. */
export interface Evidence {
  log: PushLog;
  /** Those who pushed to the head branch and are neither its author nor committers. `null` is a deleted account. */
  otherPushers: (Account | null)[];
  /** Touched submodules, and symlinks that the change leads out of their package. */
  links: string[];
  landing: LandingDoubt | undefined;
  /** On the kernel with the most. Undefined while no comparison exists for this head. */
  rebuilds: number | undefined;
  /** The ids in the base branch's maintainer list, read only where any of them may merge. */
  listed: ReadonlySet<number>;
}

export const NO_EVIDENCE: Evidence = {
  log: { pushes: [], complete: false },
  otherPushers: [],
  links: [],
  landing: undefined,
  rebuilds: undefined,
  listed: new Set(),
};
