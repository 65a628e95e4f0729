import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { HashError, quoteName, UnsupportedArchive } from './errors.ts';
import { emptyDirectory, type FileNode, type FileTree, MAX_PATH_BYTES } from './file-tree.ts';

const MADE_ON_DOS = 0;
/** VMS, Unix, Atari, QDOS, Acorn, BeOS and Tandem: the systems whose modes unzip believes. */
const SYSTEMS_WITH_MODES = [2, 3, 5, 12, 13, 16, 17];
/** DOS, OS/2 and Windows. */
const SYSTEMS_WITH_CODE_PAGES = [0, 6, 11];
const STORED_OR_DEFLATED = [0, 8];
const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;

function unicodePath({ extraFields, fileNameRaw }: Entry): Buffer | undefined {
  const data = extraFields.find(({ id }) => id === UNICODE_PATH_FIELD)?.data;
  return data && data.length > 5 && data.readUInt32LE(1) === crc32(fileNameRaw) ? data.subarray(5) : undefined;
}

/** The name that Info-ZIP's unzip gives the entry in a UTF-8 locale. */
function pathOf(entry: Entry): string {
  const system = entry.versionMadeBy >> 8;
  const unicode = entry.generalPurposeBitFlag & UTF8_FLAG ? entry.fileNameRaw : unicodePath(entry);
  const path = (unicode ?? entry.fileNameRaw).toString('latin1');
  if (!unicode && SYSTEMS_WITH_CODE_PAGES.includes(system) && /[\x80-\xff]/.test(path)) {
    throw new UnsupportedArchive(`the entry ${quoteName(path)} is named in a DOS code page, which only Nix can unpack`);
  }
  const slashed = system === MADE_ON_DOS && !path.includes('/') ? path.replaceAll('\\', '/') : path;
  // unzip drops control characters, and what looks like a VMS version number.
  return slashed.replace(/[^ -~\x80-\xfe]/g, '').replace(/;\d*$/, '');
}

async function* contentsOf(zip: ZipFile, entry: Entry, path: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new HashError(`the entry ${quoteName(path)} is encrypted`);
  if (!STORED_OR_DEFLATED.includes(entry.compressionMethod))
    throw new UnsupportedArchive(`the entry ${quoteName(path)} is compressed in a way that only Nix can unpack`);
  let checksum = 0;
  for await (const chunk of await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry)) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new HashError(`the entry ${quoteName(path)} is damaged`);
}

async function nodeOf(zip: ZipFile, entry: Entry, path: string): Promise<FileNode> {
  if (path.endsWith('/')) return emptyDirectory();
  const size = entry.uncompressedSize;
  const mode = SYSTEMS_WITH_MODES.includes(entry.versionMadeBy >> 8) ? entry.externalFileAttributes >>> 16 : 0;
  if ((mode & 0o170000) !== 0o120000 || size === 0) {
    return { type: 'regular', isExecutable: (mode & 0o100) !== 0, size, read: () => contentsOf(zip, entry, path) };
  }
  if (size > MAX_PATH_BYTES) throw new HashError(`the link ${quoteName(path)} has a target that no link can have`);
  return { type: 'symlink', target: (await buffer(contentsOf(zip, entry, path))).toString('latin1') };
}

/** Adds the entries to `tree`, then calls `use` while their contents can still be read. */
export async function readZip(file: string, tree: FileTree, use: () => Promise<void>): Promise<void> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(file, options);
  try {
    for await (const entry of zip.eachEntry()) {
      const path = pathOf(entry);
      // unzip would stop to ask which to keep, and fetchzip would fail.
      if (!path.endsWith('/') && tree.find(path)) throw new HashError(`the zip file holds ${quoteName(path)} twice`);
      tree.add(path, await nodeOf(zip, entry, path));
    }
    await use();
  } finally {
    zip.close();
  }
}
