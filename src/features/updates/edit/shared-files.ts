import { posix } from 'node:path';
import { pinInName } from '../sources/pins.ts';
import { dependencyNameOf, type HashLiteral } from './hash-literals.ts';
import type { Literal } from './literals.ts';
import type { VersionEdit } from './trace-version.ts';

// A file that defines several packages, or several series of one.

/** It may also be an argument, as in `build "name" "1.2" "sha256-…"`. */
function isVersion({ attribute, text, isWhole }: Literal): boolean {
  return Boolean(isWhole) && (attribute === 'version' || /^\d+(?:\.\d+)+/.test(text));
}

/** The hashes in definitions that have a version and a source of their own, and that the edit does not touch. */
export function hashesOfOthers(
  literals: readonly Literal[],
  hashes: readonly HashLiteral[],
  { replacements }: VersionEdit,
): Set<HashLiteral> {
  const around = (some: readonly Literal[]): Set<object> => new Set(some.flatMap(({ bindings = [] }) => bindings));
  const versioned = around(literals.filter(isVersion));
  const fetching = around(hashes.filter((hash) => !dependencyNameOf(hash, [])));
  const edited = around(replacements.map(({ literal }) => literal));
  return new Set(
    hashes.filter(({ bindings }) =>
      bindings?.some((each) => versioned.has(each) && fetching.has(each) && !edited.has(each)),
    ),
  );
}

/** The narrowest series that its name or the place of its version stands for, as in `17.nix` or `openssl_3_0 = …`. */
export function pinOfPlace(
  name: string,
  { from, replacements: [first] }: VersionEdit,
  project: string,
): string | undefined {
  const { path = '', within = [] } = first?.literal ?? {};
  const steps = [posix.basename(path, '.nix'), posix.basename(posix.dirname(path))].map((step) =>
    step.replaceAll('.', '_'),
  );
  return [name, ...within, ...steps]
    .flatMap((each) => pinInName(each, from, project) ?? [])
    .sort((one, other) => other.length - one.length)[0];
}
