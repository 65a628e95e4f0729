import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../decode-text.ts';
import { memo } from '../memo.ts';
import { type EntryKind, type Tree, UnreadableFile } from './tree.ts';

const LARGEST_FILE = 16 * 1024 * 1024;

function kindOf(entry: Dirent): EntryKind {
  if (entry.isDirectory()) return 'directory';
  return entry.isFile() ? 'file' : 'symlink';
}

/** A folder on disk. Every path is reached through listings, so neither `..` nor a symlink leads out of it. */
export class FolderTree implements Tree {
  readonly #root: string;
  readonly #listings: Map<string, Map<string, EntryKind> | undefined> = new Map();

  constructor(root: string) {
    this.#root = root;
  }

  read(path: string): string | undefined {
    if (this.#kindAt(path) !== 'file') return undefined;
    const bytes = readFileSync(join(this.#root, path));
    if (bytes.length > LARGEST_FILE) throw new UnreadableFile(`${path} is larger than 16 MiB`);
    return decodeText(bytes);
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    return memo(this.#listings, directory, () => {
      if (directory !== '' && this.#kindAt(directory) !== 'directory') return undefined;
      const entries = readdirSync(join(this.#root, directory), { withFileTypes: true });
      return new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
    });
  }

  #kindAt(path: string): EntryKind | undefined {
    const slash = path.lastIndexOf('/');
    return this.list(path.slice(0, Math.max(slash, 0)))?.get(path.slice(slash + 1));
  }
}
