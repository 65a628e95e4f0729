import { posix } from 'node:path';
import picomatch from 'picomatch';
import { askEach, type Tree, UnreadableFile } from './tree.ts';
import type { Layout } from './types.ts';

const ENTRY_FILES = ['package.nix', 'default.nix'];
const SHARDED = /(^|\/)by-name\/\*\/\*$/;

function children(tree: Tree, parent: string, segment: string): string[] {
  if (!picomatch.scan(segment).isGlob) return [posix.join(parent, segment)];
  const matches = picomatch(segment);
  return [...(tree.list(parent) ?? [])]
    .filter(([name, kind]) => kind === 'directory' && matches(name))
    .map(([name]) => posix.join(parent, name));
}

/** Every folder that has the place of a package, with one batch of listings per level. */
export async function allFolders(tree: Tree, layout: Layout): Promise<string[]> {
  const found: string[][] = [];
  for (const glob of layout.packages) {
    let folders = [''];
    for (const segment of glob.split('/'))
      folders = (await askEach(tree, folders, (folder) => children(tree, folder, segment))).flat();
    found.push(folders);
  }
  return [...new Set(found.flat())];
}

/** The file that defines the package in a folder, if there is one. */
export function entryFile(tree: Tree, folder: string): string | undefined {
  return ENTRY_FILES.map((file) => `${folder}/${file}`).find((path) => {
    try {
      return tree.read(path) !== undefined;
    } catch (error) {
      if (error instanceof UnreadableFile) return true;
      throw error;
    }
  });
}

/** The folder of the package with this name. In a by-name tree the name gives the shard, so nothing is listed. */
export function folderNamed(tree: Tree, layout: Layout, name: string): string | undefined {
  if (!/^[^./][^/]*$/.test(name)) return undefined;
  for (const glob of layout.packages) {
    const segments = glob.split('/');
    if (!picomatch.isMatch(name, segments.pop() as string)) continue;
    const sharded = SHARDED.test(glob);
    const parents = (sharded ? segments.slice(0, -1) : segments).reduce(
      (folders, segment) => folders.flatMap((folder) => children(tree, folder, segment)),
      [''],
    );
    const shard = sharded ? name.slice(0, 2).toLowerCase() : '';
    const folder = parents.map((parent) => posix.join(parent, shard, name)).find((path) => entryFile(tree, path));
    if (folder) return folder;
  }
  return undefined;
}
