import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS, remote } from '../../trees.ts';

const UPKEEP = fileURLToPath(new URL('../../../../dist/upkeep.js', import.meta.url));

const ALL = 'pkgs/top-level/all-packages.nix';
const SNAKES = 'pkgs/top-level/snake-packages.nix';
const EDITOR = 'pkgs/editor/extensions/default.nix';

const made = (who: string, more = '') =>
  `{ version = "1"; ${more} meta = { description = "A"; maintainers = [ lib.maintainers.${who} ]; }; }`;
const plain = (who: string, builder = 'stdenv.mkDerivation', more = '') =>
  `{ lib, ${builder.split('.')[0]} }: ${builder} ${made(who, more)}`;
const extension = (name: string, who: string) => `  ${name} = stdenv.mkDerivation {
    version = "1";
    meta.maintainers = [ lib.maintainers.${who} ];
  };`;

const FILES = {
  ...LISTS,
  [ALL]: `{ lib, config, ... }: _: pkgs: _: with pkgs; {
  shell = callPackage ../tools/shell {
    tool = null;
  };
  tool = callPackage ../tools/tool.nix { };
  toolHeaders = tool.headers;
  toolAdopted = tool // { meta = tool.meta // { maintainers = [ lib.maintainers.third ]; }; };
  toolNext = tool // { version = "2"; };
  removed = throw "gone";
  unreadable = callPackage ../tools/absent.nix { };
  helper = x: x;
  hidden = { tool = tool; };
  shunned = lib.dontRecurseIntoAttrs { tool = tool; };
  snake3Packages = lib.dontRecurseIntoAttrs snake31Packages;
  snake31Packages = lib.recurseIntoAttrs (callPackage ./snake-packages.nix { });
  editor-extensions = lib.recurseIntoAttrs (callPackage ../editor/extensions { });
  fonts = lib.recurseIntoAttrs (builtins.foldl' (all: font: all // {
    \${font} = stdenv.mkDerivation { version = "1"; };
  }) { } (builtins.fromTOML (builtins.readFile ../fonts.toml)).names);
}`,
  'pkgs/fonts.toml': `names = ${JSON.stringify(['1.0', ...Array.from({ length: 3000 }, (_, at) => `f${at}`)])}`,
  'pkgs/by-name/ap/apple/package.nix': plain('first'),
  'pkgs/tools/shell/default.nix': plain('first'),
  'pkgs/tools/shell/fix.patch': '',
  'pkgs/tools/tool.nix': plain('second', undefined, 'outputs = [ "out" "headers" ];'),
  [SNAKES]: `{ lib, stdenv, newScope, config }: let callPackage = newScope self; self = {
  buildSnake = attrs: stdenv.mkDerivation (attrs // { meta = attrs.meta // { teams = [ lib.teams.manual ]; }; });
  adder = callPackage ../development/snake-modules/Adder { };
  shell = callPackage ../development/snake-modules/shell/core.nix { };
  shell-unix = callPackage ../development/snake-modules/shell/unix.nix { };
} // lib.optionalAttrs config.allowAliases { viper = self.adder; }; in self`,
  'pkgs/development/snake-modules/Adder/default.nix': plain('first', 'buildSnake'),
  'pkgs/development/snake-modules/shell/core.nix': plain('third'),
  'pkgs/development/snake-modules/shell/unix.nix':
    '{ stdenv, shell }: stdenv.mkDerivation { version = "1"; meta = shell.meta // { description = "B"; }; }',
  [EDITOR]: `{ lib, stdenv }: lib.mapAttrs (_: lib.recurseIntoAttrs) {
${extension('maker.one', 'first')}
${extension('maker.two', 'second')}
${extension('other.one', 'third')}
}`,
};

it('lists what Nix would find, under the short names of its sets too', async () => {
  const all = await new Ownership(folderOf(FILES), defaultLayout).everyPackage('all');
  const snakes = (set: string) => [
    [`${set}.adder`, [1, 2], '1', 'pkgs/development/snake-modules/Adder/default.nix'],
    [`${set}.shell`, [3], '1', 'pkgs/development/snake-modules/shell/core.nix'],
    [`${set}.shell-unix`, [3], '1', 'pkgs/development/snake-modules/shell/unix.nix'],
  ];
  const rows = all.map((facts) => [facts.name, idsOf(facts), facts.version, facts.folder]);
  expect(rows.filter(([name]) => !/^fonts\.f/.test(`${name}`))).toEqual([
    ['apple', [1], '1', 'pkgs/by-name/ap/apple'],
    ['editor-extensions.maker.one', [1], '1', EDITOR],
    ['editor-extensions.maker.two', [2], '1', EDITOR],
    ['editor-extensions.other.one', [3], '1', EDITOR],
    ['fonts."1.0"', [], '1', ALL],
    ['shell', [1], '1', 'pkgs/tools/shell/default.nix'],
    ...snakes('snake31Packages'),
    ...snakes('snake3Packages'),
    ['tool', [2], '1', 'pkgs/tools/tool.nix'],
    ['toolAdopted', [3], '1', 'pkgs/tools/tool.nix'],
    ['toolHeaders', [2], '1', 'pkgs/tools/tool.nix'],
    ['toolNext', [2], '2', 'pkgs/tools/tool.nix'],
    ['unreadable', [], null, ALL],
  ]);
  expect(all.filter(({ name }) => name.startsWith('fonts.'))).toHaveLength(3001);
  expect(all.filter(({ complete }) => !complete).map(({ name }) => name)).toEqual(['unreadable']);
});

it('keeps to the layout unless asked, and finds one attribute by name', async () => {
  const ownership = new Ownership(folderOf(FILES), defaultLayout);
  expect((await ownership.everyPackage()).map(({ name }) => name)).toEqual(['apple']);
  expect(await ownership.packages(['tool'])).toEqual(new Map());
  expect(await ownership.attribute('fonts."1.0"')).toMatchObject({ version: '1' });
  expect(await ownership.attribute('helper')).toBeUndefined();
});

it('the command lists a large set whole, with its second thread', () => {
  const people = ['first', 'second', 'third'];
  const sets = Array.from({ length: 1500 }, (_, at) => `set${at}`);
  // Each takes long enough that the second thread starts in time to get its share.
  const slowly = "builtins.foldl' (sum: _: sum + 1) 0 (builtins.genList (x: x) 300) == 300";
  const entries = sets.map(
    (name, at) => `${name} = { recurseForDerivations = ${slowly}; one = callPackage ../${people[at % 3]}.nix { }; };`,
  );
  const { root } = folderOf({
    ...LISTS,
    ...Object.fromEntries(people.map((who) => [`pkgs/${who}.nix`, plain(who)])),
    [ALL]: `_: _: pkgs: _: with pkgs; { ${entries.join('\n')} }`,
  });
  const output = execFileSync(process.execPath, [UPKEEP, 'map', '--scope', 'all', '--json', '--repo', root]);
  const found = Object.entries(JSON.parse(output.toString()).packages).map(([name, facts]) => [
    name,
    facts.maintainers,
  ]);
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(sets.map((name, at) => [`${name}.one`, [1 + (at % 3)]])),
  );
});

async function concerned(path: string, patch?: string) {
  const ownership = new Ownership(folderOf(FILES), defaultLayout);
  const found = await ownership.maintainersOfFiles([path], async () => new Map(patch ? [[path, patch]] : []));
  return Object.fromEntries((found.get(path) ?? []).map((facts) => [facts.name, idsOf(facts)]));
}

it.each<[string, Record<string, number[]>]>([
  ['pkgs/tools/shell/fix.patch', { shell: [1] }],
  ['pkgs/development/snake-modules/Adder/default.nix', { 'snake3Packages.adder': [1, 2] }],
  ['pkgs/development/snake-modules/shell/unix.nix', { 'snake3Packages.shell-unix': [3] }],
  [SNAKES, {}],
])('%s finds its attributes', async (path, expected) => {
  expect(await concerned(path)).toEqual(expected);
});

/** A hunk at a line of the file, which claims to be elsewhere. */
function hunk(path: string, line: number, kind: 'replace' | 'insert after') {
  const lines = FILES[path].split('\n');
  const [before, at, after] = lines.slice(line - 2, line + 1);
  return `@@ -40,3 +40,3 @@ context\n ${before}\n${kind === 'replace' ? '-' : ' '}${at}\n+  new\n ${after}`;
}

it.each<[string, string, string, Record<string, number[]>]>([
  ['a nested entry', EDITOR, hunk(EDITOR, 7, 'replace'), { 'editor-extensions.maker.two': [2] }],
  ['a line added to an entry', EDITOR, hunk(EDITOR, 10, 'insert after'), { 'editor-extensions.other.one': [3] }],
  ['a call', SNAKES, hunk(SNAKES, 3, 'replace'), { 'snake3Packages.adder': [1, 2] }],
  ['an argument named like a package', ALL, hunk(ALL, 3, 'replace'), { shell: [1] }],
  ['a new entry between two', SNAKES, hunk(SNAKES, 3, 'insert after'), {}],
  ['a builder', SNAKES, hunk(SNAKES, 2, 'replace'), {}],
  ['lines that are gone', ALL, '@@ -3 +3 @@\n-  gone\n+  new', {}],
])('in a collection, %s', async (_, path, patch, expected) => {
  expect(await concerned(path, patch)).toEqual(expected);
});

it("takes a file's own list rather than follow its set through many requests", async () => {
  const chain = Array.from({ length: 30 }, (_, link) => [`pkgs/chain/${link}.nix`, `import ./${link + 1}.nix`]);
  const tree = remote(
    folderOf({
      ...FILES,
      ...Object.fromEntries(chain),
      [ALL]: '_: _: pkgs: _: { far = import ../chain/0.nix ../tools/tool.nix; }',
    }),
  );
  const found = await new Ownership(tree, defaultLayout).maintainersOfFiles(['pkgs/tools/tool.nix']);
  expect(found.get('pkgs/tools/tool.nix')).toMatchObject([{ maintainers: [{ id: 2 }], complete: false }]);
  expect(tree.batches).toHaveLength(5);
});
