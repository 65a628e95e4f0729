import { posix } from 'node:path';
import { lineageOf, plainLineage } from '../../core/lineage.ts';
import { ownershipAt } from '../../core/map/ownership-at.ts';
import { type Session, treeAt } from '../../core/session.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import type { Edit, Lineage } from '../../facts/history.ts';
import { queueMayRebase } from '../../github/git/lineage.ts';
import type { RemoteTree } from '../../github/git/remote-tree.ts';
import { diffTrees, directoriesAbove, idAt } from '../../github/git/tree-diff.ts';
import type { MergeMethod } from '../../github/repository/repository.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import type { LandingDoubt } from './rules/evidence.ts';
import { unreplayable } from './rules/replay.ts';

// The rules judge GitHub's list of files. This finds out whether that is what the merge method will land.

const MOST_COMMITS_REPLAYED = 30;

interface Sides {
  base: RemoteTree;
  fork: RemoteTree;
  head: RemoteTree;
}

async function those<T>(items: readonly T[], test: (item: T) => Promise<boolean>): Promise<T[]> {
  const results = await allOrFirstFailure(items.map(test));
  return items.filter((_, index) => results[index]);
}

/** Git follows a file that the other side has moved, and puts a new file wherever its directory has gone. */
function carriedElsewhere({ base, fork, head }: Sides, { files }: Pull): Promise<string[]> {
  async function isLost(directory: string, side: RemoteTree): Promise<boolean> {
    return !(await side.directory(directory)) && (await fork.directory(directory)) !== undefined;
  }
  async function lostAbove(path: string, side: RemoteTree): Promise<string[]> {
    const above = directoriesAbove(path);
    return (await side.directory(above.at(-1) ?? '')) ? [] : those(above, (directory) => isLost(directory, side));
  }
  async function isCarried({ path, change, previousPath }: Pull['files'][number]): Promise<boolean> {
    if (change === 'modified') {
      const kind = (await base.directory(directoriesAbove(path).at(-1) ?? ''))?.entries.get(posix.basename(path));
      return kind === undefined || kind === 'directory';
    }
    if (change !== 'deleted' && (await lostAbove(path, base)).length > 0) return true;
    const gone = change === 'deleted' ? path : previousPath;
    const emptied = gone === undefined ? [] : await lostAbove(gone, head);
    const grown = await those(emptied, async (at) => (await idAt(base, at)) !== (await idAt(fork, at)));
    return grown.length > 0;
  }
  return those(files, isCarried).then((found) => found.map(({ path }) => path));
}

async function doubtOfRebase(
  session: Session,
  { pull, touched }: Facts,
  baseCommit: string,
  commits: Lineage['commits'],
  whole: Promise<Edit[]>,
): Promise<LandingDoubt | undefined> {
  const replayed = commits?.filter(({ parents }) => parents.length < 2);
  if (!replayed || replayed.length > MOST_COMMITS_REPLAYED)
    return { kind: 'many-commits', most: MOST_COMMITS_REPLAYED };
  const diffs = replayed.map(({ oid, parents: [parent] }) =>
    parent ? diffTrees(treeAt(session, parent), treeAt(session, oid), pull.paths) : Promise.resolve(undefined),
  );
  const byCommit = await allOrFirstFailure(diffs);
  if (byCommit.includes(undefined)) return { kind: 'tangled' };
  const steps = byCommit.flatMap((edits) => edits ?? []);
  const paths = [...new Set(steps.map(({ path }) => path))];
  const unlisted = paths.filter((path) => !pull.paths.includes(path));
  const ownership = await ownershipAt(session, { branch: pull.base.branch, commit: baseCommit });
  const folderOf = await ownership.foldersOf(unlisted);
  const beyond = unlisted.filter(
    (path) => path.endsWith('/') || !touched.packages.some(({ folder }) => folder === folderOf.get(path)),
  );
  if (beyond.length > 0) return { kind: 'unlisted', paths: beyond };
  const base = treeAt(session, baseCommit);
  const onBase = await allOrFirstFailure(paths.map(async (path) => [path, await idAt(base, path)] as const));
  const unclear = unreplayable(await whole, steps, new Map(onBase));
  return unclear.length > 0 ? { kind: 'replay', paths: unclear } : undefined;
}

/** Undefined where merging by this method changes the listed files as they were judged, and nothing else. */
export async function doubtOfLanding(
  session: Session,
  facts: Facts,
  method: MergeMethod,
): Promise<LandingDoubt | undefined> {
  const { pull } = facts;
  const lineage = await lineageOf(session, pull);
  if (!pull.base.commit || !lineage?.isOnlyBase) return { kind: 'tangled' };
  const sides: Sides = {
    base: treeAt(session, pull.base.commit),
    fork: treeAt(session, lineage.mergeBase),
    head: treeAt(session, pull.head.commit),
  };
  const isPlain = plainLineage(pull) !== undefined;
  const isQueued = pull.queue !== 'none';
  const diffing = isPlain ? Promise.resolve([]) : diffTrees(sides.fork, sides.head, pull.paths);
  const shared = facts.touched.companions?.flatMap(({ path, folder }) => (folder === undefined ? path : [])) ?? [];
  const [whole, moved, taken, ofRebase] = await allOrFirstFailure([
    diffing,
    carriedElsewhere(sides, pull),
    // GitHub goes on listing a file as added after the base has gained it by another way.
    those(shared, async (path) => (await idAt(sides.base, path)) !== undefined),
    (isQueued || method === 'rebase') && !isPlain
      ? doubtOfRebase(session, facts, pull.base.commit, lineage.commits, diffing)
      : Promise.resolve(undefined),
  ]);
  const unlisted = whole.flatMap(({ path }) => (pull.paths.includes(path) ? [] : [path]));
  if (unlisted.length > 0) return { kind: 'unlisted', paths: unlisted };
  if (moved.length > 0) return { kind: 'moved', paths: moved };
  if (taken.length > 0) return { kind: 'taken', paths: taken };
  // A queue lands by a method of its own, which is worth a request only where it matters.
  return ofRebase && (!isQueued || (await queueMayRebase(session.client, pull.base.branch))) ? ofRebase : undefined;
}
