import { decodeText } from '../support/decode-text.ts';
import { git, gitBytes, gitRecords } from '../support/git/run-git.ts';
import { memo } from '../support/memo.ts';
import { type EntryKind, LARGEST_FILE, NotFetched, type Tree, UnreadableFile, type Wanted } from './tree.ts';

const KIND_BY_MODE: Record<string, EntryKind> = { '040000': 'directory', '120000': 'symlink', '160000': 'submodule' };

/** One commit of a local repository, bare or not, with no checkout. Files are loaded a batch at a time. */
export class GitTree implements Tree {
  readonly #repository: string;
  readonly #listings: Map<string, Map<string, EntryKind>> = new Map([['', new Map()]]);
  readonly #blobOf: Map<string, string> = new Map();
  /** By blob id: the text, or why there is none. */
  readonly #contents: Map<string, string | { fault: string }> = new Map();

  private constructor(repository: string, entries: readonly string[]) {
    this.#repository = repository;
    for (const entry of entries) {
      const tab = entry.indexOf('\t');
      const path = entry.slice(tab + 1);
      const slash = path.lastIndexOf('/');
      const kind = KIND_BY_MODE[entry.slice(0, 6)] ?? 'file';
      memo(this.#listings, path.slice(0, Math.max(slash, 0)), () => new Map()).set(path.slice(slash + 1), kind);
      if (kind === 'file') this.#blobOf.set(path, entry.slice('100644 blob '.length, tab));
    }
  }

  /** `commit` is an id, as `resolveCommit` gives. */
  static async open(repository: string, commit: string): Promise<GitTree> {
    const args = ['ls-tree', '-r', '-t', '-z', '--full-tree', '--end-of-options', commit];
    return new GitTree(repository, await gitRecords(repository, args));
  }

  read(path: string): string | undefined {
    const blob = this.#blobOf.get(path);
    if (blob === undefined) return undefined;
    const content = this.#contents.get(blob);
    if (content === undefined) throw new NotFetched({ kind: 'file', path });
    if (typeof content !== 'string') throw new UnreadableFile(`${path} ${content.fault}`);
    return content;
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    return this.#listings.get(directory);
  }

  async fetch(wanted: readonly Wanted[]): Promise<void> {
    const blobs = new Set(wanted.flatMap(({ path }) => this.#blobOf.get(path) ?? []));
    const sizes = await this.#sizesOf([...blobs].filter((blob) => !this.#contents.has(blob)));
    if (sizes.size === 0) return;
    const input = `${[...sizes.keys()].join('\n')}\n`;
    const output = await gitBytes(this.#repository, ['cat-file', '--batch', '--buffer'], { input });
    let offset = 0;
    for (const [blob, size] of sizes) {
      const start = output.indexOf('\n', offset) + 1;
      const text = decodeText(output.subarray(start, start + size));
      this.#contents.set(blob, text.includes('\0') ? { fault: 'is not text; save it as UTF-8' } : text);
      offset = start + size + 1;
    }
  }

  /** Only of the blobs that can be loaded; the others are marked. */
  async #sizesOf(blobs: readonly string[]): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    if (blobs.length === 0) return sizes;
    const input = `${blobs.join('\n')}\n`;
    const lines = (await git(this.#repository, ['cat-file', '--batch-check', '--buffer'], { input })).split('\n');
    for (const [index, blob] of blobs.entries()) {
      const [, type, size] = lines[index]?.split(' ') ?? [];
      if (type !== 'blob') this.#contents.set(blob, { fault: 'is missing from this clone' });
      else if (Number(size) > LARGEST_FILE) this.#contents.set(blob, { fault: 'is larger than 16 MiB' });
      else sizes.set(blob, Number(size));
    }
    return sizes;
  }
}
