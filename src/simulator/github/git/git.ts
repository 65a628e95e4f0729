import { found, Refusal } from '../errors.ts';
import type { FileChange, FileChanges } from '../types.ts';
import { type ChangedFile, changedFiles } from './changed-files.ts';
import { mergeCommits, mergeTrees } from './merge-trees.ts';
import { type Commit, commitText, EMPTY_TREE, type Identity, type Leaf, MODES, ObjectStore } from './objects.ts';
import { type Edit, editTree, entryAt } from './trees.ts';

export interface CommitInput {
  parents: string[];
  /** The tree to start from, if not the first parent's. */
  tree?: string;
  /** Old path to new, applied before `files`. */
  renames?: Record<string, string>;
  files?: FileChanges;
  message: string;
  author: Identity;
  committer?: Identity;
  sign?: (payload: string) => string;
}

export function checkedPath(path: string): string {
  if (path.includes('\0') || path.split('/').some((segment) => ['', '.', '..', '.git'].includes(segment))) {
    throw new Refusal(422, `"${path}" is not a path inside the repository`);
  }
  return path;
}

function remembered<Value>(answers: Map<string, Value>, key: string, compute: () => Value): Value {
  if (!answers.has(key)) answers.set(key, compute());
  return answers.get(key) as Value;
}

/** The history of a repository and its forks. Branch names live in the model. */
export class Git {
  readonly store: ObjectStore;
  readonly #merges: Map<string, string | undefined> = new Map();
  readonly #changes: Map<string, ChangedFile[]> = new Map();
  readonly #logs: Map<string, string[]> = new Map();

  constructor(borrowed?: ObjectStore) {
    this.store = new ObjectStore(borrowed);
  }

  read(commit: string): Commit {
    return this.store.get('commit', commit);
  }

  entry(commit: string, path: string): Leaf | undefined {
    return entryAt(this.store, this.read(commit).tree, path);
  }

  commit({ parents, renames = {}, files = {}, message, author, committer = author, ...input }: CommitInput): string {
    let tree = input.tree ?? (parents[0] ? this.read(parents[0]).tree : EMPTY_TREE);
    for (const [from, to] of Object.entries(renames)) {
      const moved = found(entryAt(this.store, tree, checkedPath(from)), `file "${from}" to rename`);
      tree = editTree(this.store, editTree(this.store, tree, [[from, undefined]]), [[checkedPath(to), moved]]);
    }
    const edits = Object.entries(files).map(([path, change]): Edit => {
      // Git would pass over a deletion of nothing, and a scenario would then test something else than it says.
      if (change === null) found(entryAt(this.store, tree, path), `file "${path}" to delete`);
      return [checkedPath(path), change === null ? undefined : this.#leaf(change)];
    });
    if (edits.length > 0) tree = editTree(this.store, tree, edits);
    const content = { tree, parents, author, committer, message: message.trimEnd() };
    return this.store.putCommit({ ...content, signature: input.sign?.(commitText(content)) });
  }

  /** The commit and all that it descends from, newest first whatever dates they claim. */
  ancestry(commit: string): string[] {
    const seen = new Set([commit]);
    for (const oid of seen) for (const parent of this.read(oid).parents) seen.add(parent);
    return [...seen].sort((one, other) => this.read(other).generation - this.read(one).generation);
  }

  /** The commits of `head` that `base` lacks, oldest first. */
  log(base: string, head: string): string[] {
    return remembered(this.#logs, base + head, () => {
      const shared = new Set(this.ancestry(base));
      const own = new Set(shared.has(head) ? [] : [head]);
      for (const oid of own) for (const parent of this.read(oid).parents) if (!shared.has(parent)) own.add(parent);
      return [...own].sort((one, other) => this.read(one).generation - this.read(other).generation);
    });
  }

  contains(descendant: string, commit: string): boolean {
    return this.log(descendant, commit).length === 0;
  }

  /** The common ancestors from which no other descends, newest first. Merges that cross leave several. */
  mergeBases(base: string, head: string): string[] {
    const own = new Set(this.log(base, head));
    const boundary = own.size === 0 ? [head] : [...own].flatMap((oid) => this.read(oid).parents);
    const shared = [...new Set(boundary)].filter((oid) => !own.has(oid));
    return shared
      .filter((oid) => !shared.some((other) => other !== oid && this.contains(other, oid)))
      .sort((one, other) => this.read(other).generation - this.read(one).generation);
  }

  /** The one that a three-dot diff starts from. */
  mergeBase(base: string, head: string): string {
    return found(this.mergeBases(base, head)[0], `common ancestor of ${base} and ${head}`);
  }

  /** Of three trees; undefined on a conflict. */
  threeWay(origin: string, ours: string, theirs: string): string | undefined {
    return remembered(this.#merges, origin + ours + theirs, () => mergeTrees(this.store, origin, ours, theirs));
  }

  /** Undefined on a conflict. Several merge bases are merged first, and the result serves as the origin. */
  mergedTree(base: string, head: string): string | undefined {
    return remembered(this.#merges, base + head, () => {
      const [first = this.mergeBase(base, head), second, third] = this.mergeBases(base, head);
      const origin = second === undefined ? this.read(first).tree : this.mergedTree(second, first);
      // Where the bases conflict, or their order may matter, only git knows what it makes of them.
      if (origin === undefined || third !== undefined) return mergeCommits(this.store, base, head);
      return this.threeWay(origin, this.read(base).tree, this.read(head).tree);
    });
  }

  /** What `head` changed since it left `base`; without a base, all its files. */
  changes(base: string | undefined, head: string): ChangedFile[] {
    const from = base === undefined ? EMPTY_TREE : this.read(this.mergeBase(base, head)).tree;
    return remembered(this.#changes, from + head, () => changedFiles(this.store, from, this.read(head).tree));
  }

  #leaf(change: NonNullable<FileChange>): Leaf {
    if (typeof change === 'string' || Buffer.isBuffer(change)) {
      return { mode: MODES.file, oid: this.store.putBlob(change) };
    }
    if ('symlink' in change) return { mode: MODES.symlink, oid: this.store.putBlob(change.symlink) };
    if ('executable' in change) return { mode: MODES.executable, oid: this.store.putBlob(change.executable) };
    if (!/^[0-9a-f]{40}$/.test(change.submodule)) throw new Refusal(422, `"${change.submodule}" is not a commit id`);
    return { mode: MODES.submodule, oid: change.submodule };
  }
}
