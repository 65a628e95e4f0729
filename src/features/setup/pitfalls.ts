import { posix } from 'node:path';
import { isStrayConfiguration } from '../../config/paths.ts';
import type { Config } from '../../config/schema.ts';
import { list } from '../../facts/markdown.ts';
import { accountsIn } from '../../map/accounts.ts';
import { Ownership } from '../../map/ownership.ts';
import { readOwners } from '../../map/readers/codeowners/owners-file.ts';
import { kindAt, type Tree, UnreadableFile } from '../../map/tree.ts';
import { ENTRIES } from '../../nix/real/package-set.ts';

// What both `init` and `doctor` point out in a checkout.

export interface OwnerTeams {
  file: string;
  /** Each as `org/slug`. */
  teams: string[];
  /** The file gives the right to merge, and not only pings. */
  isMap: boolean;
}

export function hasFile(tree: Tree, path: string): boolean {
  return kindAt(tree, path) !== undefined;
}

/** Files that look meant as the configuration, and that upkeep does not read. */
export function strayConfigurations(tree: Tree): string[] {
  return ['', '.github']
    .flatMap((folder) => [...(tree.list(folder)?.keys() ?? [])].map((name) => posix.join(folder, name)))
    .filter(isStrayConfiguration);
}

/** Nix has no way in to the packages, as in a repository with only a flake. */
export function lacksNixEntry(tree: Tree, { sources }: Config): boolean {
  return !(sources.nix.entry ? [sources.nix.entry] : ENTRIES).some((path) => hasFile(tree, path));
}

export function requiresNoCheck({ merge }: Config): boolean {
  return merge.enabled && merge.checks.required.length === 0 && !merge.checks.allowNone;
}

/** The teams in the owners file whose members only GitHub can tell. An unreadable file is reported elsewhere. */
export async function ownerTeams(tree: Tree, { layout, owners }: Config): Promise<OwnerTeams | undefined> {
  try {
    const rules = await readOwners(tree, layout.ownersFile ? [layout.ownersFile] : owners);
    const named = [...new Set(rules.flatMap((rule) => rule.owners))].filter((owner) => owner.includes('/'));
    if (!rules[0] || named.length === 0) return undefined;
    const listed = accountsIn(await new Ownership(tree, layout).roster(), named);
    const teams = named.filter((team) => !listed.has(team));
    return teams.length > 0 ? { file: rules[0].file, teams, isMap: layout.ownersFile !== undefined } : undefined;
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}

/** Keeps a message short however many there are. */
export function someOf(names: readonly string[], most: number = 6): string {
  return list(names, most);
}

export function fileNames(files: readonly { path: string }[]): string {
  return someOf(files.map(({ path }) => posix.basename(path)));
}
