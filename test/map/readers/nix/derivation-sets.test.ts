import { expect, test } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, LISTS } from '../../trees.ts';

async function factsOf(body: string) {
  const text = `{ lib, stdenv }: let
    by = maintainers: stdenv.mkDerivation { name = "member"; meta = { inherit maintainers; }; };
    kept = by [ lib.maintainers.first ];
  in ${body}`;
  const tree = folderOf({ ...LISTS, 'pkgs/by-name/se/set/package.nix': text });
  return (await new Ownership(tree, defaultLayout).packages(['set'])).get('set');
}

test.each([
  ['{ a = by [ ]; b = kept; }', [1]],
  ['{ nested = { deeper = kept; }; }', [1]],
  ['{ recurseForDerivations = true; config = kept; }', [1]],
  ['{ type = kept; }', [1]],
  ['{ a = stdenv.mkDerivation { name = "a"; meta.teams = [ lib.teams.manual ]; }; }', [2]],
  ['{ a = import (builtins.getEnv "FILE"); }', undefined],
  ['let set = { again = set; }; in set', undefined],
])('%s is no orphan, and grants nothing', async (body, likely) => {
  const facts = await factsOf(body);
  expect(facts).toMatchObject({ complete: false, maintainers: [], reason: expect.stringContaining('a set') });
  expect(facts.likely?.map(({ id }) => id)).toEqual(likely);
});

test.each([
  '{ a = by [ ]; b = by [ ]; version = "1"; }',
  'stdenv.mkDerivation { name = "a"; passthru.other = kept; }',
  '{ options.package.default = kept; }',
])('%s is an orphan', async (body) => {
  expect(await factsOf(body)).toMatchObject({ complete: true, maintainers: [] });
});
