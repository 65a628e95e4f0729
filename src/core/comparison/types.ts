export const KERNELS = ['linux', 'darwin'] as const;
export type Kernel = (typeof KERNELS)[number];

/** Dotted attribute names, without a system. */
export interface AttributeDiff {
  added: string[];
  changed: string[];
  removed: string[];
}

/** What a `comparison` artifact says of one head. A pull request can influence it, so it must never grant anything. */
export interface Comparison {
  attrdiff: AttributeDiff;
  rebuildCountByKernel: Record<Kernel, number>;
  /** Whether `stdenv` is among the rebuilds. */
  rebuildsStdenv: Record<Kernel, boolean>;
  rebuildsNixosTests: boolean;
  /** nixpkgs' `10.rebuild-…` names, worked out from the fields above; false means remove. */
  labels: Record<string, boolean>;
  /** By account id, the attributes or files that each is listed for. */
  maintainers: Map<number, string[]>;
  /** The same by team id. */
  teams: Map<number, string[]>;
  packages: string[];
  /** `login` or `org/team`, each once. */
  owners: string[];
}
