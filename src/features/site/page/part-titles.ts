import type { PartName } from '../types.ts';

export const PART_TITLES: Record<PartName, string> = {
  outdated: 'Outdated',
  failed: 'Failed updates',
  builds: 'Failed builds',
  pulls: 'Pull requests waiting',
};
