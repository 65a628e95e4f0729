import { readSync } from 'node:fs';
import { HashError } from './errors.ts';

const CHUNK_BYTES = 2 ** 20;

export function cutShort(): HashError {
  return new HashError('the archive is cut short');
}

/** Fewer bytes come back only at the end of the file. */
export function readUpTo(descriptor: number, start: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, size, start));
}

export function readExactly(descriptor: number, start: number, size: number): Buffer {
  const bytes = start < 0 ? undefined : readUpTo(descriptor, start, size);
  if (bytes?.length !== size) throw cutShort();
  return bytes;
}

export function* readRange(descriptor: number, start: number, size: number): Generator<Buffer> {
  for (let done = 0; done < size; done += CHUNK_BYTES) {
    yield readExactly(descriptor, start + done, Math.min(CHUNK_BYTES, size - done));
  }
}
