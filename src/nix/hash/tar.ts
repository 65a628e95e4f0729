import { fstatSync } from 'node:fs';
import { HashError, quoteName, UnsupportedArchive } from './errors.ts';
import { emptyDirectory, type FileNode, type FileTree } from './file-tree.ts';
import { cutShort, readExactly, readRange, readUpTo } from './read-range.ts';

// Read by hand because tar-stream decodes pax names as UTF-8, which changes names in any other encoding.

/** Pax records by name. GNU's long names are kept as `path` and `linkpath` too. */
type Records = Map<string, string>;

interface Entry {
  flag: string;
  path: string;
  link: string;
  mode: number;
  start: number;
  size: number;
}

export const BLOCK = 512;
const MAX_RECORD_BYTES = 2 ** 20;
const RECORDS_USED = /^(?:path|linkpath|size|GNU\.sparse\.(?:name|size|major))$/;

function damaged(): HashError {
  return new HashError('the tar archive is damaged');
}

function textAt(bytes: Buffer, start: number, size: number): string {
  return bytes.toString('latin1', start, start + size).split('\0', 1)[0] as string;
}

function numberAt(header: Buffer, start: number, size: number): number {
  // Numbers too large for octal digits are in base 256, after a marker byte.
  if (header[start] === 0x80)
    return header.subarray(start + 1, start + size).reduce((sum, byte) => sum * 256 + byte, 0);
  const digits = textAt(header, start, size).trim();
  return /^[0-7]*$/.test(digits) ? Number.parseInt(digits || '0', 8) : Number.NaN;
}

/** Old archives have no magic number, so the checksum tells a header. Some writers summed signed bytes. */
export function isTarHeader(header: Buffer): boolean {
  if (header.length < BLOCK) return false;
  let [unsigned, signed] = [0, 0];
  for (let index = 0; index < BLOCK; index++) {
    const byte = index >= 148 && index < 156 ? 32 : (header[index] as number);
    unsigned += byte;
    signed += byte < 128 ? byte : byte - 256;
  }
  return [unsigned, signed].includes(numberAt(header, 148, 8));
}

export function isEndMarker(header: Buffer): boolean {
  return header.length === BLOCK && header.every((byte) => byte === 0);
}

function readPax(bytes: Buffer, into: Records): void {
  const text = bytes.toString('latin1');
  for (let at = 0; at < text.length && text[at] !== '\0'; ) {
    const size = Number.parseInt(text.slice(at, at + 10), 10);
    const [, name, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(text.slice(at, at + size)) ?? [];
    if (name === undefined || value === undefined) throw damaged();
    if (RECORDS_USED.test(name)) into.set(name, value);
    at += size;
  }
}

function pathIn(header: Buffer): string {
  const prefix = textAt(header, 257, 6) === 'ustar' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

function nodeOf(entry: Entry, descriptor: number, tree: FileTree): FileNode {
  const { flag, path, link, mode, start, size } = entry;
  if (flag === '5' || flag === 'D' || (flag === '0' && path.endsWith('/'))) return emptyDirectory();
  if (flag === '2') return { type: 'symlink', target: link };
  if (flag === '0' || flag === '7') {
    return {
      type: 'regular',
      isExecutable: (mode & 0o100) !== 0,
      size,
      read: () => readRange(descriptor, start, size),
    };
  }
  if (flag === 'S')
    throw new UnsupportedArchive(`the entry ${quoteName(path)} is a sparse file, which only Nix can unpack`);
  if (flag !== '1') throw new HashError(`the entry ${quoteName(path)} is not a file, a folder or a link`);
  const target = tree.find(link);
  if (target && target.type !== 'directory') return target;
  throw new HashError(`the hard link ${quoteName(path)} points at no file before it`);
}

function entryOf(header: Buffer, start: number, records: Records): Entry {
  const isSparse = records.has('GNU.sparse.size') || records.has('GNU.sparse.major');
  const flag = isSparse ? 'S' : textAt(header, 156, 1) || '0';
  return {
    flag,
    path: records.get('GNU.sparse.name') || records.get('path') || pathIn(header),
    link: records.get('linkpath') || textAt(header, 157, 100),
    mode: numberAt(header, 100, 8),
    start,
    // Whatever size they state, folders and hard links have no data.
    size: flag === '5' || flag === '1' ? 0 : Number(records.get('size') || numberAt(header, 124, 12)),
  };
}

/** Adds the entries of an uncompressed tar file to `tree`, as GNU tar would unpack them. */
export function readTar(descriptor: number, tree: FileTree): void {
  const end = fstatSync(descriptor).size;
  const global: Records = new Map();
  let local: Records = new Map();
  for (let at = 0; at < end; ) {
    const header = readUpTo(descriptor, at, BLOCK);
    if (isEndMarker(header)) return;
    if (!isTarHeader(header)) throw header.length < BLOCK ? cutShort() : damaged();
    const isExtension = /[xXgLK]/.test(textAt(header, 156, 1));
    const entry = entryOf(header, at + BLOCK, new Map(isExtension ? [] : [...global, ...local]));
    const { flag, start, size } = entry;
    if (!Number.isSafeInteger(size) || size < 0 || (isExtension && size > MAX_RECORD_BYTES)) throw damaged();
    if (start + size > end) throw cutShort();
    if (flag === 'L' || flag === 'K') {
      local.set(flag === 'L' ? 'path' : 'linkpath', textAt(readExactly(descriptor, start, size), 0, size));
    } else if (isExtension) {
      readPax(readExactly(descriptor, start, size), flag === 'g' ? global : local);
    } else {
      // V is the label of the volume.
      if (flag !== 'V') tree.add(entry.path, nodeOf(entry, descriptor, tree));
      local = new Map();
    }
    at = start + Math.ceil(size / BLOCK) * BLOCK;
  }
}
