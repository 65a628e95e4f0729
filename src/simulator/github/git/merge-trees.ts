import { EMPTY_TREE, type Leaf, type ObjectStore, typeOfMode } from './objects.ts';
import { runGit, scratchWith } from './real-git.ts';
import { type Difference, diffTrees, type Edit, editTree, entryAt, sameLeaf } from './trees.ts';

interface MergedFile extends Leaf {
  path: string;
  /** Where git made new content. */
  bytes?: Buffer;
}

const NOBODY = { name: 'simulator', email: 'simulator@github.invalid', date: '2000-01-01T00:00:00Z' };

// By the three trees. Many worlds play the same conflict.
const answers = new Map<string, MergedFile[] | undefined>();

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

function hasFileWhereOtherHasFolder(one: Difference[], other: Difference[]): boolean {
  const files = new Set(one.map(({ path }) => path));
  return other.some(({ path }) => foldersOf(path).some((folder) => files.has(folder)));
}

/** A file that both sides lack counts too, as either may have renamed it. */
function overlap(ours: Difference[], theirs: Difference[]): boolean {
  const own = new Map(ours.map(({ path, after }) => [path, after]));
  return (
    theirs.some(({ path, after }) => own.has(path) && !(after && sameLeaf(after, own.get(path)))) ||
    hasFileWhereOtherHasFolder(ours, theirs) ||
    hasFileWhereOtherHasFolder(theirs, ours)
  );
}

/** Every file of the merged tree; undefined on a conflict. */
function askGit(store: ObjectStore, tips: string[]): MergedFile[] | undefined {
  const directory = scratchWith(store, tips);
  const sides = tips.map((tip) => store.get('commit', tip).tree);
  // Git mostly sees only the changed files, so any folder could look renamed to it.
  const args = ['-c', 'merge.directoryRenames=false', 'merge-tree', '--write-tree', ...tips];
  const { status, stdout } = runGit(directory, args, [0, 1]);
  if (status !== 0) return undefined;
  const listing = runGit(directory, ['ls-tree', '-r', '-z', stdout.toString().trim()]).stdout.toString();
  return (listing.match(/[^\0]+/g) ?? []).map((line) => {
    const [mode = '', , oid = ''] = line.split(/[ \t]/);
    const path = line.slice(line.indexOf('\t') + 1);
    const isNew = typeOfMode(mode) === 'blob' && sides.every((side) => entryAt(store, side, path)?.oid !== oid);
    return { path, mode, oid, bytes: isNew ? runGit(directory, ['cat-file', 'blob', oid]).stdout : undefined };
  });
}

function tipsOf(store: ObjectStore, [origin = '', ...sides]: string[]): string[] {
  const common = { author: NOBODY, committer: NOBODY };
  const root = store.putCommit({ ...common, tree: origin, parents: [], message: 'Origin' });
  return sides.map((tree) => store.putCommit({ ...common, tree, parents: [root], message: 'Side' }));
}

function treeOf(store: ObjectStore, files: MergedFile[]): string {
  for (const { bytes } of files) if (bytes) store.putBlob(bytes);
  return editTree(
    store,
    EMPTY_TREE,
    files.map((file): Edit => [file.path, file]),
  );
}

/** Undefined on a conflict. Real git is given the whole history, which is slow for a large tree. */
export function mergeCommits(store: ObjectStore, ours: string, theirs: string): string | undefined {
  const files = askGit(store, [ours, theirs]);
  return files && treeOf(store, files);
}

function editsOf(differences: Difference[], side: 'before' | 'after'): Edit[] {
  return differences.map((difference) => [difference.path, difference[side]]);
}

/** Undefined on a conflict. Where the sides touch the same files, real git decides, on the changed files alone. */
export function mergeTrees(store: ObjectStore, origin: string, ours: string, theirs: string): string | undefined {
  if (origin === ours || ours === theirs) return theirs;
  const [own, other] = [diffTrees(store, origin, ours), diffTrees(store, origin, theirs)];
  if (!overlap(own, other)) return editTree(store, ours, editsOf(other, 'after'));
  const originals = editsOf([...own, ...other], 'before').filter(([, leaf]) => leaf);
  const start = editTree(store, EMPTY_TREE, originals);
  const [ownSide, otherSide] = [own, other].map((side) => editTree(store, start, editsOf(side, 'after')));
  const trees = [start, ownSide ?? start, otherSide ?? start];
  const key = trees.join();
  if (!answers.has(key)) answers.set(key, askGit(store, tipsOf(store, trees)));
  const files = answers.get(key);
  if (!files) return undefined;
  const changes = diffTrees(store, ownSide ?? start, treeOf(store, files));
  return editTree(store, ours, editsOf(changes, 'after'));
}
