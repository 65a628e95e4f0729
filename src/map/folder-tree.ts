import { isAscii } from 'node:buffer';
import { closeSync, constants, type Dirent, fstatSync, openSync, readdirSync, readSync } from 'node:fs';
import { decodeText } from '../support/decode-text.ts';
import { memo } from '../support/memo.ts';
import { type EntryKind, LARGEST_FILE, type Tree, UnreadableFile } from './tree.ts';

/** Opens neither a symlink nor, for long, a pipe. Windows has no such flags. */
const CAREFULLY = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
export const CAN_OPEN_BLINDLY = process.platform === 'linux';
const NOT_A_FILE = ['ENOENT', 'ELOOP', 'EISDIR', 'ENXIO', 'ESPIPE', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];
const FIRST_READ = 128 * 1024;
/** Kept between files, since fresh memory is slow to touch. */
let scratch = Buffer.allocUnsafeSlow(FIRST_READ);

/** Pipes, sockets and devices count as symlinks: there, but never read. */
function kindOf(entry: Dirent): EntryKind {
  if (entry.isDirectory()) return 'directory';
  return entry.isFile() ? 'file' : 'symlink';
}

function unreadable(path: string, error: unknown): UnreadableFile {
  if (error instanceof UnreadableFile) return error;
  return new UnreadableFile(`${path} cannot be read (${(error as NodeJS.ErrnoException).code})`, { cause: error });
}

/** Three system calls for most files. A read at a position fails on a pipe or a terminal. */
function textAt(location: string, path: string): string | undefined {
  const descriptor = openSync(location, CAREFULLY);
  try {
    let length = readSync(descriptor, scratch, 0, FIRST_READ, 0);
    if (length === FIRST_READ) {
      const stats = fstatSync(descriptor);
      if (stats.size > LARGEST_FILE) throw new UnreadableFile(`${path} is larger than 16 MiB`);
      if (!stats.isFile()) return undefined;
      if (stats.size > scratch.length) scratch = Buffer.allocUnsafeSlow(Math.max(stats.size, LARGEST_FILE / 4));
      length = 0;
      for (let more = 1; more > 0 && length < stats.size; length += more)
        more = readSync(descriptor, scratch, length, stats.size - length, length);
    }
    const bytes = scratch.subarray(0, length);
    return isAscii(bytes) ? scratch.toString('latin1', 0, length) : decodeText(bytes);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The first bytes of a file in a folder that `FolderTree.isFolder` has vouched for, and their number. Zero on any
 * error, which `Tree.read` can put into words. Only where `CAN_OPEN_BLINDLY`.
 */
export function fillFromFile(location: string, memory: Buffer, offset: number, room: number): number {
  let descriptor = -1;
  try {
    descriptor = openSync(location, CAREFULLY);
    return readSync(descriptor, memory, offset, room, 0);
  } catch {
    return 0;
  } finally {
    if (descriptor >= 0) closeSync(descriptor);
  }
}

function readInFolder(root: string, path: string): string | undefined {
  let text: string | undefined;
  try {
    text = textAt(`${root}/${path}`, path);
  } catch (error) {
    if (NOT_A_FILE.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw unreadable(path, error);
  }
  if (text?.includes('\0')) throw new UnreadableFile(`${path} is not text; save it as UTF-8`);
  return text;
}

/** A folder on disk. Every folder is reached through listings, so neither `..` nor a symlink leads out of it. */
export class FolderTree implements Tree {
  readonly root: string;
  readonly #listings: Map<string, Map<string, EntryKind>> = new Map();

  constructor(root: string) {
    this.root = root || '.';
  }

  read(path: string): string | undefined {
    // Listing each package's folder would cost as much as reading its file. Elsewhere, only a listing tells case.
    const isWorthOpening = CAN_OPEN_BLINDLY
      ? this.isFolder(path.slice(0, Math.max(0, path.lastIndexOf('/')))) && path[0] !== '/'
      : this.#kindAt(path) === 'file';
    return isWorthOpening ? readInFolder(this.root, path) : undefined;
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    return this.isFolder(directory) ? this.#entries(directory) : undefined;
  }

  #entries(directory: string): ReadonlyMap<string, EntryKind> {
    return memo(this.#listings, directory, () => {
      try {
        const entries = new Map<string, EntryKind>();
        for (const entry of readdirSync(`${this.root}/${directory}`, { withFileTypes: true }))
          entries.set(entry.name, kindOf(entry));
        return entries;
      } catch (error) {
        throw unreadable(directory || this.root, error);
      }
    });
  }

  isFolder(path: string): boolean {
    return path === '' || this.#kindAt(path) === 'directory';
  }

  #kindAt(path: string): EntryKind | undefined {
    const slash = path.lastIndexOf('/');
    if (slash === 0) return undefined;
    const parent = slash < 0 ? '' : path.slice(0, slash);
    return (this.#listings.get(parent) ?? this.list(parent))?.get(path.slice(slash + 1));
  }
}
