import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { formatSri, parseHash } from '../../../src/nix/hash/encodings.ts';
import { hashFile } from '../../../src/nix/hash/hash.ts';
import { folderWith } from '../../action/support.ts';
import { hasNix, NO_NIX } from '../language/real-nix.ts';
import { SeededRandom } from '../language/seeded-random.ts';
import { generateTree, hashWithoutTools, shell, sriOf, unpackedByTools } from './archives.ts';

const SLOW = 120_000;
const SEEDS = Array.from({ length: Number(process.env.UPKEEP_HASH_SEEDS ?? 2) }, (_, index) => index + 1);

beforeEach(({ skip }) => skip(!hasNix, NO_NIX));

const PACKERS = {
  'gnu.tar': 'tar --format=gnu -cf gnu.tar root',
  'pax.tar.gz': 'tar --format=pax -czf pax.tar.gz ./root',
  'oldgnu.tar.xz': 'tar --format=oldgnu -cJf oldgnu.tar.xz root',
  'gnu.tar.bz2': 'tar -cjf gnu.tar.bz2 root',
  'pax.tar.zst': 'tar --format=pax --zstd -cf pax.tar.zst root',
  'plain.zip': 'zip -qry plain.zip root',
  'stored64.zip': 'zip -qry -0 -fz -D stored64.zip root',
};

test.each(SEEDS.flatMap((seed) => Object.keys(PACKERS).map((archive) => [archive, seed] as const)))(
  '%s of tree %i equals nix-store --dump',
  async (archive, seed) => {
    const folder = folderWith({});
    generateTree(new SeededRandom(seed), join(folder, 'root'), true);
    // The copy has a misleading name, as the format is told by content.
    shell(`${PACKERS[archive]}; cp ${archive} download.txt`, folder);
    const file = join(folder, 'download.txt');
    expect(await hashFile(file, { unpack: true })).toBe(unpackedByTools(folder, archive, 'root'));
    expect(await hashWithoutTools(file, { unpack: true, stripRoot: false })).toBe(
      sriOf(shell('nix-store --dump out', folder)),
    );
  },
  SLOW,
);

const GIT =
  'cd r; git init -q; git add .; git -c user.name=keeper -c user.email=keeper@example.org commit -qm one; git archive --prefix=p/ HEAD';
const HALVES = 'tar cf t r; head -c 1024 t > one; tail -c +1025 t > two';

test.each([
  ['a later duplicate', 'a.tar', 'tar cf a.tar r; echo new > r/f; chmod +x r/f; tar rf a.tar r/f'],
  ['a folder listed again', 'a.tar', 'tar cf a.tar r; tar rf a.tar --no-recursion r'],
  [
    'a hard link whose target is replaced',
    'a.tar',
    'ln r/f r/g; tar cf a.tar r/f r/g; rm r/f; echo new > r/f; tar rf a.tar r/f',
  ],
  [
    'a link replaced by a folder',
    'a.tar',
    'ln -s f r/l; tar cf a.tar r; rm r/l; mkdir r/l; touch r/l/x; tar rf a.tar r/l',
  ],
  ['a hard link to a link', 'a.tar', 'ln -s f r/l; ln -P r/l r/m; tar cf a.tar r'],
  ['the folder "."', 'a.tar', 'tar cf a.tar -C r .'],
  ['absolute names', 'a.tar', "tar cPf a.tar --transform 's,^,/,' r"],
  ['the v7 format', 'a.tar', 'tar --format=v7 -cf a.tar r'],
  [
    'a ustar prefix',
    'a.tar',
    `mkdir r/${'d'.repeat(90)}; touch r/${'d'.repeat(90)}/${'f'.repeat(90)}; tar --format=ustar -cf a.tar r`,
  ],
  ['a volume label', 'a.tar', 'tar -V label -cf a.tar r'],
  ['a first name that looks like zip', 'a.tar', 'mv r "$(printf "PK\\003\\004")"; tar cf a.tar PK*'],
  ["git's global header", 'a.tar.gz', `${GIT} -o ../a.tar.gz`],
  ["git's zip", 'a.zip', `ln -s f r/l; touch r/é; ${GIT} -o ../a.zip`],
  ['a zip written to a pipe', 'a.zip', 'zip -qr - r | cat > a.zip'],
  ['a zip with DOS attributes', 'a.zip', 'zip -qrk a.zip r'],
  ['names that unzip alters', 'a.zip', 'touch "r/Icon$(printf "\\r")" "r/v;12" "r/w;x" "r/b\\\\c"; zip -qr a.zip r'],
  ['gzip in two members', 'a.tar.gz', `${HALVES}; gzip -c one two > a.tar.gz`],
  ['gzip padded with zeros', 'a.tar.gz', 'tar czf a.tar.gz r; head -c 999 /dev/zero >> a.tar.gz'],
  ['xz in two padded streams', 'a.tar.xz', `${HALVES}; (xz -c one; head -c 8 /dev/zero; xz -c two) > a.tar.xz`],
  ['bzip2 in two streams', 'a.tar.bz2', `${HALVES}; bzip2 -c one two > a.tar.bz2`],
  ['zstd in two frames', 'a.tar.zst', `${HALVES}; zstd -qc one two > a.tar.zst`],
  ['xz -9', 'a.tar.xz', 'tar c r | xz -9 > a.tar.xz'],
  ['a large xz in blocks', 'a.tar.xz', 'seq 600000 > r/n; tar c r | xz -0 --block-size=1000000 > a.tar.xz'],
  ['a large bzip2', 'a.tar.bz2', 'seq 200000 > r/n; tar cjf a.tar.bz2 r'],
  ['a large zstd', 'a.tar.zst', 'seq 900000 > r/n; tar --zstd -cf a.tar.zst r'],
  ['a large zip', 'a.zip', 'seq 600000 > r/n; zip -qr a.zip r'],
])(
  '%s',
  async (_, archive, script) => {
    const folder = folderWith({ 'r/f': 'old\n', 'r/bin/run': '#!/bin/sh\n' });
    shell(`chmod +x r/bin/run; ${script}`, folder);
    const expected = unpackedByTools(folder, archive);
    for (const hash of [hashFile, hashWithoutTools]) {
      expect(await hash(join(folder, archive), { unpack: true, stripRoot: false })).toBe(expected);
    }
  },
  SLOW,
);

test('xz with a SHA-256 check needs the xz command, and says so', async () => {
  const folder = folderWith({ 'r/f': 'text' });
  shell('tar c r | xz -C sha256 > a.tar.xz', folder);
  const file = join(folder, 'a.tar.xz');
  expect(await hashFile(file, { unpack: true })).toBe(unpackedByTools(folder, 'a.tar.xz', 'r'));
  await expect(hashWithoutTools(file, { unpack: true })).rejects.toThrow(/needs the xz command/);
});

test('a single file stays inside a folder, as with fetchzip', async () => {
  const folder = folderWith({ tool: 'text' });
  shell('tar czf a.tar.gz tool', folder);
  expect(await hashFile(join(folder, 'a.tar.gz'), { unpack: true })).toBe(unpackedByTools(folder, 'a.tar.gz'));
});

test.each(['sha1', 'sha256', 'sha512'] as const)('reads each way that Nix writes a %s', async (algorithm) => {
  const folder = folderWith({});
  writeFileSync(join(folder, 'f'), algorithm);
  const sri = await hashFile(join(folder, 'f'), { algorithm });
  const forms = shell(`nix-hash --flat --type ${algorithm} f; nix-hash --flat --base32 --type ${algorithm} f`, folder);
  for (const form of [...forms.toString().trim().split('\n'), sri.slice(algorithm.length + 1)]) {
    expect(formatSri(parseHash(form, algorithm))).toBe(sri);
    expect(formatSri(parseHash(`${algorithm}:${form}`))).toBe(sri);
  }
});
