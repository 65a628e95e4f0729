import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { readRange } from './read-range.ts';

type Write = (chunk: Uint8Array) => void;

/** `write` is synchronous, so that throwing from it stops a bomb at once. */
export type Decompress = (descriptor: number, write: Write) => Promise<void>;

function chunksOf(descriptor: number): Iterable<Buffer> {
  return readRange(descriptor, 0, fstatSync(descriptor).size);
}

async function gzip(descriptor: number, write: Write): Promise<void> {
  const unpacked = createGunzip({ chunkSize: 2 ** 18 });
  // Any failure also ends the loop below.
  pipeline(chunksOf(descriptor), unpacked).catch(() => undefined);
  for await (const chunk of unpacked) write(chunk);
}

async function xz(descriptor: number, write: Write): Promise<void> {
  const { decompressXz } = await import('./xz.ts');
  await decompressXz(descriptor, write);
}

async function bzip2(descriptor: number, write: Write): Promise<void> {
  const { default: unbzip2 } = await import('unbzip2-stream');
  const decoder = unbzip2();
  // This stream does its work inside `write` and `end`, so with no listener its errors are thrown from there.
  decoder.on('data', write);
  for (const chunk of chunksOf(descriptor)) decoder.write(chunk);
  decoder.end();
}

async function zstd(descriptor: number, write: Write): Promise<void> {
  const { Decompress } = await import('fzstd');
  const decoder = new Decompress(write);
  for (const chunk of chunksOf(descriptor)) decoder.push(chunk);
  decoder.push(new Uint8Array(), true);
}

/**
 * An installed tool is faster than its stand-in, and more thorough:
 * the xz library lacks SHA-256 checks and some filters, and the zstd library verifies no checksum.
 */
function preferring(tool: string, standIn: Decompress): Decompress {
  return async (descriptor, write) => {
    const child = spawn(tool, ['-dc'], { env: { PATH: process.env.PATH }, stdio: ['pipe', 'pipe', 'ignore'] });
    if (!(await once(child, 'spawn').catch(() => undefined))) return standIn(descriptor, write);
    const closed = once(child, 'close');
    // A tool that stops reading says why by its exit code.
    pipeline(chunksOf(descriptor), child.stdin).catch(() => undefined);
    try {
      for await (const chunk of child.stdout) write(chunk);
    } catch (error) {
      child.kill();
      throw error;
    }
    if ((await closed)[0] !== 0) throw new Error(`${tool} finds it damaged or cut short`);
  };
}

/** By the first bytes, in hex. A zstd file may open with a frame that is to be skipped. */
const FORMATS: [RegExp, Decompress][] = [
  [/^1f8b/, gzip],
  [/^fd377a585a00/, preferring('xz', xz)],
  [/^425a683/, preferring('bzip2', bzip2)],
  [/^(?:28b52ffd|5.2a4d18)/, preferring('zstd', zstd)],
];

export function decompressorFor(start: Buffer): Decompress | undefined {
  return FORMATS.find(([magic]) => magic.test(start.toString('hex', 0, 6)))?.[1];
}
