import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { NixError, nixString } from './run-nix.ts';

export interface PackageSetOptions {
  /** The file that gives the package set; null finds it. */
  entry: string | null;
  system: string;
}

// nixpkgs' default.nix only checks Nix's version and then imports the first of these.
export const ENTRIES: string[] = ['pkgs/top-level/impure.nix', 'default.nix'];

function entryIn(root: string, entry: string | null): string | undefined {
  return (entry ? [entry] : ENTRIES).find((path) => existsSync(join(root, path)));
}

/** Why Nix cannot reach the packages of a folder, and the remedy. */
export function entryFault(root: string, entry: string | null): string | undefined {
  if (entryIn(root, entry)) return undefined;
  if (!entry && existsSync(join(root, 'flake.nix')))
    return 'there is only a flake.nix; add a default.nix that gives its packages, as under "A flake" in docs/reference/maps.md';
  return `there is no ${entry ?? ENTRIES.join(' or ')}; name the file in sources.nix.entry`;
}

/** A Nix expression for the packages of a folder, free of the user's own overlays and settings. */
export function packageSetExpression(root: string, { entry, system }: PackageSetOptions): string {
  const file = entryIn(root, entry);
  if (!file) throw new NixError(entryFault(root, entry));
  return `(let
    entry = import (/. + ${nixString(resolve(root, file))});
    offered = {
      system = ${nixString(system)};
      overlays = [ ];
      config = { allowAliases = false; allowUnfree = true; allowInsecurePredicate = _: true; };
    };
  in if builtins.isFunction entry then entry (builtins.intersectAttrs (builtins.functionArgs entry) offered) else entry)`;
}
