import { posix } from 'node:path';
import type { Edit } from '../../facts/history.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import type { Directory } from './git-objects.ts';
import type { RemoteTree } from './remote-tree.ts';

/** How far to follow a difference that was not foreseen. What lies beyond is reported as its directory. */
interface Reach {
  levels: number;
  directories: number;
}

/** A stranger chooses how deep and wide a change is. */
const FOR_A_STRANGER: Reach = { levels: 3, directories: 30 };
export const WHOLE: Reach = { levels: Infinity, directories: Infinity };

/** From the root, which is '', down to the path's own directory. */
export function directoriesAbove(path: string): string[] {
  return path.split('/').map((_, depth, names) => names.slice(0, depth).join('/'));
}

/** A path's mode and object id, or undefined where there is none. */
export async function idAt(tree: RemoteTree, path: string): Promise<string | undefined> {
  return (await tree.directory(directoriesAbove(path).at(-1) ?? ''))?.ids.get(posix.basename(path));
}

function leafId(directory: Directory | undefined, name: string): string | undefined {
  return directory?.entries.get(name) === 'directory' ? undefined : directory?.ids.get(name);
}

/** Every path that differs in mode or content. If all are `foreseen`, that takes one batch. */
export async function diffTrees(
  before: RemoteTree,
  after: RemoteTree,
  foreseen: readonly string[],
  reach: Reach = FOR_A_STRANGER,
): Promise<Edit[]> {
  const known = new Set(foreseen.flatMap(directoriesAbove));
  const edits: Edit[] = [];
  let room = reach.directories;
  async function walk(directory: string, levels: number): Promise<void> {
    const [was, is] = await allOrFirstFailure([before.directory(directory), after.directory(directory)]);
    const deeper: Promise<void>[] = [];
    for (const name of new Set([...(was?.ids.keys() ?? []), ...(is?.ids.keys() ?? [])])) {
      if (was?.ids.get(name) === is?.ids.get(name)) continue;
      const path = posix.join(directory, name);
      const [from, to] = [leafId(was, name), leafId(is, name)];
      if (from !== to) edits.push({ path, from, to });
      if (![was, is].some((side) => side?.entries.get(name) === 'directory')) continue;
      if (known.has(path)) deeper.push(walk(path, levels));
      else if (levels < reach.levels && room-- > 0) deeper.push(walk(path, levels + 1));
      else edits.push({ path: `${path}/`, from: was?.ids.get(name), to: is?.ids.get(name) });
    }
    await allOrFirstFailure(deeper);
  }
  const wanted = [...known].map((path) => ({ kind: 'directory' as const, path }));
  await allOrFirstFailure([before.fetch(wanted), after.fetch(wanted)]);
  await walk('', 0);
  return edits.sort((one, other) => (one.path < other.path ? -1 : 1));
}
