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

/** A Nix expression for the packages of a folder, free of the user's own overlays and settings. */
export function packageSetExpression(root: string, { entry, system }: PackageSetOptions): string {
  const candidates = entry ? [entry] : ENTRIES;
  const file = candidates.find((path) => existsSync(join(root, path)));
  if (!file) throw new NixError(`there is no ${candidates.join(' or ')}; name the file in sources.nix.entry`);
  return `(let
    entry = import (/. + ${nixString(resolve(root, file))});
    offered = {
      system = ${nixString(system)};
      overlays = [ ];
      config = { allowAliases = false; allowUnfree = true; allowInsecurePredicate = _: true; };
    };
  in if builtins.isFunction entry then entry (builtins.intersectAttrs (builtins.functionArgs entry) offered) else entry)`;
}
