import { describe, expect, test } from 'vitest';
import { githubLoginsOf, isDoubtful } from '../../../../src/map/accounts.ts';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, idsOf, LISTS } from '../../trees.ts';

const BORROW = { repository: 'big/packages' };
const THEIRS = {
  ...LISTS,
  'pkgs/by-name/he/hello/package.nix': '{ stdenv }: stdenv.mkDerivation { meta.maintainers = [ "third" ]; }',
  'pkgs/top-level/all-packages.nix': `_: res: pkgs: super: {
    ocamlPackages.buildDunePackage = pkgs.stdenv.mkDerivation;
  }`,
};

async function read(body: string, hasList = true, maintainersAt?: string) {
  const formals = 'lib, hello, mystery, prev, mkDerivation, buildPythonPackage, buildDunePackage';
  const tree = folderOf({ 'pkgs/mine/default.nix': `{ ${formals} }: ${body}` });
  const asked: string[] = [];
  const ownership = new Ownership(
    tree,
    { ...defaultLayout, packages: ['pkgs/*'], borrow: BORROW, maintainersAt },
    {
      borrowed: hasList ? folderOf(THEIRS) : undefined,
      async accounts(names) {
        asked.push(...names);
        return new Map(names.includes('keeper') ? [['keeper', [{ id: 11, login: 'keeper' }]]] : []);
      },
    },
  );
  const [facts] = await ownership.everyPackage();
  return { facts, asked, ownership, row: [idsOf(facts), githubLoginsOf(facts).join(' '), isDoubtful(facts)] };
}

describe('logins written as text', () => {
  test.each([
    ['[ "@Keeper" "FIRST" ]', [1, 11], 'first keeper', false],
    ['[ "keeper" "unknown" lib.maintainers.second ]', [2, 11], 'keeper second unknown', false],
    ['[ lib.maintainers.first or "other" (lib.maintainers.keeper or "keeper") ]', [1, 11], 'first keeper', false],
    ['[ "keeper" "unknown" ] ++ mystery', [11], 'keeper unknown', true],
    ['[ "keeper" "Some One <one@example.org>" ]', [11], 'keeper', true],
    ['[ "other/the-slug" ]', [], '', false],
    ['[ { github = "keeper"; } ]', [], 'keeper', true],
    ['hello.meta.maintainers', [], '', true],
  ])('%s', async (list, ...expected) => {
    expect((await read(`{ meta.maintainers = ${list}; }`)).row).toEqual(expected);
  });

  test('those of a borrowed package do not count', async () => {
    expect((await read('hello')).row).toEqual([[], '', true]);
  });

  test('the text after `or` is shown while the list is not at hand, and grants nothing', async () => {
    const { row, asked } = await read('{ meta.maintainers = [ (lib.maintainers.a or "Keeper") ]; }', false);
    expect([row, asked]).toEqual([[[], 'keeper', true], []]);
  });

  test.each([
    'mystery { meta.maintainers = [ "keeper" lib.maintainers.first ]; }',
    '{ config.meta.maintainers = [ "keeper" lib.maintainers.first ]; }',
  ])('a guess is shown and pinged, and grants nothing: %s', async (body) => {
    const { row, facts } = await read(body);
    expect(row).toEqual([[], 'first keeper', true]);
    expect([facts.likely, facts.audience?.also]).toEqual([[{ id: 1, login: 'first' }], ['keeper']]);
  });

  test('nobody is looked up for the text of a change', async () => {
    const { ownership, asked } = await read('{ }');
    const files = new Map([['pkgs/mine/default.nix', '{ meta.maintainers = [ "keeper" ]; }']]);
    const [after] = await ownership.afterChange([{ folder: 'pkgs/mine', files }]);
    expect([after?.reason, asked]).toEqual(['no account id is known for keeper', []]);
  });
});

test('a module whose list under config cannot be read is no orphan', async () => {
  expect((await read('{ config.meta.maintainers = [ mystery.someone ]; }')).row).toEqual([[], '', true]);
  expect((await read('{ config.meta.maintainers = [ ]; }')).row).toEqual([[], '', false]);
});

test.each([
  ['{ config.meta.maintainers = [ "keeper" ]; }', [11], 'keeper', false],
  ['{ meta.maintainers = [ "keeper" ]; }', [11], 'keeper', false],
  ['{ config = { _type = "if"; content.meta.maintainers = [ "keeper" ]; }; }', [], 'keeper', true],
  ['{ config = { }; }', [], '', false],
])('with maintainers at config.meta: %s', async (body, ...expected) => {
  expect((await read(body, true, 'config.meta.maintainers')).row).toEqual(expected);
});

test.each([
  'buildPythonPackage { meta.maintainers = [ lib.maintainers.first ]; }',
  'buildDunePackage { meta.maintainers = [ lib.maintainers.first ]; }',
  'mkDerivation { meta.maintainers = [ lib.maintainers.first ]; }',
  'mkDerivation { maintainers = [ lib.maintainers.first ]; }',
  'prev.hello.overrideAttrs { meta.maintainers = [ prev.lib.maintainers.first ]; }',
])('what a caller supplies in a borrowed tree is known: %s', async (body) => {
  expect((await read(body)).row).toEqual([[1], 'first', false]);
});
