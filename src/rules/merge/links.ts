import { posix } from 'node:path';
import { type Tree, UnreadableFile } from '../../ownership/tree.ts';

// Linux gives up after as many.
const MOST_LINKS = 40;

function targetOf(tree: Tree, path: string): string | undefined {
  try {
    return tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return undefined;
    throw error;
  }
}

/** Follows `path` as the kernel would, since `link/..` is not where the text suggests. */
export function leavesFolder(tree: Tree, folder: string, path: string): boolean {
  const ahead = [posix.basename(path)];
  let at = posix.dirname(path);
  let followed = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..' && at === folder) return true;
    const kind = name === '..' ? 'directory' : tree.list(at)?.get(name);
    if (kind === 'submodule') return true;
    if (kind === 'symlink') {
      const target = targetOf(tree, posix.join(at, name));
      if (!target || target.startsWith('/') || ++followed > MOST_LINKS) return true;
      ahead.unshift(...target.split('/'));
    } else {
      at = posix.join(at, name);
    }
  }
  return false;
}
