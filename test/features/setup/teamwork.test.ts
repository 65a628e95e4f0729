import { expect, test } from 'vitest';
import { parseConfig } from '../../../src/config/load.ts';
import { CONFIG, planned } from './support.ts';

const NAMES = ['apple', 'berry', 'cherry'];
const LIST = '{ one = { github = "one"; githubId = 1; }; two = { github = "two"; githubId = 2; }; }';

function each(path: string, text = '{ }') {
  return Object.fromEntries(NAMES.map((name) => [path.replace('NAME', name).replace('SHARD', name.slice(0, 2)), text]));
}

function packages(keepers: string) {
  const text = `{ lib, stdenv }: stdenv.mkDerivation { name = "a"; meta.maintainers = with lib.maintainers; [ ${keepers} ]; }`;
  return { 'maintainers/maintainer-list.nix': LIST, ...each('pkgs/by-name/SHARD/NAME/package.nix', text) };
}

/** The configuration as written, and with every line that sets a key uncommented. */
async function offered(files: Record<string, string>, wishes = {}) {
  const text = (await planned(wishes, files))[CONFIG];
  const accepted = text.replace(/^( *)# (layout:|merge:|companions:|\w+: true)/gm, '$1$2');
  return [text, accepted].map((each) => {
    const { layout, merge } = parseConfig(each, CONFIG);
    const keys = ['jointConsent', 'peerApproval', 'keepApprovals'].filter((key) => merge[key]);
    return [...(layout.companions ?? []), ...keys];
  });
}

const SUGGESTIVE = {
  ...packages('one two'),
  ...each('tests/NAME/default.nix'),
  ...each('docs/packages/NAME.md'),
  ...each('changelog.d/fix-NAME.md'),
  'CONTRIBUTING.md': 'Please rebase before we merge.',
};

test.each([true, false])('offers what the repository suggests, switched off (backports: %s)', async (backports) => {
  const companions = ['docs/packages/{name}.md', 'tests/{name}/**', 'changelog.d/*.md'];
  const [written, accepted] = await offered(SUGGESTIVE, { backports });
  expect(written).toEqual([]);
  expect(accepted.toSorted()).toEqual([...companions, 'peerApproval', 'keepApprovals'].toSorted());
});

test('finds the tests and the news of modules', async () => {
  const module = '{ lib, ... }: { meta.maintainers = [ lib.maintainers.one ]; options = { }; }';
  const files = {
    'maintainers/maintainer-list.nix': LIST,
    ...each('modules/programs/NAME.nix', module),
    ...each('modules/misc/NAME.nix', module),
    ...each('tests/modules/programs/NAME/basic.nix'),
    ...Object.fromEntries([2024, 2025, 2026].map((year) => [`modules/misc/news/${year}/01/entry.nix`, '{ }'])),
  };
  expect((await offered(files))[1]).toEqual(['tests/modules/{name}/**', 'modules/misc/news/**/*.nix']);
});

test("offers joint consent where the map's own bot works so", async () => {
  const files = { ...each('NAME/OWNERS', 'approvers: [one]'), OWNERS: 'approvers: [one]' };
  expect((await offered(files))[1]).toEqual(['jointConsent']);
});

test('offers nothing without a sign, or under a preset', async () => {
  const others = Array.from({ length: 20 }, (_, index) => [`tests/other-${index}.nix`, '{ }']);
  const files = { ...packages('one'), ...each('tests/NAME.nix'), ...Object.fromEntries(others) };
  expect((await offered(files))[1]).toEqual([]);
  expect((await offered(SUGGESTIVE, { preset: 'nixpkgs', app: 'upkeep' }))[1]).toEqual([]);
});

test('a misspelt placeholder is an error', () => {
  expect(() => parseConfig('layout: { companions: ["tests/{package}.nix"] }', CONFIG)).toThrow('expected {name}');
});
