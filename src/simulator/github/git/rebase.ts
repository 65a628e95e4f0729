import { structuredPatch } from 'diff';
import { textOf } from './changed-files.ts';
import type { Git } from './git.ts';
import { EMPTY_TREE, type Identity } from './objects.ts';
import { type Difference, diffTrees } from './trees.ts';

/** The commits of `head` that `base` lacks, in the order of `git rev-list --topo-order --reverse --no-merges`. */
function toReplay(git: Git, base: string, head: string): string[] {
  const children = new Map(git.log(base, head).map((oid) => [oid, 0]));
  const parentsOf = (oid: string): string[] => git.read(oid).parents.filter((parent) => children.has(parent));
  for (const parent of [...children.keys()].flatMap(parentsOf)) children.set(parent, (children.get(parent) ?? 0) + 1);
  const order: string[] = [];
  const ready = children.has(head) ? [head] : [];
  for (let oid = ready.pop(); oid !== undefined; oid = ready.pop()) {
    order.unshift(oid);
    for (const parent of parentsOf(oid)) {
      children.set(parent, (children.get(parent) ?? 0) - 1);
      if (children.get(parent) === 0) ready.push(parent);
    }
  }
  return order.filter((oid) => git.read(oid).parents.length <= 1);
}

function treeBefore(git: Git, commit: string): string {
  const [parent] = git.read(commit).parents;
  return parent === undefined ? EMPTY_TREE : git.read(parent).tree;
}

function linesOf({ store }: Git, { before, after }: Difference): unknown {
  const [from, to] = [textOf(store, before), textOf(store, after)];
  if (from === undefined || to === undefined) return [before?.oid, after?.oid];
  const { hunks } = structuredPatch('', '', from, to, '', '', { context: 3 });
  return hunks
    .flatMap(({ lines }) => lines.filter((line) => !line.startsWith('\\')))
    .join('')
    .replace(/\s/g, '');
}

/** As with `git patch-id`, line numbers and white space do not count. */
function patchOf(git: Git, commit: string): string {
  const patches = diffTrees(git.store, treeBefore(git, commit), git.read(commit).tree).map((difference) => {
    const { path, before, after } = difference;
    return [path, before?.mode === after?.mode || [before?.mode, after?.mode], linesOf(git, difference)];
  });
  return JSON.stringify(patches);
}

/**
 * The new tip, or undefined on a conflict. Like `git rebase --no-keep-empty`, it leaves out merges with whatever they
 * changed, commits that the base has had too, and commits that change nothing.
 */
export function rebase(git: Git, base: string, head: string, committer: Identity): string | undefined {
  const applied = new Set(toReplay(git, head, base).map((oid) => patchOf(git, oid)));
  let tip = base;
  for (const oid of toReplay(git, base, head)) {
    if (applied.size > 0 && applied.has(patchOf(git, oid))) continue;
    const { message, author, tree: picked } = git.read(oid);
    const current = git.read(tip).tree;
    const tree = git.threeWay(treeBefore(git, oid), current, picked);
    if (tree === undefined) return undefined;
    if (tree !== current) tip = git.commit({ parents: [tip], tree, message, author, committer });
  }
  return tip;
}
