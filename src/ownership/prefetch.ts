import { borrowedLayout } from './layout.ts';
import { ALL_PACKAGES, under } from './model/nixpkgs.ts';
import { BORROWED } from './mounts.ts';
import { askEach, orUnknown, type Tree } from './tree.ts';
import type { Layout } from './types.ts';

// One batch holds all that a simple package needs, where evaluation would ask for one file after another.

/** What the tables of licences and platforms are made from, in nixpkgs of any recent date. */
const TABLE_FILES = [
  ...['default', 'licenses', 'attrsets', 'lists', 'strings', 'trivial', 'types', 'fixed-points'],
  ...['licenses/default', 'licenses/licenses', 'licenses/operators', 'licenses/helpers'],
  ...['systems/default', 'systems/doubles', 'systems/parse', 'systems/inspect'],
].map((name) => `lib/${name}.nix`);

function listsOf({ maintainerList, teamList, syncedTeams }: Layout): string[] {
  return [maintainerList, teamList, syncedTeams];
}

export function listFiles(layout: Layout): string[] {
  const borrowed = layout.borrow ? listsOf(borrowedLayout(layout)) : [];
  return [...listsOf(layout), ...borrowed.map((path) => under(BORROWED, path))];
}

export function filesForMaintainers(layout: Layout): string[] {
  return [...listFiles(layout), layout.borrow ? under(BORROWED, 'lib/default.nix') : ALL_PACKAGES];
}

export function filesForDetails(layout: Layout): string[] {
  return [...filesForMaintainers(layout), ...TABLE_FILES.map((path) => under(layout.borrow ? BORROWED : '', path))];
}

export async function prefetch(tree: Tree, paths: readonly string[]): Promise<void> {
  if (tree.fetch) await askEach(tree, paths, (path) => void orUnknown(() => tree.read(path)));
}
