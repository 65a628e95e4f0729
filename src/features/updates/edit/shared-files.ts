import { posix } from 'node:path';
import { pinInName } from '../sources/pins.ts';
import type { Draft } from './draft.ts';
import { dependencyNameOf, type HashLiteral } from './hash-literals.ts';
import type { Literal } from './literals.ts';
import type { VersionEdit } from './trace-version.ts';

// A file that defines several packages, or several series of one.

/** It may also be an argument, as in `build "name" "1.2" "sha256-…"`. */
function isVersion({ attribute, text, isWhole }: Literal): boolean {
  return Boolean(isWhole) && (attribute === 'version' || /^\d+(?:\.\d+)+/.test(text));
}

/** The hashes in bindings and files that have a version and a source of their own, and that the edit does not touch. */
export function hashesOfOthers(
  { literals, package: pkg }: Draft,
  hashes: readonly HashLiteral[],
  { replacements }: VersionEdit,
): Set<HashLiteral> {
  const ownFiles = [pkg, ...(pkg.companions ?? [])].map(({ file }) => file);
  const placesOf = ({ path, bindings = [] }: Literal): unknown[] =>
    ownFiles.includes(path) ? bindings : [path, ...bindings];
  const versioned = new Set(literals.filter(isVersion).flatMap(placesOf));
  const fetching = new Set(hashes.filter((hash) => !dependencyNameOf(hash, [])).flatMap(placesOf));
  const edited = new Set(replacements.flatMap(({ literal }) => placesOf(literal)));
  const isOthers = (place: unknown): boolean => versioned.has(place) && fetching.has(place) && !edited.has(place);
  return new Set(hashes.filter((hash) => placesOf(hash).some(isOthers)));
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
