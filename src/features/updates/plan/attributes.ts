import { posix } from 'node:path';
import { attributePath } from '../../../map/readers/nix/attributes/paths.ts';
import type { Tree } from '../../../map/tree.ts';
import { memo } from '../../../support/memo.ts';
import type { Package } from '../types.ts';

// Packages outside the layout: where each lives, and which of several names for one definition stands for it.

/** What an attribute has to do with the other selected packages. */
export interface Sharing {
  /** The first few with the same folder and version that would stand for it, best first. */
  ahead: Package[];
  /** The first few that it would stand for, apart from its namesakes in other sets. */
  behind: Package[];
  /** Its file defines so many packages that a script there is taken to renew them all. */
  isCrowded: boolean;
}

export const ENTRY_FILES: readonly string[] = ['default.nix', 'package.nix'];
/** A folder with more folders in it is a category. */
const MOST_SUBFOLDERS = 12;
const MOST_TWINS = 8;
const CROWD = 12;

export function lastNameOf(name: string): string {
  return attributePath(name).at(-1) ?? name;
}

/** The folder that holds the file, if that is the package's own; or else the file. */
export function homeOf(tree: Tree, name: string, file: string): string {
  const folder = posix.dirname(file);
  if (folder === '.' || folder === 'pkgs/top-level') return file;
  const entries = tree.list(folder) ?? new Map<string, string>();
  const isNamed = name.toLowerCase().includes(posix.basename(folder).toLowerCase());
  const subfolders = [...entries.values()].filter((kind) => kind === 'directory').length;
  return (isNamed || ENTRY_FILES.some((entry) => entries.has(entry))) && subfolders <= MOST_SUBFOLDERS ? folder : file;
}

/** Lower is better: the layout's, then one that is named and filed alike, as `python3Packages.a` is in `python-modules/a`. */
function rankOf({ name, file, isAttribute }: Package): number {
  if (!isAttribute) return 0;
  const steps = file.replace(/\.nix$/, '').split('/');
  const language = /^[a-z]+(?=\d*Packages\.)/.exec(name)?.[0];
  return 1 + (steps.includes(lastNameOf(name)) ? 0 : 1) + (steps.includes(`${language}-modules`) ? 0 : 2);
}

/** By name, for each attribute. Give it the selection before it is sharded, so that all shards agree. */
export function sharingAmong(packages: readonly Package[]): Map<string, Sharing> {
  const twins = new Map<string, Package[]>();
  const namesByFile = new Map<string, Set<string>>();
  for (const pkg of packages) {
    memo(twins, pkg.version === null ? pkg.name : `${pkg.folder} ${pkg.version}`, () => []).push(pkg);
    memo(namesByFile, pkg.file, () => new Set()).add(lastNameOf(pkg.name));
  }
  const sharing = new Map<string, Sharing>();
  for (const group of twins.values()) {
    const ranked = group
      .map((pkg) => ({ pkg, rank: rankOf(pkg) * 1000 + pkg.name.length }))
      .sort((one, other) => one.rank - other.rank || (one.pkg.name < other.pkg.name ? -1 : 1));
    const firsts = new Map<string, { pkg: Package; index: number }>();
    const distinct: Package[] = [];
    const entries = ranked.map(({ pkg }) => ({
      pkg,
      first: memo(firsts, `${pkg.file} ${lastNameOf(pkg.name)}`, () => ({ pkg, index: distinct.push(pkg) - 1 })),
    }));
    for (const { pkg, first } of entries.filter((entry) => entry.pkg.isAttribute)) {
      const { index } = first;
      sharing.set(pkg.name, {
        ahead: first.pkg === pkg ? distinct.slice(0, Math.min(index, MOST_TWINS)) : [first.pkg],
        behind: distinct.slice(index + 1, index + 1 + MOST_TWINS),
        isCrowded: (namesByFile.get(pkg.file)?.size ?? 0) > CROWD,
      });
    }
  }
  return sharing;
}
