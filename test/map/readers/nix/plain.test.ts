import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { githubLoginsOf } from '../../../../src/map/accounts.ts';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { plainPackageIn } from '../../../../src/map/readers/nix/plain/read.ts';
import type { Tree } from '../../../../src/map/tree.ts';
import { SeededRandom } from '../../../nix/language/seeded-random.ts';
import { folderOf, idsOf, LISTS } from '../../trees.ts';
import { generatePackage } from './generate-package.ts';

const UPKEEP = fileURLToPath(new URL('../../../../dist/upkeep.js', import.meta.url));

const PLAIN =
  '{ lib, stdenv }: stdenv.mkDerivation { version = "1"; meta = { maintainers = [ lib.maintainers.twin ]; }; }';

/** Nearly plain, in ways that are not generated. The second thread sees bytes, where evaluation sees text. */
const ODD = [
  '',
  `\uFEFF${PLAIN}`,
  PLAIN.replace('"1"', '"1\r\n"'),
  PLAIN.replace('"1";', '"1"; a = "\\\0";'),
  PLAIN.replace('"1"', `"${'1'.repeat(60_000)}"`),
  PLAIN.replace('"1"', `let a = "${'1'.repeat(60_000)}"; in "${'${a}'.repeat(9)}"`),
  PLAIN.replace('lib.maintainers.twin', 'lib.maintainers.twin '.repeat(2000)),
  PLAIN.replace('lib.maintainers.twin', '[ lib.maintainers.twin ]'),
  PLAIN.replace('lib.maintainers.twin', '(let twin = "first"; in lib.maintainers.${twin})'),
  PLAIN.replace('maintainers = [ lib.maintainers.twin ]', 'teams = lib.teams.manual.members'),
  PLAIN.replace('mkDerivation', 'mkDerivation ++'),
  PLAIN.replace('meta =', 'meta.inner ='),
  PLAIN.replace('meta =', 'passthru.${"me" + "ta"} = { }; meta ='),
  ...[-3, 0, 1, 15, 16, 17].map((more) => `${PLAIN.padEnd(64 * 1024 + more)}// { meta = { }; }`),
];

function generatedTree(seed: number, count: number) {
  const random = new SeededRandom(seed);
  const folders = Array.from({ length: count }, (_, index) => `pkgs/by-name/pa/pa${index}`);
  const redefined = Array.from({ length: 20 }, (_, index) => `pa${index} = { version = "top"; };`);
  const tree = folderOf({
    ...LISTS,
    'lib/default.nix': '{ }',
    'maintainers/maintainer-list.nix': `${LISTS['maintainers/maintainer-list.nix']} // {
      twin = { github = "twin"; githubId = 1; };
      map.githubId = 8;
    }`,
    'maintainers/team-list.nix': `{ lib }: {
      manual.members = [ lib.maintainers.twin ]; synced.github = "the-slug"; doubtful.members = [ lib.nobody ]; bare = { };
    }`,
    'pkgs/top-level/all-packages.nix': `_: _: _: _: { ${redefined.join(' ')} }`,
    ...Object.fromEntries(
      folders.map((folder, index) => [`${folder}/package.nix`, ODD[index - 20] ?? generatePackage(random)]),
    ),
  });
  return { tree, folders };
}

/** An overlay could change what a builder means, so with one every package is evaluated. */
function evaluated(tree: Tree, folders: string[]) {
  return new Ownership(tree, defaultLayout, { overlay: '{ }' }).packagesIn(folders);
}

it('a plain package reads the same as it evaluates', async () => {
  const { tree, folders } = generatedTree(1, 7000);
  const plain = folders.filter((folder) => plainPackageIn(tree, folder));
  expect(plain.length).toBeGreaterThan(1000);
  expect(folders.length - plain.length).toBeGreaterThan(1000);
  const fast = await new Ownership(tree, defaultLayout).packagesIn(folders);
  for (const [folder, facts] of await evaluated(tree, plain))
    expect(fast.get(folder), tree.read(`${folder}/package.nix`)).toEqual(facts);
}, 120_000);

it.each([
  ['with its second thread', [], 6000],
  ['without WebAssembly', ['--jitless'], 1100],
])(
  'the command gives the same map %s',
  async (_, flags, count) => {
    const { tree, folders } = generatedTree(2, count);
    const output = execFileSync(process.execPath, [...flags, UPKEEP, 'map', '--json', '--repo', tree.root], {
      maxBuffer: 2 ** 26,
      stdio: 'pipe',
    });
    const expected = [...(await evaluated(tree, folders)).values()].map((facts) => [
      facts.name,
      {
        maintainers: idsOf(facts),
        complete: facts.complete,
        version: facts.version,
        reason: facts.reason,
        logins: facts.logins,
        path: facts.folder,
        githubLogins: githubLoginsOf(facts),
      },
    ]);
    expect(JSON.parse(output.toString()).packages).toEqual(Object.fromEntries(expected));
  },
  120_000,
);

it('follows names that the file defines for its version and its people', () => {
  const source = `{ lib, stdenv }:
    let inherit (lib) maintainers; major = "1"; meta = { maintainers = [ maintainers.twin ]; }; in
    stdenv.mkDerivation rec { version = "\${major}.\${minor}"; minor = "2"; inherit meta; }`;
  expect(plainPackageIn({ read: () => source }, 'pa')).toMatchObject({
    version: '1.2',
    listed: 'plib.maintainers.twin ',
  });
});

it.each([
  '{ version = "1"; meta = rec { __overrides.maintainers = [ ]; maintainers = [ lib.maintainers.twin ]; }; }',
  'rec { version = "1"; __overrides.meta = { }; meta = { maintainers = [ lib.maintainers.twin ]; }; }',
  '{ version = "1"; passthru = rec { __overrides.meta = { }; }; meta = { maintainers = [ lib.maintainers.twin ]; }; }',
  '{ version = "1"; meta = { maintainers = with lib.maintainers; [ __head ]; }; }',
])('names nobody for %s', async (set) => {
  const folder = 'pkgs/by-name/pa/pa';
  const tree = folderOf({
    'maintainers/maintainer-list.nix': '{ twin.githubId = 1; __head.githubId = 2; }',
    [`${folder}/package.nix`]: `{ lib, stdenv }: stdenv.mkDerivation ${set}`,
  });
  const found = await new Ownership(tree, defaultLayout).packagesIn([folder]);
  expect(found.get(folder)).toMatchObject({ maintainers: [], complete: false });
});
