import { posix } from 'node:path';
import { type Tree, UnreadableFile } from '../../../map/tree.ts';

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

/**
 * The paths by which `path` leads out of its package; none if it stays inside. It is followed as the kernel would,
 * since `link/..` is not where the text suggests.
 */
export function wayOut(tree: Tree, folder: string, path: string): string[] {
  const ahead = [posix.basename(path)];
  const way: string[] = [];
  let at = posix.dirname(path);
  let followed = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..' && at === folder) return way;
    const kind = name === '..' ? 'directory' : tree.list(at === '.' ? '' : at)?.get(name);
    const next = posix.join(at, name);
    way.push(next);
    // A package that is one file has no inside.
    if (kind === 'submodule' || (kind === 'symlink' && next === folder)) return way;
    if (kind === 'symlink') {
      const target = targetOf(tree, next);
      if (!target || target.startsWith('/') || ++followed > MOST_LINKS) return way;
      ahead.unshift(...target.split('/'));
    } else {
      at = next;
    }
  }
  return [];
}
