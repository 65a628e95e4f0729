import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import tar from 'tar-stream';
import { describe, expect, test } from 'vitest';
import { parseHash } from '../../../src/nix/hash/encodings.ts';
import { HashError } from '../../../src/nix/hash/errors.ts';
import { hashFile, hashUrl } from '../../../src/nix/hash/hash.ts';
import { folderWith, ROOT, run } from '../../action/support.ts';
import { SeededRandom } from '../language/seeded-random.ts';
import { hashWithoutTools, shell, sriOf } from './archives.ts';
import { listen } from './loopback.ts';

const UNPACK = { unpack: true };
const PACKERS = ['tar c r', 'tar cz r', 'tar cJ r', 'tar cj r', 'tar --zstd -c r', 'zip -qr - r'];

function packed(script: string, files = { 'r/f': 'text' }) {
  const folder = folderWith(files);
  writeFileSync(join(folder, 'archive'), shell(script, folder));
  return join(folder, 'archive');
}

async function tarOf(headers: tar.Headers[]) {
  const pack = tar.pack();
  for (const header of headers) pack.entry(header, '');
  pack.finalize();
  const path = join(folderWith({}), 'archive');
  writeFileSync(path, await buffer(pack));
  return path;
}

describe('refusals', () => {
  test.each<[tar.Headers[], RegExp]>([
    [[{ name: 'r/../../outside' }], /leaves the archive's folder/],
    [[{ name: 'r/l', type: 'symlink', linkname: '..' }, { name: 'r/l/outside' }], /inside a file or a link/],
    [[{ name: 'r/l', type: 'link', linkname: '../outside' }], /leaves the archive's folder/],
    [[{ name: 'r/l', type: 'link', linkname: 'r/absent' }], /points at no file/],
    [[{ name: 'r/pipe', type: 'fifo' }], /not a file, a folder or a link/],
    [[{ name: 'r/d/f' }, { name: 'r/d' }], /would replace a folder/],
    [[{ name: `r/${'n'.repeat(256)}` }], /no file can have/],
    [[{ name: 'a' }, { name: '.b' }], /2 entries at the top.*stripRoot = false/],
    [[{ name: 'l', type: 'symlink', linkname: 'x' }], /nothing but a link/],
    [[], /is empty/],
  ])('%j', async (headers, cause) => {
    await expect(hashFile(await tarOf(headers), UNPACK)).rejects.toThrow(cause);
  });

  test.each([
    ['echo "<html>"', /not a tar archive/],
    ['true', /not a tar archive/],
    ['echo text | gzip', /holds no tar archive/],
    ['zip -qr -P word - r', /encrypted/],
    ['zip -qr0 a.zip r; sed s/text/next/ a.zip', /damaged/],
    ['cp r/f r/g; zip -qr a.zip r; sed s,r/g,r/f,g a.zip', /twice/],
    ['truncate -s 1M r/s; tar cS r', /sparse/],
    ['seq 9999 > r/s; zip -qr -Z bzip2 a.zip r; cat a.zip', /only Nix can unpack/],
    ['truncate -s 1M r/s; tar cS --format=pax r', /sparse/],
  ])('%s', async (script, cause) => {
    await expect(hashFile(packed(script), UNPACK)).rejects.toThrow(cause);
  });

  test.each(PACKERS)(
    '%s: too large, too many, cut short',
    async (packer) => {
      const file = packed(`head -c 300000 /dev/zero > r/zeros; ${packer}`);
      await expect(hashFile(file, { ...UNPACK, maxBytes: 100_000 })).rejects.toThrow(/more than 100000 bytes/);
      await expect(hashWithoutTools(file, { ...UNPACK, maxBytes: 100_000 })).rejects.toThrow(/more than 100000 bytes/);
      await expect(hashFile(file, { ...UNPACK, maxEntries: 2 })).rejects.toThrow(/more than 2 entries/);
      const whole = readFileSync(file);
      writeFileSync(file, whole.subarray(0, whole.length >> 1));
      await expect(hashFile(file, UNPACK)).rejects.toThrow(HashError);
      await expect(hashWithoutTools(file, UNPACK)).rejects.toThrow(HashError);
    },
    60_000,
  );

  test.each(PACKERS.slice(1))(
    '%s: a changed byte is noticed or harmless',
    async (packer) => {
      const file = packed(`seq 2000 > r/n; ${packer}`);
      const [whole, right] = [readFileSync(file), await hashFile(file, UNPACK)];
      const random = new SeededRandom(7);
      for (let round = 0; round < 25; round++) {
        const damaged = Buffer.from(whole);
        // The names and modes at the end of a zip file have no checksum.
        damaged[random.below(whole.length >> 1)] ^= 1 << random.below(8);
        writeFileSync(file, damaged);
        const hash = round % 2 === 0 || packer.includes('zstd') ? hashFile : hashWithoutTools;
        const outcome = await hash(file, UNPACK).catch((error) => error);
        if (outcome !== right) expect(outcome).toBeInstanceOf(HashError);
      }
    },
    60_000,
  );

  test('hard links count towards the size', async () => {
    const file = packed('head -c 40000 /dev/zero > r/a; ln r/a r/b; ln r/a r/c; tar c r');
    await expect(hashFile(file, { ...UNPACK, maxBytes: 100_000 })).rejects.toThrow(/more than 100000 bytes/);
  });

  test.each(['', 'z'.repeat(52), 'e'.repeat(52), 'g'.repeat(64), `sha512-${'A'.repeat(43)}=`, `${'!'.repeat(43)}=`])(
    '%j is not a sha256',
    (text) => expect(parseHash(text, 'sha256')).toBeUndefined(),
  );
});

describe('downloads', () => {
  const body = gzipSync('text');
  function serve() {
    return listen(({ url }, response) => {
      if (url === '/moved' || url === '/loop')
        response.writeHead(302, { location: url === '/loop' ? url : 'file' }).end();
      else if (url === '/local') response.writeHead(302, { location: 'file:///absent' }).end();
      else if (url === '/file') response.writeHead(200, { 'content-encoding': 'gzip' }).end(body);
      else if (url === '/short') response.writeHead(200, { 'content-length': 99 }).write('x', () => response.destroy());
      else if (url === '/stalled') response.writeHead(200).write('x');
      else response.writeHead(404).end('no');
    });
  }

  test('follow redirects and hash the bytes as sent', async () => {
    expect(await hashUrl(`${await serve()}/moved`)).toBe(sriOf(body));
  });

  test.each([
    ['/absent', {}, /\/absent: HTTP 404/],
    ['/loop', {}, /redirects/],
    ['/local', {}, /only http/],
    ['/short', {}, /cut short/],
    ['/stalled', { timeoutMs: 50 }, /took more than/],
    ['/file', { maxBytes: 5 }, /more than 5 bytes/],
  ])('%s %j fails', async (path, options, cause) => {
    await expect(hashUrl((await serve()) + path, options)).rejects.toThrow(cause);
  });
});

describe('upkeep hash', () => {
  function upkeep(args: string[], env = {}) {
    return run(join(ROOT, 'dist/upkeep.js'), ['hash', ...args], env);
  }

  test.each(PACKERS)(
    '%s from an address, leaving nothing behind',
    async (packer) => {
      const file = packed(packer);
      const url = await listen((_, response) => response.end(readFileSync(file)));
      const TMPDIR = folderWith({});
      const stdout = `${JSON.stringify({ hash: await hashFile(packed('tar c r'), UNPACK) })}\n`;
      expect(await upkeep(['--json', '--unpack', url], { TMPDIR })).toEqual({ code: 0, stdout, stderr: '' });
      expect(readdirSync(TMPDIR)).toEqual([]);
    },
    60_000,
  );

  test('prints a flat hash, and tells bad usage from a bad archive', async () => {
    const file = join(folderWith({ 'a b': 'text' }), 'a b');
    expect(await upkeep([file])).toMatchObject({ code: 0, stdout: `${sriOf('text')}\n` });
    expect(await upkeep(['--algorithm', 'sha512', `file://${file}`])).toMatchObject({
      stdout: `${sriOf('text', 'sha512')}\n`,
    });
    expect(await upkeep(['--json', '--unpack', file])).toMatchObject({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(file),
    });
    for (const args of [['absent'], ['src'], ['mirror://gnu/a'], ['--no-strip-root', file]]) {
      expect(await upkeep(args)).toMatchObject({ code: 2, stdout: '' });
    }
  }, 60_000);
});
