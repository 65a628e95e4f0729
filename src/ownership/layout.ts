import picomatch from 'picomatch';
import { memo } from '../memo.ts';
import type { Layout } from './types.ts';

export const defaultLayout: Layout = {
  packages: ['pkgs/by-name/*/*'],
  maintainerList: 'maintainers/maintainer-list.nix',
  teamList: 'maintainers/team-list.nix',
  syncedTeams: 'maintainers/github-teams.json',
};

const matchers: Map<string, picomatch.Matcher> = new Map();

/** The folder around a file that has the place of a package, whether or not one is there. */
export function packageFolderOf(layout: Layout, path: string): string | undefined {
  const segments = path.split('/');
  for (const glob of layout.packages) {
    const depth = glob.split('/').length;
    const folder = segments.slice(0, depth).join('/');
    if (segments.length > depth && memo(matchers, glob, () => picomatch(glob))(folder)) return folder;
  }
  return undefined;
}

/** The files that may define the package in a folder, in order of preference. */
export function entryFilesOf(_layout: Layout, folder: string): string[] {
  return [`${folder}/package.nix`, `${folder}/default.nix`];
}

export function nameOf(_layout: Layout, folder: string): string {
  return folder.slice(folder.lastIndexOf('/') + 1);
}

/** The layout of the repository that this one borrows from. */
export function borrowedLayout({ borrow }: Layout): Layout {
  return { ...defaultLayout, maintainerList: borrow?.maintainerList ?? defaultLayout.maintainerList };
}
