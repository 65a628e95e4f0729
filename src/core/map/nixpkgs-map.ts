import type { PackageFacts } from '../../map/types.ts';

export const MAP_FILE = 'maintainers.json';

/** The shape of nixpkgs' `maintainers` artifact: sorted ids by name, with unmaintained packages left out. */
export function toNixpkgsMap(packages: readonly PackageFacts[]): Record<string, number[]> {
  const maintained = packages.filter(({ maintainers }) => maintainers.length > 0);
  return Object.fromEntries(maintained.map(({ name, maintainers }) => [name, maintainers.map(({ id }) => id)]));
}
