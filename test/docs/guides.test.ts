import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith, readProjectFile } from '../action/support.ts';
import { HOSTED, upkeep } from '../features/setup/support.ts';
import { nodesOf, PAGES } from './pages.ts';

test('the guides stay under 12,000 words together', () => {
  const guides = PAGES.filter((page) => page.startsWith('docs/guides/'));
  expect(guides).not.toEqual([]);
  expect(guides.flatMap((page) => readProjectFile(page).trim().split(/\s+/)).length).toBeLessThan(12_000);
});

const PACKAGE = '{ lib, stdenv }: stdenv.mkDerivation { meta.maintainers = [ lib.maintainers.keeper ]; }';
const CHART = 'name: chart\nversion: 1.0.0\nmaintainers:\n  - url: https://github.com/keeper\n';

function blockOn(wanted: string, language: string) {
  return nodesOf('code').find(({ page, node }) => page === `docs/guides/${wanted}.md` && node.lang === language).node
    .value;
}

test.each([
  ['overlay', { 'pkgs/apple/default.nix': PACKAGE, 'pkgs/berry/package.nix': PACKAGE }],
  ['manifests', { 'charts/mail/Chart.yaml': CHART, 'charts/search/Chart.yaml': CHART }],
  ['owners', { '.github/CODEOWNERS': blockOn('owners', 'text'), 'services/mail/a': '', 'services/search/a': '' }],
])('init writes the layout that the recipe %s shows', async (recipe, files) => {
  const { stdout } = await upkeep(folderWith(files), ['init', ...HOSTED, '--dry-run', '--json']);
  const written = parse(JSON.parse(stdout).files['.github/upkeep.yml']);
  expect(written.layout).toEqual(parse(blockOn(recipe, 'yaml')).layout);
});
