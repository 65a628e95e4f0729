import { KERNELS, REBUILD_BUCKETS, type RebuildKey } from '../../../config/label-catalogue.ts';
import type { Config } from '../../../config/schema.ts';
import { hasLabel } from '../../../facts/labels.ts';
import type { BranchPull, History } from '../../../facts/own-branch.ts';
import { openPullIn } from '../../../facts/own-branch.ts';
import { readRebuilds } from '../../../facts/rebuilds.ts';
import { fits } from '../plan/rules.ts';

export interface Base {
  branch: string;
  /** Why it is not the default branch. */
  reason?: string;
}

export interface BaseSetting {
  config: Config;
  botLogin: string;
  defaultBranch: string;
  /** Those of the configured bases that exist. */
  branches: ReadonlySet<string>;
}

interface Reach {
  /** The pull request that it was measured on. */
  pull: number;
  atLeast: number;
  nixosTests: boolean;
}

/** From upkeep's own note of the comparison, or else from the rebuild labels, whoever set them. */
function reachOf({ number: pull, statuses, labels, base }: BranchPull, setting: BaseSetting): Reach | undefined {
  const { config, botLogin } = setting;
  const note = statuses.find(({ name, creator }) => name === `upkeep/rebuilds/${base}` && creator === botLogin);
  const noted = readRebuilds(note?.description);
  if (noted)
    return { pull, atLeast: Math.max(noted.linux, noted.darwin), nixosTests: noted.reaches.includes('NixOS tests') };
  function carries(key: RebuildKey | 'rebuildNixosTests'): boolean {
    const name = config.labels[key];
    return name !== false && hasLabel(labels, name);
  }
  const counts = Object.values(KERNELS).flatMap((kernel) =>
    Object.entries(REBUILD_BUCKETS).flatMap(([ending, [least]]) =>
      carries(`rebuild${kernel}${ending}` as RebuildKey) ? [least] : [],
    ),
  );
  if (counts.length === 0) return undefined;
  return { pull, atLeast: Math.max(...counts), nixosTests: carries('rebuildNixosTests') };
}

/** Where the rules send this package's update, going by the latest of its pull requests that was measured. */
function ruledBase(name: string, { pulls }: History, setting: BaseSetting): Base {
  const [reach] = pulls.flatMap((pull) => reachOf(pull, setting) ?? []);
  const rule = setting.config.proposals.bases.find(
    ({ branch, match, rebuilds, nixosTests }) =>
      setting.branches.has(branch) &&
      (match === undefined || fits(match, name)) &&
      (rebuilds === undefined || (reach?.atLeast ?? 0) >= rebuilds) &&
      (!nixosTests || reach?.nixosTests),
  );
  if (!rule) return { branch: setting.defaultBranch };
  const { branch, rebuilds, nixosTests } = rule;
  if (rebuilds) return { branch, reason: `#${reach?.pull} showed at least ${reach?.atLeast} rebuilds` };
  return { branch, reason: nixosTests ? `#${reach?.pull} rebuilt the NixOS tests` : 'the configuration says so' };
}

/** An open pull request keeps its base, unless upkeep chose the default branch for want of knowing better. */
export function baseFor(name: string, history: History, setting: BaseSetting): Base {
  const ruled = ruledBase(name, history, setting);
  const open = openPullIn(history);
  if (!open || open.base === ruled.branch) return ruled;
  return open.wasRetargeted || open.base !== setting.defaultBranch ? { branch: open.base } : ruled;
}
