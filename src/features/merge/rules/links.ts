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

export interface Way {
  /** Every path that it passes, from the path itself on. */
  steps: string[];
  leavesFolder: boolean;
}

/** Follows a path in a package's folder as the kernel would, since `link/..` is not where the text suggests. */
export function wayOf(tree: Tree, folder: string, path: string): Way {
  const ahead = [posix.basename(path)];
  const steps: string[] = [];
  const out = { steps, leavesFolder: true };
  let at = posix.dirname(path);
  let followed = 0;
  for (let name = ahead.shift(); name !== undefined; name = ahead.shift()) {
    if (name === '' || name === '.') continue;
    if (name === '..' && at === folder) return out;
    const kind = name === '..' ? 'directory' : tree.list(at === '.' ? '' : at)?.get(name);
    const next = posix.join(at, name);
    steps.push(next);
    // A package that is one file has no inside.
    if (kind === 'submodule' || (kind === 'symlink' && next === folder)) return out;
    if (kind === 'symlink') {
      const target = targetOf(tree, next);
      if (!target || target.startsWith('/') || ++followed > MOST_LINKS) return out;
      ahead.unshift(...target.split('/'));
    } else {
      at = next;
    }
  }
  return { steps, leavesFolder: false };
}
