import type { Selection } from '../../features/updates/plan/select.ts';
import type { Scope } from '../../map/ownership.ts';
import type { Shard } from '../../support/shard.ts';
import { typedPath } from '../find-root.ts';
import { UsageError } from '../usage-error.ts';

// What `update`, `outdated` and `propose` share.

export interface SelectionOptions {
  maintainer?: string[];
  team?: string[];
  path?: string[];
  all?: boolean;
  scope?: Scope;
  shard?: Shard;
  to?: string;
  within?: string | undefined;
}

export function selectionOf(
  names: string[],
  { maintainer, team, path, all, within, to, scope }: SelectionOptions,
): Selection {
  if (all && names.length > 0) throw new UsageError('Give either package names or --all.');
  return {
    names,
    to,
    scope,
    maintainers: maintainer,
    teams: team,
    paths: path?.map((each) => typedPath(each, { within })),
  };
}
