import type { Account } from '../../../facts/facts.ts';
import type { PushLog } from '../../../facts/history.ts';

/** Why what would land may not be what GitHub lists. */
export type LandingDoubt =
  /** It has several merge bases, or none. */
  | { kind: 'tangled' }
  | { kind: 'many-commits'; most: number }
  /** Companions that may only be added, and that the base has. */
  | { kind: 'taken'; paths: string[] }
  /** `moved`: git would carry the change elsewhere. `replay`: a rebase may end otherwise than the head does. */
  | { kind: 'unlisted' | 'moved' | 'replay'; paths: string[] };

/** Costs extra requests, so it is gathered only while a command is open. */
export interface Evidence {
  log: PushLog;
  /** Who pushed to the head branch, besides its author, committers and housekeepers. `null` is a deleted account. */
  otherPushers: (Account | null)[];
  /** Touched submodules, symlinks that the change leads out of their package, and companions that are either. */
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
