import { posix } from 'node:path';
import { ownershipAt } from '../../core/map/ownership-at.ts';
import { type Session, treeAt } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import type { RemoteTree } from '../../github/git/remote-tree.ts';
import { directoriesAbove } from '../../github/git/tree-diff.ts';
import { askEach, type EntryKind, kindAt, type Tree, type Wanted } from '../../map/tree.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { wayOf } from './rules/links.ts';

const MOST_LEVELS = 8;
const MOST_DIRECTORIES = 300;

/** Today's base with the head's version of the changed paths. The head alone lacks links that the base has gained. */
function asLanded(base: RemoteTree, head: RemoteTree, changed: ReadonlySet<string>): Tree {
  const above = new Set([...changed].flatMap(directoriesAbove));
  function list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    if (!above.has(directory)) return base.list(directory);
    const [entries, theirs] = [new Map(base.list(directory)), head.list(directory)];
    for (const name of entries.keys()) if (changed.has(posix.join(directory, name))) entries.delete(name);
    for (const [name, kind] of theirs ?? []) {
      const path = posix.join(directory, name);
      if (changed.has(path) || above.has(path)) entries.set(name, kind);
    }
    return entries;
  }
  async function fetch(wanted: readonly Wanted[]): Promise<void> {
    await allOrFirstFailure([
      base.fetch(wanted.filter(({ kind, path }) => kind === 'directory' || !changed.has(path))),
      head.fetch(wanted.filter(({ kind, path }) => (kind === 'directory' ? above : changed).has(path))),
    ]);
  }
  return { read: (path) => (changed.has(path) ? head : base).read(path), list, fetch };
}

/** Undefined for a folder too large to search. */
async function symlinksIn(tree: Tree, folder: string): Promise<string[] | undefined> {
  const links: string[] = [];
  let level = [folder];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth === MOST_LEVELS || level.length > MOST_DIRECTORIES) return undefined;
    const listings = await askEach(tree, level, (at) =>
      [...(tree.list(at) ?? [])].map(([name, kind]) => ({ path: `${at}/${name}`, kind })),
    );
    links.push(...listings.flat().flatMap(({ path, kind }) => (kind === 'symlink' ? path : [])));
    level = listings.flat().flatMap(({ path, kind }) => (kind === 'directory' ? path : []));
  }
  return links;
}

type FoldersOf = (paths: string[]) => Promise<Map<string, string | undefined>>;

/** Whether a link passes through a package that lies inside its own. A step may be a file or a folder. */
async function entersAnother(foldersOf: FoldersOf, folder: string, [, ...steps]: string[]): Promise<boolean> {
  const owners = steps.length > 0 ? await foldersOf(steps.flatMap((step) => [step, `${step}/-`])) : [];
  return [...owners.values()].some((owner) => owner?.startsWith(`${folder}/`));
}

async function linksOutOf(
  base: Tree,
  landed: Tree,
  foldersOf: FoldersOf,
  folder: string,
  changed: string[],
): Promise<string[]> {
  const kinds = await allOrFirstFailure(
    [base, landed].map((tree) => askEach(tree, changed, (path) => kindAt(tree, path))),
  );
  const relinked = changed.filter((_, index) => kinds.some((side) => side[index] === 'symlink'));
  // Adding, changing or removing one link can redirect any other that leads through it.
  const others = relinked.length > 0 ? await symlinksIn(landed, folder) : [];
  if (!others) return relinked;
  const candidates = [...new Set([...changed, ...others])];
  const ways = await askEach(landed, candidates, (path) => wayOf(landed, folder, path));
  const leadOut = await allOrFirstFailure(
    ways.map(
      async ({ steps, leavesFolder }) =>
        steps.some((step) => changed.includes(step)) && (leavesFolder || entersAnother(foldersOf, folder, steps)),
    ),
  );
  return candidates.filter((_, index) => leadOut[index]);
}

/** A companion has no folder to stay in, so any link counts, also one that is removed. */
async function linksAmong(sides: Tree[], paths: string[]): Promise<string[]> {
  const kinds = await allOrFirstFailure(sides.map((tree) => askEach(tree, paths, (path) => kindAt(tree, path))));
  return paths.filter((_, index) => kinds.some((side) => side[index] === 'symlink' || side[index] === 'submodule'));
}

/** Changed submodules, the symlinks that lead out of their package by way of something changed, and linked companions. */
export async function readLinks(session: Session, { pull, touched }: Facts): Promise<string[]> {
  if (!pull.base.commit) return [];
  const base = treeAt(session, pull.base.commit);
  const landed = asLanded(base, treeAt(session, pull.head.commit), new Set(pull.paths));
  const tip = { branch: pull.base.branch, commit: pull.base.commit };
  const foldersOf: FoldersOf = async (paths) => (await ownershipAt(session, tip)).foldersOf(paths);
  const found = touched.packages.map(({ folder }) => {
    const changed = pull.paths.filter((path) => `${path}/`.startsWith(`${folder}/`));
    return linksOutOf(base, landed, foldersOf, folder, changed);
  });
  const companions = linksAmong([base, landed], touched.companions?.map(({ path }) => path) ?? []);
  return [...new Set((await allOrFirstFailure([...found, companions])).flat())];
}
