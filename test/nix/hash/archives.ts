import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, linkSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { type HashOptions, hashFile } from '../../../src/nix/hash/hash.ts';
import type { SeededRandom } from '../language/seeded-random.ts';

export function shell(script: string, cwd: string) {
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' };
  return execFileSync('sh', ['-ec', script], { cwd, env, maxBuffer: 2 ** 28, stdio: ['ignore', 'pipe', 'pipe'] });
}

export function sriOf(bytes: Uint8Array | string, algorithm = 'sha256') {
  return `${algorithm}-${createHash(algorithm).update(bytes).digest('base64')}`;
}

/** What real Nix makes of `path` after the real tool has unpacked `archive` into an empty folder. */
export function unpackedByTools(folder: string, archive: string, path = '.') {
  const unpack = archive.endsWith('.zip') ? `unzip -qq ../${archive}` : `tar xf ../${archive}`;
  return sriOf(shell(`rm -rf out; mkdir out; cd out; ${unpack}; nix-store --dump ${path}`, folder));
}

// The last two sort one way as UTF-16 and the other way as bytes.
const STEMS = ['a', 'A', 'a.b', 'a-b', 'a b', '.dot', '-', 'é', 'e\u0301', '日本', 'x'.repeat(130), '\uff5e', '😀'];

export function generateTree(random: SeededRandom, root: string, withRawNames: boolean) {
  const stems = [
    ...STEMS.map((stem) => Buffer.from(stem)),
    ...(withRawNames ? [Buffer.from([0xe9]), Buffer.from([0x80, 0x41])] : []),
  ];
  const folders = [Buffer.from(root)];
  const files: Buffer[] = [];
  mkdirSync(root);
  for (let index = 0; index < 60; index++) {
    const path = Buffer.concat([random.pick(folders), Buffer.from('/'), random.pick(stems), Buffer.from(`${index}`)]);
    const kind = random.below(10);
    if (kind < 2) {
      mkdirSync(path);
      folders.push(path);
    } else if (kind === 2) {
      symlinkSync(Buffer.concat([Buffer.from(random.pick(['', '../', '/absent/'])), random.pick(stems)]), path);
    } else if (kind === 3 && files.length > 0) {
      linkSync(random.pick(files), path);
    } else {
      const size = random.pick([0, 1, 7, 8, 9, 511, 512, 513, 20_000]);
      writeFileSync(path, Buffer.from(Array.from({ length: size }, () => random.below(256))));
      chmodSync(path, random.pick([0o644, 0o755, 0o700, 0o444, 0o655, 0o555]));
      files.push(path);
    }
  }
}

/** With no xz, bzip2 or zstd to be found, so that the libraries do the work. */
export async function hashWithoutTools(file: string, options: HashOptions) {
  const { PATH } = process.env;
  process.env.PATH = '/absent';
  try {
    return await hashFile(file, options);
  } finally {
    process.env.PATH = PATH;
  }
}
