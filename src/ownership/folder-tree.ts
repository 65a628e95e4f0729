import { type Dirent, readdirSync, readFileSync, statSync } from 'node:fs';
import { decodeText } from '../decode-text.ts';
import { memo } from '../memo.ts';
import { type EntryKind, LARGEST_FILE, type Tree, UnreadableFile } from './tree.ts';

/** Pipes, sockets and devices count as symlinks: there, but never opened. */
function kindOf(entry: Dirent): EntryKind {
  if (entry.isDirectory()) return 'directory';
  return entry.isFile() ? 'file' : 'symlink';
}

function fromDisk<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new UnreadableFile(`${path} cannot be read (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
}

/** A folder on disk. Every path is reached through listings, so neither `..` nor a symlink leads out of it. */
export class FolderTree implements Tree {
  readonly #root: string;
  readonly #listings: Map<string, Map<string, EntryKind>> = new Map();

  constructor(root: string) {
    this.#root = root || '.';
  }

  read(path: string): string | undefined {
    if (this.#kindAt(path) !== 'file') return undefined;
    const location = `${this.#root}/${path}`;
    const { size } = fromDisk(path, () => statSync(location));
    if (size > LARGEST_FILE) throw new UnreadableFile(`${path} is larger than 16 MiB`);
    const text = decodeText(fromDisk(path, () => readFileSync(location)));
    if (text.includes('\0')) throw new UnreadableFile(`${path} is not text; save it as UTF-8`);
    return text;
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    return directory === '' || this.#kindAt(directory) === 'directory' ? this.#entries(directory) : undefined;
  }

  #entries(directory: string): ReadonlyMap<string, EntryKind> {
    return memo(this.#listings, directory, () => {
      const location = `${this.#root}/${directory}`;
      const entries = fromDisk(directory || this.#root, () => readdirSync(location, { withFileTypes: true }));
      return new Map(entries.map((entry) => [entry.name, kindOf(entry)]));
    });
  }

  #kindAt(path: string): EntryKind | undefined {
    let kind: EntryKind | undefined = 'directory';
    let reached = '';
    for (const name of path.split('/')) {
      if (kind !== 'directory') return undefined;
      kind = this.#entries(reached).get(name);
      reached = reached ? `${reached}/${name}` : name;
    }
    return kind;
  }
}
