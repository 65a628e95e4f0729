import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadConfig } from '../config/load.ts';
import { borrowedTree } from '../core/map/borrowed-tree.ts';
import { nixProvider } from '../core/map/nix-provider.ts';
import { MAP_FILE, toNixpkgsMap } from '../core/map/nixpkgs-map.ts';
import { ProvidedOwnership } from '../core/map/provided-ownership.ts';
import { type ClientOptions, GitHubClient } from '../github/client/client.ts';
import { FolderTree } from '../map/folder-tree.ts';
import type { Scope } from '../map/ownership.ts';

export interface PublishOptions extends ClientOptions {
  /** The workflow's checkout, its event, and the commit that the event is for. */
  checkout: string;
  event: string;
  commit: string;
  /** The file is written to a fresh folder in this one. */
  scratch: string;
  scope?: Scope | undefined;
  configPath?: string | undefined;
}

export interface PublishedMap {
  path: string;
  summary: string;
  warnings: string[];
}

// On any other event the commit may hold a pull request's code.
const BRANCH_EVENTS = ['push', 'schedule', 'workflow_dispatch'];

/** Writes the checkout's map in the shape of nixpkgs' `maintainers` artifact. Writes nothing to GitHub. */
export async function publishMap(options: PublishOptions): Promise<PublishedMap> {
  const { checkout, event, commit } = options;
  const tree = new FolderTree(checkout);
  const { layout, sources } = await loadConfig(tree, options.configPath);
  const warnings: string[] = [];
  function warn(message: string): void {
    warnings.push(message);
  }
  const nix = nixProvider(sources.nix, { root: checkout, commit, warn });
  const onBranch = BRANCH_EVENTS.includes(event);
  if (nix.length > 0 && !onBranch) warn(`Real Nix was not used: it runs only on ${BRANCH_EVENTS.join(', ')}.`);
  const borrowed = layout.borrow && borrowedTree(new GitHubClient(options), layout.borrow);
  const ownership = new ProvidedOwnership(tree, layout, { borrowed }, onBranch ? nix : []);
  const packages = await ownership.everyPackage(options.scope);
  if (packages.length === 0) {
    throw new Error(`No package matches ${layout.packages.join(', ')}. Run actions/checkout before the job "map".`);
  }
  const path = join(mkdtempSync(join(options.scratch, 'upkeep-map-')), MAP_FILE);
  writeFileSync(path, `${JSON.stringify(toNixpkgsMap(packages))}\n`);
  const complete = packages.filter((facts) => facts.complete).length;
  return { path, summary: `Maintainers are fully known for ${complete} of ${packages.length} packages.`, warnings };
}
