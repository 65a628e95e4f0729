import { EMPTY_TREE, type Leaf, MODES, type ObjectStore, type TreeEntry, treeEntry } from './objects.ts';

/** A path, and what is to be there; undefined deletes it. */
export type Edit = [path: string, leaf: Leaf | undefined];

export interface Difference {
  path: string;
  before?: Leaf;
  after?: Leaf;
}

export function entryAt(store: ObjectStore, tree: string, path: string): Leaf | undefined {
  let entry: Leaf | undefined = { mode: MODES.tree, oid: tree };
  for (const segment of path.split('/').filter(Boolean)) {
    if (entry?.mode !== MODES.tree) return undefined;
    entry = store.get('tree', entry.oid).entries.find(({ name }) => name === segment);
  }
  return entry;
}

/** The cost follows the folders touched, not the size of the tree. Folders left empty vanish. */
export function editTree(store: ObjectStore, tree: string, edits: Edit[]): string {
  const direct = new Map<string, Leaf | undefined>();
  const nested = new Map<string, Edit[]>();
  for (const [path, leaf] of edits) {
    const slash = path.indexOf('/');
    if (slash < 0) {
      direct.set(path, leaf);
      nested.delete(path);
      continue;
    }
    const name = path.slice(0, slash);
    if (!nested.has(name)) nested.set(name, []);
    nested.get(name)?.push([path.slice(slash + 1), leaf]);
  }
  const { entries } = store.get('tree', tree);
  for (const [name, inner] of nested) {
    const old = direct.has(name) ? direct.get(name) : entries.find((entry) => entry.name === name);
    const isFolder = old?.mode === MODES.tree;
    const oid = editTree(store, isFolder ? old.oid : EMPTY_TREE, inner);
    if (oid !== EMPTY_TREE) direct.set(name, { mode: MODES.tree, oid });
    else if (isFolder) direct.set(name, undefined);
  }
  const result = entries.filter(({ name }) => !direct.has(name));
  for (const [name, leaf] of direct) if (leaf) result.push(treeEntry(name, leaf));
  return store.putTree(result);
}

export function sameLeaf(one: Leaf | undefined, other: Leaf | undefined): boolean {
  return one?.oid === other?.oid && one?.mode === other?.mode;
}

/** The files that differ, in git's order. */
export function diffTrees(store: ObjectStore, from: string, to: string): Difference[] {
  const differences: Difference[] = [];

  function note(prefix: string, before: TreeEntry | undefined, after: TreeEntry | undefined): void {
    const entry = before ?? after;
    if (!entry || sameLeaf(before, after)) return;
    const path = prefix + entry.name;
    if (entry.mode === MODES.tree) visit(`${path}/`, before?.oid ?? EMPTY_TREE, after?.oid ?? EMPTY_TREE);
    else differences.push({ path, before, after });
  }

  function visit(prefix: string, one: string, other: string): void {
    const [olds, news] = [store.get('tree', one).entries, store.get('tree', other).entries];
    for (let left = 0, right = 0; left < olds.length || right < news.length; ) {
      const [before, after] = [olds[left], news[right]];
      if (before?.key === after?.key) note(prefix, olds[left++], news[right++]);
      else if (before && (!after || before.key < after.key)) note(prefix, olds[left++], undefined);
      else note(prefix, undefined, news[right++]);
    }
  }

  visit('', from, to);
  return differences;
}
