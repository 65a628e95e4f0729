import type { HandOver } from './hand-over/read.ts';
import type { Allowances, Environment } from './plan/permissions.ts';
import type { Recipe } from './plan/recipe.ts';
import type { Workspaces } from './run/workspaces.ts';
import type { VersionRules } from './sources/types.ts';
import type { Package } from './types.ts';
import type { WorkTree } from './work-tree.ts';

/** What the steps of one package's update share. */
export interface Job {
  tree: WorkTree;
  workspaces: Workspaces;
  env: Environment;
  /** No program may see these. */
  tokens: readonly string[];
  allowed: Allowances;
  hasNix: () => Promise<boolean>;
  /** With one, no program is started: what they would do is taken from it. */
  handOver: HandOver | undefined;
  sleep: (milliseconds: number) => Promise<void>;
  package: Package;
  rules: VersionRules;
  /** The package before the update. */
  recipe: Recipe;
}

export function timeoutOf({ tree }: Job): number {
  return tree.config.updates.timeoutMinutes * 60_000;
}
