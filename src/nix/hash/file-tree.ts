import { Allowance, HashError, quoteName } from './errors.ts';

// Names and link targets are latin1 strings, one character for each byte: any encoding survives, and sorts as in Nix.

export interface RegularFile {
  type: 'regular';
  isExecutable: boolean;
  size: number;
  read: () => Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export interface Directory {
  type: 'directory';
  entries: Map<string, FileNode>;
}

export type FileNode = RegularFile | Directory | { type: 'symlink'; target: string };

export const MAX_PATH_BYTES = 4095;
const MAX_NAME_BYTES = 255;

export function emptyDirectory(): Directory {
  return { type: 'directory', entries: new Map() };
}

function namesIn(path: string): string[] {
  const names = path.split('/').filter((name) => name !== '' && name !== '.');
  if (names.includes('..')) throw new HashError(`the entry ${quoteName(path)} leaves the archive's folder`);
  if (path.length > MAX_PATH_BYTES || names.some((name) => name.length > MAX_NAME_BYTES || name.includes('\0'))) {
    throw new HashError(`the entry ${quoteName(path)} has a name that no file can have`);
  }
  return names;
}

/** What unpacking would leave on disk. It exists only in memory, so no entry is ever written anywhere. */
export class FileTree {
  readonly root: Directory = emptyDirectory();
  readonly #entries: Allowance;

  constructor(maxEntries: number) {
    this.#entries = new Allowance(maxEntries, `the archive has more than ${maxEntries} entries`);
  }

  find(path: string): FileNode | undefined {
    let node: FileNode | undefined = this.root;
    for (const name of namesIn(path)) node = node?.type === 'directory' ? node.entries.get(name) : undefined;
    return node;
  }

  /** As with tar, a later entry replaces an earlier one, and a folder keeps what it holds. */
  add(path: string, node: FileNode): void {
    this.#entries.spend(1);
    if (node.type === 'symlink' && (node.target === '' || node.target.length > MAX_PATH_BYTES)) {
      throw new HashError(`the link ${quoteName(path)} has a target that no link can have`);
    }
    const names = namesIn(path);
    const name = names.pop();
    const parent = this.#directoryAt(names, path);
    const existing = name === undefined ? this.root : parent.entries.get(name);
    if (existing?.type === 'directory' && node.type === 'directory') return;
    if (name === undefined || (existing?.type === 'directory' && existing.entries.size > 0)) {
      throw new HashError(`the entry ${quoteName(path)} would replace a folder`);
    }
    parent.entries.set(name, node);
  }

  /** What fetchzip keeps: the one folder at the top, or a folder around the one file. */
  stripped(): Directory {
    const [only, ...others] = this.root.entries.values();
    if (!only) throw new HashError('the archive is empty');
    if (others.length > 0) {
      throw new HashError(
        `the archive has ${others.length + 1} entries at the top, so it needs stripRoot = false (--no-strip-root)`,
      );
    }
    if (only.type === 'symlink') throw new HashError('the archive holds nothing but a link');
    return only.type === 'directory' ? only : this.root;
  }

  #directoryAt(names: readonly string[], path: string): Directory {
    let directory = this.root;
    for (const name of names) {
      let next = directory.entries.get(name);
      if (!next) {
        this.#entries.spend(1);
        next = emptyDirectory();
        directory.entries.set(name, next);
      }
      if (next.type !== 'directory') throw new HashError(`the entry ${quoteName(path)} lies inside a file or a link`);
      directory = next;
    }
    return directory;
  }
}
