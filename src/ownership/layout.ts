import picomatch from 'picomatch';
import type { Layout } from './types.ts';

export const defaultLayout: Layout = {
  packages: ['pkgs/by-name/*/*'],
  maintainerList: 'maintainers/maintainer-list.nix',
  teamList: 'maintainers/team-list.nix',
  syncedTeams: 'maintainers/github-teams.json',
};

/** The folder around a file that has the place of a package, whether or not one is there. */
export function packageFolderOf(layout: Layout, path: string): string | undefined {
  const segments = path.split('/');
  for (const glob of layout.packages) {
    const depth = glob.split('/').length;
    const folder = segments.slice(0, depth).join('/');
    if (segments.length > depth && picomatch.isMatch(folder, glob)) return folder;
  }
  return undefined;
}
