import { expect, test } from 'vitest';
import { defaultLayout } from '../../../../src/map/layout.ts';
import { Ownership } from '../../../../src/map/ownership.ts';
import { folderOf, LISTS } from '../../trees.ts';

function made(meta: string) {
  return `{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = "a";\n  version = "1";\n  meta = {\n    ${meta}\n  };\n}\n`;
}

test.each([
  [made('maintainers = [ lib.maintainers.offline ];'), 'there is no githubId for No account', []],
  [made('maintainers = [ { github = "keeper"; } ];'), 'there is no githubId for keeper', ['keeper']],
  [made('maintainers = [ { githubId = null; } ];'), 'there is no githubId for one of its maintainers', []],
  [made('teams = [ { members = [ lib.maintainers.offline ]; } ];'), 'there is no githubId for No account', []],
  [made('maintainers = [ lib.maintainers.offline lib.maintainers.typo ];'), "typo' is missing", undefined],
  ['{ stdenv }: { version }: stdenv.mkDerivation { inherit version; }', 'returns a function', undefined],
  ['{ stdenv }: name: stdenv.mkDerivation { inherit name; }', 'returns a function', undefined],
  ['{ lib, stdenv }: lib.makeOverridable (_: stdenv.mkDerivation) { }', 'returns a function', undefined],
  ['{ __functor = self: name: { }; }', 'returns a function', undefined],
])('%s is incomplete: %s', async (text, cause, logins) => {
  const tree = folderOf({ ...LISTS, 'pkgs/by-name/a/a/package.nix': text });
  const facts = (await new Ownership(tree, defaultLayout).packages(['a'])).get('a');
  expect(facts).toMatchObject({ complete: false, maintainers: [], reason: expect.stringContaining(cause) });
  expect(facts?.logins).toEqual(logins);
});
