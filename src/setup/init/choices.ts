import type { LayoutKeys } from './detect-layout.ts';

/** All that the written files depend on. */
export interface Choices {
  /** `owner/name@ref` of the Action. */
  action: string;
  /** The slug of the GitHub App whose token to act with. */
  app: string | undefined;
  /** No `pull_request_target`, and nothing but comments and the schedule. */
  scheduleOnly: boolean;
  preset: 'nixpkgs' | undefined;
  layout: LayoutKeys;
  teams: { committers?: string | undefined; maintainers?: string | undefined };
  defaultBranch: string;
  /** Patterns of the branches that take backports. Empty for no backports. */
  releases: string[];
  /** The names of the workflows that check pull requests. */
  ci: string[];
  /** How many jobs share the update sweep. 0 for no updates. */
  shards: number;
}
