import { foldersAbove, isNix, placesAround } from '../../../map/layout.ts';
import type { Layout } from '../../../map/types.ts';
import { ranked, topOf } from './survey.ts';

/** How many of some files belong to a package. */
export interface Share {
  covered: number;
  total: number;
  /** Where the others are, the fullest first. The root is `.`. */
  leftOut: { folder: string; files: number }[];
}

export interface Coverage {
  files: Share;
  /** Of the Nix files that name maintainers, where they were looked for. */
  naming?: Share | undefined;
}

export function shareOf(paths: readonly string[], layout: Layout, folders: ReadonlySet<string>): Share {
  const left = paths.filter((path) => {
    const places = isNix(layout) ? placesAround(layout, path) : [...foldersAbove(path), path];
    return !places.some((place) => folders.has(place));
  });
  // Beside the packages, the top-level folder would not say what is missing.
  const used = new Set([...folders].map(topOf));
  const groups = ranked(
    left,
    (path) =>
      foldersAbove(path)
        .slice(0, used.has(topOf(path)) ? 2 : 1)
        .at(-1) ?? '.',
  );
  return {
    covered: paths.length - left.length,
    total: paths.length,
    leftOut: groups.map(([folder, files]) => ({ folder, files: files.length })),
  };
}
