import { posix } from 'node:path';
import type { Pull, Touched } from '../../facts/facts.ts';
import type { RemoteTree } from '../../github/git/remote-tree.ts';
import type { Ownership } from '../../map/ownership.ts';
import { UnreadableFile, type Wanted } from '../../map/tree.ts';
import type { Change, PackageFacts } from '../../map/types.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { lineageOf, plainLineage } from '../lineage.ts';
import { allowanceOf, unlessOver } from '../reading-allowance.ts';
import { treeAt } from '../session.ts';
import { holdsCommand, type Look } from './needs.ts';

// What a pull request does to its packages. Its result is compared with the commit that it was made from, never with
// today's base: whatever that has gained since would look like something that the pull request removes.

/** Often large, and no package's metadata depends on them. A merge is judged with them read all the same. */
const BULKY = /\.(patch|diff|lock)$|-lock\.(json|yaml)$|(^|\/)deps\.json$/;

/** No rule asks for them, and they lead far into toolchains. */
const WITHOUT_PLATFORMS = { platforms: false };

export interface SortedPaths {
  pull: Pull;
  folderOf: Map<string, string | undefined>;
  folders: string[];
  inFolders: string[];
}

type Observed = Pick<Touched, 'changes' | 'awaitsTestMerge' | 'excess'>;

interface Versions {
  /** Each folder's changed files as they would land. A folder with a file that could not be found is left out. */
  after: Change[];
  /** Those of them that the base has changed too, as they were before either did. */
  before: Change[];
  awaitsTestMerge: boolean;
}

/** What is not text cannot be Nix either, and reads as a file that defines nothing. */
function textOf(tree: RemoteTree, path: string): string | undefined {
  try {
    return tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return '';
    throw error;
  }
}

function filesAt(paths: readonly string[]): Wanted[] {
  return paths.map((path) => ({ kind: 'file', path }));
}

/** The test merge's own parent, or else where the head branched off. */
async function startOf({ session, isExact }: Look, pull: Pull): Promise<string | undefined> {
  if (pull.testMerge) return pull.testMerge.base.commit;
  return (isExact && !pull.conflicts ? await lineageOf(session, pull) : plainLineage(pull))?.mergeBase;
}

/** A merge also asks the head which of the paths are links, and the base which it still has. */
function fetchDirectories({ session, needs, isExact }: Look, { pull, inFolders }: SortedPaths): Promise<unknown> {
  const directories = inFolders.map((path): Wanted => ({ kind: 'directory', path: posix.dirname(path) }));
  const sides = [pull.head.commit, pull.base.commit ?? pull.head.commit].map((commit) => treeAt(session, commit));
  const mayMerge = holdsCommand(needs, pull, session.config);
  if (!isExact && mayMerge) for (const side of sides) side.expect(directories);
  return allOrFirstFailure(sides.map((side) => side.fetch(isExact ? directories : [])));
}

async function readVersions(look: Look, sorted: SortedPaths): Promise<Versions> {
  const { session, isExact } = look;
  const { pull, folderOf, folders, inFolders: paths } = sorted;
  const kept = new Set(pull.files.filter(({ change }) => change !== 'deleted').map(({ path }) => path));
  const read = paths.filter((path) => kept.has(path) && (isExact || !BULKY.test(path)));
  const edited = pull.files
    .flatMap(({ path, change, previousPath }) => (change === 'modified' ? path : (previousPath ?? [])))
    .filter((path) => folderOf.get(path) !== undefined && !BULKY.test(path));
  const base = treeAt(session, pull.base.commit ?? pull.head.commit);
  const startCommit = edited.length > 0 ? await startOf(look, pull) : pull.base.commit;
  const start = startCommit ? treeAt(session, startCommit) : base;
  const result = treeAt(session, pull.testMerge?.commit ?? pull.head.commit);
  const compared = start === base ? [] : edited;
  await allOrFirstFailure([
    result.fetch(filesAt(read), allowanceOf(session, pull)),
    start.fetch(filesAt(compared)),
    base.fetch(filesAt(compared)),
    fetchDirectories(look, sorted),
  ]);
  const diverged = compared.filter((path) => textOf(start, path) !== textOf(base, path));
  function within(folder: string, among: readonly string[]): string[] {
    return among.filter((path) => folderOf.get(path) === folder);
  }
  const after = folders.flatMap((folder) => {
    const files = new Map<string, string | null>();
    for (const path of within(folder, paths)) {
      const text = read.includes(path) ? textOf(result, path) : kept.has(path) ? '' : null;
      if (text === undefined) return [];
      files.set(path, text);
    }
    return [{ folder, files }];
  });
  const before = folders
    .map((folder) => ({
      folder,
      files: new Map(within(folder, diverged).map((path) => [path, textOf(start, path) ?? null])),
    }))
    .filter(({ files }) => files.size > 0);
  return { after, before, awaitsTestMerge: !pull.testMerge && (diverged.length > 0 || startCommit === undefined) };
}

async function readChanges(
  look: Look,
  ownership: Ownership,
  sorted: SortedPaths,
  packages: Promise<Map<string, PackageFacts>>,
): Promise<Observed> {
  const allowance = allowanceOf(look.session, sorted.pull);
  allowance.check();
  const reading = readVersions(look, sorted);
  const [{ after, before, awaitsTestMerge }, facts, details, states] = await allOrFirstFailure([
    reading,
    packages,
    ownership.details(sorted.folders, WITHOUT_PLATFORMS),
    reading.then((read) => ownership.afterChange([...read.after, ...read.before], WITHOUT_PLATFORMS, allowance)),
  ]);
  const earlier = new Map(before.map(({ folder }, index) => [folder, states[after.length + index]]));
  const changes = after.map(({ folder }, index) => {
    const [known, detailed] = [facts.get(folder), details.get(folder)];
    const today = known && detailed && { ...known, ...detailed };
    return { folder, before: today && (earlier.get(folder) ?? today), after: states[index] };
  });
  return { changes, awaitsTestMerge };
}

export function observeChanges(...args: Parameters<typeof readChanges>): Promise<Observed> {
  return unlessOver(readChanges(...args), (excess) => ({ changes: [], excess }));
}
