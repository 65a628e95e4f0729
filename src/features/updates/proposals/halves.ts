import type { Config } from '../../../config/schema.ts';
import type { Shard } from '../../../support/shard.ts';
import type { HandOver } from '../hand-over/read.ts';
import { scriptedAmong } from '../plan/scripted.ts';
import type { Selection } from '../plan/select.ts';
import type { Plan } from '../types.ts';
import type { Updater } from '../updater.ts';

/** One half of a sweep whose scripts are kept from the token. Both must be given the same selection. */
export type Half =
  | {
      /** Runs Nix, scripts and builds, only reads from GitHub, and writes the hand-over. */
      does: 'prepare';
      folder: string;
      /** The account of the other half, whose pull requests and dashboard are upkeep's. */
      botLogin?: string | undefined;
    }
  | {
      /** Starts no program, and takes their results from the hand-over. */
      does: 'propose';
      folder: string;
    };

export function isPartial({ names, maintainers, teams, paths }: Selection): boolean {
  return [names, maintainers, teams, paths].some((list) => list?.length);
}

/**
 * Tells whether another package's script may have written a package's hand-over. A script can rewrite all on its
 * runner, and replace any artifact of its workflow run, so every shard counts. The hand-over's own word
 * can only add doubt: it shows that the other half was given more packages than this one.
 */
export async function exposureIn(
  handOver: HandOver,
  updater: Updater,
  config: Config,
  plans: readonly Plan[],
  { shard, ...selection }: Selection & { shard: Shard | undefined },
): Promise<(name: string) => boolean> {
  const isSharded = (shard?.count ?? 1) > 1;
  // Planning for all the other shards would undo what sharding saves.
  if (isSharded && !isPartial(selection)) return () => config.updates.scripts || config.updates.generators.length > 0;
  const scripted = scriptedAmong(isSharded ? await updater.plan(selection) : plans, config);
  return (name) => [...handOver.scripts, ...scripted].some((other) => other !== name);
}
