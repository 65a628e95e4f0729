import { Unknown } from '../nix/language/values.ts';
import type { ReadingAllowance } from './allowance.ts';

export type EntryKind = 'file' | 'directory' | 'symlink' | 'submodule';

/**
 * The files of a repository at one revision. Paths are relative to the root, which is ''.
 *
 * Reads are synchronous so that evaluation stays fast. A remote tree throws `NotFetched` for what it
 * does not hold yet; `ask` fetches that and repeats the question.
 */
export interface Tree {
  /** A regular file's text. Throws `UnreadableFile` when it exists but is too large or not text. */
  read(path: string): string | undefined;
  list(directory: string): ReadonlyMap<string, EntryKind> | undefined;
  /** Loads these in one batch. Local trees leave it out. */
  fetch?(wanted: readonly Wanted[]): Promise<void>;
  /** Says what may be read soon. It rides along with the next batch, and never costs a request. */
  expect?(wanted: readonly Wanted[]): void;
  /** Has the tree guess what to `expect`, by a format's hints. */
  follow?(hints: Hints): void;
  /** Set where the files are a stranger's. Every question about them draws on it. */
  readonly allowance?: ReadingAllowance | undefined;
}

export interface Wanted {
  kind: 'file' | 'directory';
  path: string;
}

/** What a format's reader tends to want next. A wrong or missing hint changes no answer, only the number of batches. */
export interface Hints {
  /** For a question that lacks this. */
  after(wanted: Wanted): readonly Wanted[];
  inside(folder: string, entries: ReadonlyMap<string, EntryKind>): readonly Wanted[];
  /** The files that one seems to refer to. */
  imports(file: string, text: string): readonly string[];
  /** For the changed paths of several pull requests, which are about to be read side by side. */
  forChanges(changes: readonly (readonly string[])[]): readonly Wanted[];
}

export class NotFetched extends Error {
  readonly wanted: Wanted;

  constructor(wanted: Wanted) {
    super(`${wanted.path} has not been fetched`);
    this.wanted = wanted;
  }
}

/** In bytes; the same for every tree, so that all give the same answers. */
export const LARGEST_FILE = 16 * 1024 * 1024;

export class UnreadableFile extends Error {}

export function orUnknown<Result>(read: () => Result): Result | Unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableFile) return new Unknown(error.message);
    throw error;
  }
}

/** Answers one question per item, fetching what all of them lack in one batch per round. May throw `OverAllowance`. */
export async function askEach<Item, Answer>(
  tree: Tree,
  items: readonly Item[],
  question: (item: Item) => Answer,
  allowance: ReadingAllowance | undefined = tree.allowance,
): Promise<Answer[]> {
  if (!tree.fetch && !allowance) return items.map((item) => question(item));
  const answers: Answer[] = [];
  let open = [...items.entries()];
  function round(): Map<number, Wanted> {
    const wanted = new Map<number, Wanted>();
    for (const [index, item] of open) {
      try {
        answers[index] = question(item);
      } catch (error) {
        if (!(error instanceof NotFetched)) throw error;
        wanted.set(index, error.wanted);
      }
    }
    return wanted;
  }
  while (open.length > 0) {
    const wanted = allowance ? await allowance.run(round) : round();
    open = open.filter(([index]) => wanted.has(index));
    if (wanted.size === 0) break;
    allowance?.takeRequest();
    await tree.fetch?.([...wanted.values()]);
  }
  return answers;
}

/** Within one question: goes on past an item that lacks a file, so that one batch fetches what all of them lack. */
export function tryEach<Item, Answer>(tree: Tree, items: Iterable<Item>, question: (item: Item) => Answer): Answer[] {
  const answers: Answer[] = [];
  let first: NotFetched | undefined;
  for (const item of items) {
    try {
      answers.push(question(item));
    } catch (error) {
      if (!(error instanceof NotFetched)) throw error;
      if (first) tree.expect?.([error.wanted]);
      first ??= error;
    }
  }
  if (first) throw first;
  return answers;
}

export async function ask<Answer>(tree: Tree, question: () => Answer): Promise<Answer> {
  const [answer] = await askEach(tree, [undefined], question);
  return answer as Answer;
}

/** What a path is, by its folder's listing. May throw `NotFetched`. */
export function kindAt(tree: Tree, path: string): EntryKind | undefined {
  if (path === '') return 'directory';
  const slash = path.lastIndexOf('/');
  return tree.list(path.slice(0, Math.max(slash, 0)))?.get(path.slice(slash + 1));
}
