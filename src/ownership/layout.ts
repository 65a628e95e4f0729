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
