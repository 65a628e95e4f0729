import { ask, orUnknown, type Tree } from '../../../map/tree.ts';
import { certainItems } from '../../../nix/language/agree.ts';
import { Evaluator } from '../../../nix/language/evaluator.ts';
import { force, Unknown } from '../../../nix/language/values.ts';
import type { Mirrors } from '../sources/mirrors.ts';
import { at, knownNames } from './values.ts';

const MIRROR_LIST = 'pkgs/build-support/fetchurl/mirrors.nix';

/** What `mirror://` means in a tree. Empty if it has no list. */
export function mirrorSitesOf(tree: Tree): Promise<Mirrors['sites']> {
  const evaluator = new Evaluator({
    read: (path) => orUnknown(() => tree.read(path)),
    list: (path) => orUnknown(() => tree.list(path)),
  });
  return ask(tree, () => {
    const sites = evaluator.budget.run(() => {
      const list = evaluator.importFile(MIRROR_LIST);
      return (knownNames(list) ?? []).map((site): [string, string[]] => [
        site,
        certainItems(at(list, site))
          .map(force)
          .filter((server) => typeof server === 'string'),
      ]);
    });
    return new Map(sites instanceof Unknown ? [] : sites);
  });
}
