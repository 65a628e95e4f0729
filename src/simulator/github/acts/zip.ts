import { crc32, deflateRawSync } from 'node:zlib';

const [LOCAL_HEADER, CENTRAL_HEADER, END] = [0x04034b50, 0x02014b50, 0x06054b50];
const [VERSION, UTF8_NAMES, DEFLATED, FIRST_DAY] = [20, 0x800, 8, 0x21];

function shorts(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value & 0xff, value >> 8]));
}

function longs(...values: number[]): Buffer {
  return shorts(...values.flatMap((value) => [value & 0xffff, value >>> 16]));
}

export function zipOf(files: Record<string, string | Buffer>): Buffer {
  const [bodies, directory]: [Buffer[], Buffer[]] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, bytes] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const sizes = longs(crc32(bytes), packed.length, bytes.length);
    const header = Buffer.concat([shorts(VERSION, UTF8_NAMES, DEFLATED, 0, FIRST_DAY), sizes, shorts(name.length, 0)]);
    const body = Buffer.concat([longs(LOCAL_HEADER), header, name, packed]);
    directory.push(
      Buffer.concat([longs(CENTRAL_HEADER), shorts(VERSION), header, shorts(0, 0, 0), longs(0, offset), name]),
    );
    bodies.push(body);
    offset += body.length;
  }
  const [listing, count] = [Buffer.concat(directory), directory.length];
  return Buffer.concat([
    ...bodies,
    listing,
    longs(END),
    shorts(0, 0, count, count),
    longs(listing.length, offset),
    shorts(0),
  ]);
}
