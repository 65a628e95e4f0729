import { diffLines } from 'diff';
import { EMPTY_TREE, type Leaf, type ObjectStore, typeOfMode } from './objects.ts';
import { runGit, scratchWith } from './real-git.ts';
import { type Difference, diffTrees, type Edit, editTree } from './trees.ts';

export interface ChangedFile extends Difference {
  status: 'added' | 'removed' | 'modified' | 'renamed' | 'changed';
  previous?: string;
}

export interface LineCounts {
  additions: number;
  deletions: number;
}

// Git's own test for a binary file: a NUL among the first bytes.
const SNIFFED_BYTES = 8000;

const renameAnswers = new Map<string, Map<string, string>>();
const lineAnswers = new WeakMap<ChangedFile, LineCounts>();

export function isBinary(bytes: Buffer): boolean {
  return bytes.subarray(0, SNIFFED_BYTES).includes(0);
}

/** New path to old. Real git judges what is similar enough. */
function findRenames(store: ObjectStore, differences: Difference[]): Map<string, string> {
  const removed = differences.flatMap(({ path, before, after }): Edit[] => (after ? [] : [[path, before]]));
  const added = differences.flatMap(({ path, before, after }): Edit[] => (before ? [] : [[path, after]]));
  if (removed.length === 0 || added.length === 0) return new Map();
  const trees = [removed, added].map((edits) => editTree(store, EMPTY_TREE, edits));
  const known = renameAnswers.get(trees.join());
  if (known) return known;
  const args = ['diff-tree', '-r', '-z', '-M', '--name-status', '--diff-filter=R', ...trees];
  const records = runGit(scratchWith(store, trees), args).stdout.toString();
  const renames = new Map([...records.matchAll(/R\d+\0(.+?)\0(.+?)\0/gs)].map(([, from = '', to = '']) => [to, from]));
  renameAnswers.set(trees.join(), renames);
  return renames;
}

function statusOf({ before, after }: Difference): ChangedFile['status'] {
  if (!before || !after) return after ? 'added' : 'removed';
  return before.mode.slice(0, 2) === after.mode.slice(0, 2) ? 'modified' : 'changed';
}

export function changedFiles(store: ObjectStore, from: string, to: string): ChangedFile[] {
  const differences = diffTrees(store, from, to);
  const renames = findRenames(store, differences);
  const sources = new Set(renames.values());
  const before = new Map(differences.map((difference) => [difference.path, difference.before]));
  return differences
    .filter(({ path }) => !sources.has(path))
    .map((difference) => {
      const previous = renames.get(difference.path);
      if (previous === undefined) return { ...difference, status: statusOf(difference) };
      return { ...difference, status: 'renamed', previous, before: before.get(previous) };
    });
}

/** The file as a diff shows it; undefined if it is binary. */
export function textOf(store: ObjectStore, leaf: Leaf | undefined): string | undefined {
  if (!leaf) return '';
  if (typeOfMode(leaf.mode) === 'commit') return `Subproject commit ${leaf.oid}\n`;
  const bytes = store.get('blob', leaf.oid).read();
  return isBinary(bytes) ? undefined : bytes.toString();
}

export function countLines(store: ObjectStore, file: ChangedFile): LineCounts {
  const known = lineAnswers.get(file);
  if (known) return known;
  const counts = { additions: 0, deletions: 0 };
  const [before, after] = [textOf(store, file.before), textOf(store, file.after)];
  for (const { added, removed, count } of before === undefined || after === undefined ? [] : diffLines(before, after)) {
    if (added) counts.additions += count;
    if (removed) counts.deletions += count;
  }
  lineAnswers.set(file, counts);
  return counts;
}
