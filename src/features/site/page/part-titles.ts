import type { PartName } from '../types.ts';

/** In the order of the page: where somebody else is waiting comes first. */
export const PART_TITLES: Record<PartName, string> = {
  pulls: 'Pull requests waiting',
  builds: 'Failed builds',
  failed: 'Failed updates',
  outdated: 'Outdated packages',
};
