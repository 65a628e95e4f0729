import { entryFilesOf, isExcluded, patternsOf } from '../../layout.ts';
import { askEach, type EntryKind, kindAt, type Tree, type Wanted } from '../../tree.ts';
import type { Layout } from '../../types.ts';

const MOST_EXPECTED = 100;

/** Every folder, or every file, that the layout's patterns match. It lists one level of the tree per batch. */
export async function pathsMatching(tree: Tree, layout: Layout, wanted: EntryKind): Promise<string[]> {
  const found = new Set<string>();
  for (const { base, segments, isDeep, matches } of patternsOf(layout)) {
    let level = [base];
    for (let depth = base ? base.split('/').length : 0; level.length > 0; depth++) {
      const listings = await askEach(tree, level, (folder) => tree.list(folder));
      const deeper: string[] = [];
      for (const [index, folder] of level.entries()) {
        for (const [name, kind] of listings[index] ?? []) {
          const path = folder ? `${folder}/${name}` : name;
          if (kind === wanted && matches(path)) found.add(path);
          if (kind !== 'directory' || (!isDeep && depth + 1 >= segments.length)) continue;
          const isHidden = name.startsWith('.') || name === 'node_modules';
          if ((!isHidden || segments.includes(name)) && !isExcluded(layout, path)) deeper.push(path);
        }
      }
      level = deeper;
    }
  }
  return [...found];
}

/** Those of a path's places, from the outermost in, that the tree has. A made-up path costs no deeper listing. */
export function existing(tree: Tree, places: readonly string[]): string[] {
  const absent = places.findIndex((place) => tree.list(place) === undefined);
  return absent < 0 ? [...places] : places.slice(0, absent);
}

export function expectListings(tree: Tree, places: readonly string[]): void {
  const folders = [...new Set(places)].slice(0, MOST_EXPECTED);
  tree.expect?.(folders.map((path): Wanted => ({ kind: 'directory', path })));
}

/**
 * The deepest of each path's places that has an entry file. It counts if the tree has it or if one of the paths is
 * it, so that a change gives the package around it neither one that it adds nor one that it removes.
 */
export function deepestWithEntry(
  tree: Tree,
  layout: Layout,
  paths: readonly string[],
  placesOf: (path: string) => string[],
): Promise<(string | undefined)[]> {
  const given = new Set(paths);
  const around = paths.map(placesOf);
  expectListings(tree, around.flat());
  return askEach(tree, around, (places) => {
    const there = existing(tree, places);
    return places.findLast((place) =>
      entryFilesOf(layout, place).some((file) => given.has(file) || (there.includes(place) && kindAt(tree, file))),
    );
  });
}
