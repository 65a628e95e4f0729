import { borrowedLayout, entryFilesOf } from '../../layout.ts';
import { BORROWED } from '../../mounts.ts';
import { askEach, orUnknown, type Tree } from '../../tree.ts';
import type { DetailOptions, Layout } from '../../types.ts';
import { ALL_PACKAGES, under } from './model/nixpkgs.ts';

// One batch holds all that a simple package needs, where evaluation would ask for one file after another.

// What the tables of licences and platforms are made from, in nixpkgs of any recent date.
const LICENSE_FILES = ['licenses', 'licenses/default', 'licenses/licenses', 'licenses/operators', 'licenses/helpers'];
const PLATFORM_FILES = [
  ...['default', 'attrsets', 'lists', 'strings', 'trivial', 'types', 'fixed-points'],
  ...['systems/default', 'systems/doubles', 'systems/parse', 'systems/inspect'],
];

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

export function filesForDetails(layout: Layout, { platforms = true }: DetailOptions): string[] {
  const tables = [...LICENSE_FILES, ...(platforms ? PLATFORM_FILES : [])];
  return [
    ...filesForMaintainers(layout),
    ...tables.map((name) => under(layout.borrow ? BORROWED : '', `lib/${name}.nix`)),
  ];
}

/** In by-name, the second choice of file is as good as never there. */
export function likelyEntryFiles(layout: Layout, folder: string): string[] {
  return entryFilesOf(layout, folder).slice(0, /(^|\/)by-name\/[^/]+\/[^/]+$/.test(folder) ? 1 : undefined);
}

export async function prefetch(tree: Tree, paths: readonly string[]): Promise<void> {
  if (tree.fetch) await askEach(tree, paths, (path) => void orUnknown(() => tree.read(path)));
}
