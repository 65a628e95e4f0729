import { createHash, type Hash } from 'node:crypto';
import { appendFileSync, createReadStream } from 'node:fs';
import { mkdtemp, open, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decompressorFor } from './decompress.ts';
import { download } from './download.ts';
import { type Algorithm, formatSri } from './encodings.ts';
import { Allowance, HashError, UnsupportedArchive } from './errors.ts';
import { FileTree } from './file-tree.ts';
import { writeNar } from './nar.ts';
import { readUpTo } from './read-range.ts';
import { BLOCK, isEndMarker, isTarHeader, readTar } from './tar.ts';

export interface HashOptions {
  /** Hash what the archive holds, as fetchzip does, rather than its bytes. */
  unpack?: boolean | undefined;
  /** fetchzip's argument of that name; true by default. */
  stripRoot?: boolean | undefined;
  algorithm?: Algorithm | undefined;
  /** The most to download, and the most to unpack. */
  maxBytes?: number | undefined;
  maxEntries?: number | undefined;
  /** For the whole download. */
  timeoutMs?: number | undefined;
  /** Sees the first bytes, all of them for a short file, and throws if they are not what was meant. */
  checkStart?: ((start: Buffer) => void) | undefined;
}

const MAX_BYTES = 4 * 2 ** 30;
const MAX_ENTRIES = 1_000_000;
const TIMEOUT_MS = 30 * 60_000;

function sizeLimit({ maxBytes = MAX_BYTES }: HashOptions, what: string): Allowance {
  return new Allowance(maxBytes, `${what} more than ${maxBytes} bytes`);
}

async function withFile(path: string, flags: string, use: (descriptor: number) => Promise<void>): Promise<void> {
  const file = await open(path, flags);
  try {
    await use(file.fd);
  } finally {
    await file.close();
  }
}

async function withScratchFile(use: (descriptor: number, path: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'upkeep-hash-'));
  const path = join(folder, 'archive');
  try {
    await withFile(path, 'w+', (descriptor) => use(descriptor, path));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function isTar(descriptor: number): boolean {
  const start = readUpTo(descriptor, 0, BLOCK);
  return isTarHeader(start) || isEndMarker(start);
}

async function hashArchive(hash: Hash, descriptor: number, path: string, options: HashOptions): Promise<void> {
  const tree = new FileTree(options.maxEntries ?? MAX_ENTRIES);
  function finish(): Promise<void> {
    const root = options.stripRoot === false ? tree.root : tree.stripped();
    return writeNar(hash, root, sizeLimit(options, 'the archive unpacks to'));
  }
  if (isTar(descriptor)) {
    readTar(descriptor, tree);
    return finish();
  }
  const start = readUpTo(descriptor, 0, BLOCK);
  if (/^504b(?:0304|0506|0708)/.test(start.toString('hex', 0, 4))) {
    const { readZip } = await import('./zip.ts');
    return readZip(path, tree, finish);
  }
  const decompress = decompressorFor(start);
  if (!decompress) throw new UnsupportedArchive('not a tar archive (plain, gzip, xz, bzip2 or zstd) or a zip file');
  await withScratchFile(async (scratch) => {
    const bytes = sizeLimit(options, 'the archive unpacks to');
    await decompress(descriptor, (chunk) => {
      bytes.spend(chunk.length);
      appendFileSync(scratch, chunk);
    }).catch((error: Error) => {
      throw error instanceof HashError ? error : new HashError(`cannot decompress it (${error.message})`);
    });
    if (!isTar(scratch)) throw new HashError('it is compressed, but holds no tar archive');
    readTar(scratch, tree);
    await finish();
  });
}

async function hashStream(
  hash: Hash,
  chunks: AsyncIterable<Buffer>,
  bytes: Allowance,
  options: HashOptions,
): Promise<void> {
  async function copy(write: (chunk: Buffer) => void): Promise<void> {
    let start = Buffer.alloc(0);
    for await (const chunk of chunks) {
      bytes.spend(chunk.length);
      if (start.length < BLOCK) start = Buffer.concat([start, chunk.subarray(0, BLOCK)]);
      write(chunk);
    }
    options.checkStart?.(start);
  }
  if (!options.unpack) return copy((chunk) => hash.update(chunk));
  await withScratchFile(async (scratch, path) => {
    await copy((chunk) => appendFileSync(scratch, chunk));
    await hashArchive(hash, scratch, path, options);
  });
}

async function digest(subject: string, options: HashOptions, feed: (hash: Hash) => Promise<void>): Promise<string> {
  const { algorithm = 'sha256' } = options;
  const hash = createHash(algorithm);
  try {
    await feed(hash);
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new HashError(`${subject}: ${code === 'ENOENT' ? 'no such file' : message || code}`, { cause: error });
  }
  return formatSri({ algorithm, bytes: hash.digest() });
}

/** The hash in SRI form that fetchurl wants for this file, or with `unpack` fetchzip. Throws HashError. */
export function hashFile(path: string, options: HashOptions = {}): Promise<string> {
  return digest(path, options, async (hash) => {
    const stats = await stat(path);
    if (stats.isDirectory()) throw new HashError('it is a folder, not a file');
    if (options.unpack && stats.isFile()) {
      return withFile(path, 'r', (descriptor) => hashArchive(hash, descriptor, path, options));
    }
    return hashStream(hash, createReadStream(path), sizeLimit(options, 'the file is'), options);
  });
}

/** As `hashFile`, for an http or https address. */
export function hashUrl(url: string, options: HashOptions = {}): Promise<string> {
  const withoutPassword = url.replace(/^(\w+:\/\/)[^/]*@/, '$1');
  return digest(withoutPassword, options, (hash) =>
    hashStream(hash, download(url, options.timeoutMs ?? TIMEOUT_MS), sizeLimit(options, 'the download is'), options),
  );
}
