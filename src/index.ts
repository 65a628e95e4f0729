import { ConfigError } from './config/config-error.ts';
import { loadConfig } from './config/load.ts';
import { FolderTree } from './map/folder-tree.ts';
import { Ownership } from './map/ownership.ts';
import type { PackageFacts } from './map/types.ts';

// The library. Whatever is exported here is a promise to users.

export { ConfigError } from './config/config-error.ts';
export type { Decision, PullReport, RunOptions, RunReport, Trigger } from './core/types.ts';
export { GitHubError } from './github/client/errors.ts';
export { runBot } from './jobs/run.ts';
export type { PackageFacts, Person, Team } from './map/types.ts';
export { type HashOptions, hashFile, hashUrl } from './nix/hash/hash.ts';
export { compareVersions } from './nix/language/versions.ts';

export interface MapOptions {
  /** Only these packages; a name that is no package is left out. */
  names?: readonly string[];
  /** The configuration file inside the folder. */
  config?: string;
  /** A folder with the repository whose lists `layout.borrow` names. */
  borrowed?: string;
}

function treeIn(folder: string): FolderTree {
  const tree = new FolderTree(folder);
  if (!tree.list('')) throw new ConfigError(`${folder}: no such folder`);
  return tree;
}

/** Who maintains the packages in a folder, by name. It runs no Nix and makes no request, whatever is configured. */
export async function readMap(folder: string, options: MapOptions = {}): Promise<Map<string, PackageFacts>> {
  const tree = treeIn(folder);
  const { layout } = await loadConfig(tree, options.config);
  const borrowed = options.borrowed === undefined ? undefined : treeIn(options.borrowed);
  const ownership = new Ownership(tree, layout, { borrowed });
  return ownership.packages(options.names ?? (await ownership.names()));
}
