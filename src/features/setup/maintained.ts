import { isDoubtful } from '../../map/accounts.ts';
import { entryFilesOf, isNix } from '../../map/layout.ts';
import { NOT_AT_HAND } from '../../map/mounts.ts';
import { orUnknown, type Tree } from '../../map/tree.ts';
import type { Layout, PackageFacts } from '../../map/types.ts';

const NAMES_SOMEONE = /\b(maintainers|teams)\s*=(?!\s*(with [^;]*;\s*)?\[\s*\]\s*;)/;

/** An entry of a Nix list that has a login and no id is neither pinged nor obeyed. */
export function hasUsableMaintainer({ maintainers, logins = [], audience }: PackageFacts, layout: Layout): boolean {
  return maintainers.length > 0 || (isNix(layout) ? (audience?.also ?? []) : logins).length > 0;
}

/** Its file has a list with someone in it, whether or not that could be read. */
export function seemsToNameSomeone({ folder }: PackageFacts, layout: Layout, tree: Tree): boolean {
  return entryFilesOf(layout, folder).some((file) => {
    const text = orUnknown(() => tree.read(file));
    return typeof text === 'string' && NAMES_SOMEONE.test(text);
  });
}

/** Whether a package that was read without the borrowed repository may name someone in its list. */
export function mayNameBorrowed(facts: PackageFacts, layout: Layout, tree: Tree): boolean {
  if (!layout.borrow || !isNix(layout) || !isDoubtful(facts) || facts.logins) return false;
  if (layout.borrow.inheritMaintainers || facts.reason?.includes(NOT_AT_HAND)) return true;
  return seemsToNameSomeone(facts, layout, tree);
}
