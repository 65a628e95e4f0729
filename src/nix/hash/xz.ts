import { fstatSync } from 'node:fs';
import { Readable } from 'node:stream';
import xz from 'xz-decompress';
import { cutShort, readExactly, readRange } from './read-range.ts';

const EDGE_BYTES = 12;
const MAX_INDEX_BYTES = 2 ** 24;

/** The bytes that a stream's blocks take, by its index: a count, then a packed and an unpacked size for each. */
function sizeOfBlocks(index: Buffer): number {
  let at = 1;
  function next(): number {
    for (let value = 0, scale = 1; at < index.length; scale *= 128) {
      const byte = index[at++] as number;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw cutShort();
  }
  let total = 0;
  for (let left = next(); left > 0; left--) {
    total += Math.ceil(next() / 4) * 4;
    next();
  }
  return total;
}

/** A file may hold several streams, and the decoder stops after one. Their bounds are found from the end. */
function streamsIn(descriptor: number): { start: number; size: number }[] {
  const streams: { start: number; size: number }[] = [];
  for (let end = fstatSync(descriptor).size; end > 0; ) {
    const footer = readExactly(descriptor, end - EDGE_BYTES, EDGE_BYTES);
    if (footer.readUInt32LE(8) === 0) {
      end -= 4;
      continue;
    }
    const indexSize = (footer.readUInt32LE(4) + 1) * 4;
    if (footer.toString('latin1', 10) !== 'YZ' || indexSize > MAX_INDEX_BYTES) throw cutShort();
    const size =
      sizeOfBlocks(readExactly(descriptor, end - EDGE_BYTES - indexSize, indexSize)) + indexSize + 2 * EDGE_BYTES;
    end -= size;
    streams.push({ start: end, size });
  }
  return streams.reverse();
}

export async function decompressXz(descriptor: number, write: (chunk: Uint8Array) => void): Promise<void> {
  for (const { start, size } of streamsIn(descriptor)) {
    const packed = Readable.toWeb(Readable.from(readRange(descriptor, start, size), { highWaterMark: 1 }));
    try {
      for await (const chunk of new xz.XzReadableStream(packed)) write(chunk);
    } catch (error) {
      const isUnsupported = (error as Error).message.endsWith('error code 6');
      throw isUnsupported ? new Error('it uses a check or filter that needs the xz command installed') : error;
    }
  }
}
