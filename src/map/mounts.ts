import { posix } from 'node:path';
import { spend } from '../nix/language/work.ts';
import { type EntryKind, LARGEST_FILE, NotFetched, type Tree, UnreadableFile, type Wanted } from './tree.ts';
import type { ChangedFiles } from './types.ts';

// No path written in a repository leads to a mount, and none leads out of one: see `pathOf`.
export const BORROWED = '/borrowed';
export const CHANGED = '/changed';

export function inMount(mount: string, path: string): string | undefined {
  return path === mount || path.startsWith(`${mount}/`) ? path.slice(mount.length + 1) : undefined;
}

/** A reason in words for people, who never typed a mount's name. */
export function withoutMounts(reason: string): string {
  return reason
    .replaceAll(`${CHANGED}/`, '')
    .replace(new RegExp(`(${BORROWED}/\\S+) is not a file in this repository`), '$1 was not read')
    .replaceAll(`${BORROWED}/`, "the borrowed repository's ");
}

/** A repository's tree, with the one it borrows from at `BORROWED`. */
export function withBorrowed(own: Tree, borrowed: Tree): Tree {
  function route<Result>(path: string, ask: (tree: Tree, path: string) => Result): Result {
    const inner = inMount(BORROWED, path);
    if (inner === undefined) return ask(own, path);
    try {
      return ask(borrowed, inner);
    } catch (error) {
      throw error instanceof NotFetched ? new NotFetched({ ...error.wanted, path }) : error;
    }
  }
  async function fetch(wanted: readonly Wanted[]): Promise<void> {
    const [ours, theirs]: [Wanted[], Wanted[]] = [[], []];
    for (const { kind, path } of wanted) {
      const inner = inMount(BORROWED, path);
      (inner === undefined ? ours : theirs).push({ kind, path: inner ?? path });
    }
    if (ours.length > 0) await own.fetch?.(ours);
    if (theirs.length > 0) await borrowed.fetch?.(theirs);
  }
  return {
    read: (path) => route(path, (tree, inner) => tree.read(inner)),
    list: (path) => route(path, (tree, inner) => tree.list(inner)),
    allowance: own.allowance,
    ...((own.fetch || borrowed.fetch) && { fetch }),
  };
}

/** How the reason starts when the borrowed lists are missing. */
export const NOT_AT_HAND = 'the lists borrowed from';

/** Stands in for a repository that the layout borrows from but the caller does not have. */
export function missingTree(repository: string, lists: readonly string[]): Tree {
  return {
    read: (path) => {
      if (lists.includes(path)) throw new UnreadableFile(`${NOT_AT_HAND} ${repository} were not read`);
      return undefined;
    },
    list: () => undefined,
  };
}

/** A tree as it would be with some files replaced, added or deleted. */
export function withChanges(base: Tree, files: ChangedFiles): Tree {
  function read(path: string): string | undefined {
    const text = files.get(path);
    if (text === undefined) return base.read(path);
    if (text !== null && text.length > LARGEST_FILE) throw new UnreadableFile(`${path} is larger than 16 MiB`);
    return text ?? undefined;
  }
  function list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    spend(files.size);
    const prefix = directory && `${directory}/`;
    const inside = [...files].filter(([path]) => path.startsWith(prefix));
    if (inside.length === 0) return base.list(directory);
    const entries = new Map(base.list(directory));
    spend(entries.size);
    for (const [path, text] of inside) {
      const [name = '', ...deeper] = path.slice(prefix.length).split('/');
      if (text !== null) entries.set(name, deeper.length > 0 ? 'directory' : 'file');
      else if (deeper.length === 0 || !list(posix.join(directory, name))) entries.delete(name);
    }
    // Git has no empty folders.
    return entries.size > 0 ? entries : undefined;
  }
  return { read, list, ...(base.fetch && { fetch: base.fetch.bind(base) }) };
}
