import { setFlagsFromString } from 'node:v8';
import { Unknown } from '../../../../nix/language/values.ts';
import { FolderTree } from '../../../folder-tree.ts';
import type { Progress } from '../../../reader.ts';
import { ask, askEach, type Tree, UnreadableFile } from '../../../tree.ts';
import type { Layout, PackageFacts } from '../../../types.ts';
import { tuneEngine } from '../engine.ts';
import { Walker } from './walk.ts';

const MANY_NAMES = 1000;

/** All derivations but the packages named in `own`. */
export async function allAttributes(
  tree: Tree,
  layout: Layout,
  overlay: string | undefined,
  own: ReadonlyMap<string, unknown>,
  progress: Progress | undefined,
): Promise<PackageFacts[]> {
  const walker = new Walker(tree, layout, overlay);
  const declared = await ask(tree, () => walker.names());
  if (declared instanceof Unknown) throw new UnreadableFile(`The package set cannot be listed: ${declared.reason}`);
  const names = declared.filter((name) => !own.has(name));
  if (names.length <= MANY_NAMES || !(tree instanceof FolderTree))
    return (await askEach(tree, names, (name) => walker.below(name))).flat();
  tuneEngine();
  // Each thread drops a whole package set now and then, and V8 would let either heap quadruple before it looks.
  setFlagsFromString('--heap-growing-percent=100');
  // Over seconds, a large young generation repays its fresh pages.
  setFlagsFromString('--semi-space-growth-factor=4');
  const { walkInParallel } = await import('./second-thread.ts');
  return walkInParallel({ root: tree.root, layout, overlay, names }, walker, progress);
}
