import { describe, expect, test } from 'vitest';
import { checkConfiguration } from '../../../src/features/setup/doctor/configuration.ts';
import { describeFindings, notesOn } from '../../../src/features/setup/init/advice.ts';
import { planSetup } from '../../../src/features/setup/init/plan.ts';
import { Ownership } from '../../../src/map/ownership.ts';
import { folderWith } from '../../action/support.ts';
import { folderOf, LISTS } from '../../map/trees.ts';
import { CONFIG, upkeep } from './support.ts';

const RECIPE = '{ lib, stdenv }: stdenv.mkDerivation { pname = "a"; meta.maintainers = [ lib.maintainers.first ]; }';
const BARE = '{ stdenv }: stdenv.mkDerivation { pname = "a"; }';
const MODULE = '{ meta.maintainers = [ "keeper" ]; options = { }; }';
const LOADER = '{ loadAll }: loadAll ./.';

function each(paths: string, text: string) {
  return Object.fromEntries(paths.split(' ').map((path) => [path, text]));
}

function folders(names: string, text: string) {
  return each(names.replace(/\S+/g, '$&/default.nix'), text);
}

async function guess(files: Record<string, string>) {
  const tree = folderOf(files);
  const wishes = { action: 'example/upkeep@v1', borrow: 'NixOS/nixpkgs', updates: true, backports: true };
  const plan = await planSetup(tree, { branches: [] }, wishes);
  const found = await new Ownership(tree, plan.outcome.config.layout).everyPackage();
  const said = [...describeFindings(plan), ...notesOn(plan)].join('\n');
  return { plan, said, paths: found.map(({ folder }) => folder).sort() };
}

describe('init', () => {
  test('says why an OWNERS file at the top gives no package', async () => {
    const { said } = await guess({ OWNERS: 'approvers: [keeper]', 'pkg/a.go': '' });
    expect(said).toMatch(/^Found no packages in the format prow.*No folder below the top has an OWNERS file/s);
  });

  test('names the workflow that already asks the owners of components', async () => {
    const { said } = await guess({
      '.github/component_owners.yml': 'components: { zip: [keeper] }',
      '.github/workflows/ask.yml':
        'on: pull_request_target\njobs: { a: { steps: [uses: example/component-owners@v1] } }',
      'zip/a.go': '',
    });
    expect(said).toMatch(/CI workflows: none found.*Reviews are already requested by ask.yml/s);
  });

  test('offers to take the names in charts for logins', async () => {
    const { said } = await guess({ 'charts/a/Chart.yaml': 'name: a\nmaintainers: [name: keeper]' });
    expect(said).toContain('set layout.manifest: { nameIsLogin: true }');
  });

  test.each([
    [
      'folders, although some hold further recipes and some name nobody',
      {
        ...folders('pkgs/a pkgs/b', RECIPE),
        ...each('pkgs/a/bin.nix pkgs/b/gui.nix', RECIPE),
        ...folders('pkgs pkgs/c', BARE),
      },
      ['pkgs/*'],
      'pkgs/a pkgs/b pkgs/c',
    ],
    [
      'groups, whose loaders are no packages',
      { ...folders('pkgs/py', LOADER), ...folders('pkgs/py/a pkgs/py/b pkgs/pyx pkgs/web/c', RECIPE) },
      ['pkgs/!(py)', 'pkgs/{py,web}/*'],
      'pkgs/py/a pkgs/py/b pkgs/pyx pkgs/web/c',
    ],
    [
      'a package with parts in folders of their own',
      folders('pkgs/a pkgs/a/one pkgs/a/two', RECIPE),
      ['pkgs/*'],
      'pkgs/a',
    ],
    [
      'single files beside folders',
      { ...folders('pkgs', LOADER), ...folders('pkgs/a', RECIPE), ...each('pkgs/b.nix pkgs/default-c.nix', RECIPE) },
      ['pkgs/*', 'pkgs/*.nix'],
      'pkgs/a pkgs/b.nix pkgs/default-c.nix',
    ],
    ['folders at the root', { ...folders('a b c', RECIPE), ...folders('lib tests', LOADER) }, ['*'], 'a b c'],
    [
      'a file of one name in each folder, in shards',
      { ...each('all/a/ab/module.nix all/b/bc/module.nix', MODULE), 'all/a/ab/check.nix': '{ }' },
      ['all/*/*/module.nix'],
      'all/a/ab all/b/bc',
    ],
    ['packages further down', folders('nix/pkgs/a nix/pkgs/b', RECIPE), ['nix/pkgs/*'], 'nix/pkgs/a nix/pkgs/b'],
    [
      'two folders of the same kind',
      folders('one/a one/b one/c one/d one/e one/f two/g two/h two/i two/j two/k', MODULE),
      ['one/*', 'two/*'],
      'one/a one/b one/c one/d one/e one/f two/g two/h two/i two/j two/k',
    ],
    [
      'every group of modules, and those at the top that have maintainers',
      {
        ...each('modules/a/x.nix modules/top.nix', MODULE),
        ...each('modules/b/y.nix modules/all.nix', '{ imports = [ ]; }'),
      },
      ['modules/{a,b}/**', 'modules/@(top).nix'],
      'modules/a/x.nix modules/b/y.nix modules/top.nix',
    ],
  ])('takes %s', async (_, files, patterns, paths) => {
    const found = await guess(files);
    expect(found.plan.choices.layout.packages).toEqual(patterns);
    expect(found.paths.join(' ')).toBe(paths);
  });

  test('splits a list of names that is too long for one pattern', async () => {
    const paths = Array.from({ length: 40 }, (_, index) => `modules/group-${index}/part-${index}.nix`);
    expect((await guess(each(paths.join(' '), MODULE))).paths).toEqual(paths.sort());
  });

  test('finds the list under the name that modules use for it, and their meta under config', async () => {
    const module =
      '{ ownlib, ... }: {\n  config = {\n    a = 1;\n    meta.maintainers = [ ownlib.maintainers.first ];\n  };\n}';
    const { plan } = await guess({ ...LISTS, ...each('programs/a.nix', module) });
    expect([plan.choices.layout.listNames, plan.namesNobody]).toEqual([['ownlib.maintainers'], false]);
  });

  test.each([
    ['crew', '[ crew.first ]', ['crew']],
    ['crew', 'with crew; [ first ]', ['crew']],
    ['crew', 'with lib.maintainers; [ crew.first ]', ['crew']],
    ['self', '[ self.people.first ]', ['self.people']],
    ['maintainers', '[ maintainers.first ]', ['maintainers']],
    ['other', 'other.meta.maintainers ++ [ lib.maintainers.first ]', undefined],
    ['other', 'with lib; [ maintainers.first ]', undefined],
  ])('sees by the handles whether the argument %s is the list in %s', async (argument, people, listNames) => {
    const recipe = RECIPE.replace('lib,', `lib, ${argument},`).replace('[ lib.maintainers.first ]', people);
    const { plan } = await guess({ ...LISTS, ...folders('pkgs/a pkgs/b', recipe) });
    expect(plan.choices.layout.listNames).toEqual(listNames);
    if (listNames) expect(plan.namesNobody).toBe(false);
  });

  test('borrows no list for modules that write logins as text', async () => {
    expect((await guess(each('programs/a.nix', MODULE))).plan.choices.layout).toEqual({ packages: ['programs/*.nix'] });
    const either = each('programs/a.nix', '{ lib, ... }: { meta.maintainers = [ lib.maintainers.a or "a" ]; }');
    expect((await guess(either)).plan.choices.layout.borrow).toBeDefined();
  });

  test('says what its guess covers, and what it left out', async () => {
    const { said } = await guess({
      ...folders('pkgs/a pkgs/b pkgs/c pkgs/d pkgs/e', RECIPE),
      ...each('pkgs/loose/one.nix', RECIPE),
      ...each('pkgs/a/fix.patch README.md tests/a.nix tests/b.nix', ''),
    });
    expect(said).toContain('Covers: 6 of 10 files (60%), and 5 of the 6 that name maintainers');
    expect(said).toMatch(/Left out: 2 in tests, 1 at the top.* 1 in pkgs\/loose; of those .*, 1 in pkgs\/loose\n/);
  });

  test('makes no guess from a fraction of the tree, and offers the owners file', async () => {
    const boards = Array.from({ length: 20 }, (_, index) => `maker${index}/board`).join(' ');
    const { plan, said } = await guess({
      ...folders(`${boards} small/board`, '{ imports = [ ]; }'),
      ...each('small/board/bsp/boot.nix small/board/bsp/linux.nix', RECIPE),
      CODEOWNERS: 'maker1/board @keeper',
    });
    expect([plan.packages, plan.choices.layout, plan.choices.releases]).toEqual([0, {}, []]);
    expect(said).toContain('does not know');
    expect(said).toContain('layout: { packages: [ maker1/* ], ownersFile: CODEOWNERS }');
    expect(said).toContain('only 13% of the Nix files');
  });

  test('goes by a layout that was filled in where it has no guess', async () => {
    const layout = 'layout: { packages: [odd/*], ownersFile: OWNED }';
    expect((await guess({ [CONFIG]: layout, OWNED: '* @keeper', 'odd/a/file': '' })).plan.packages).toBe(1);
  });
});

test('who says what a folder lacks, and does not suggest the name that it was given', async () => {
  const folder = folderWith({ [CONFIG]: 'layout: { packages: [modules/*] }', 'modules/mako/meta.nix': '{ }' });
  const { code, stderr } = await upkeep(folder, ['who', 'mako']);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/\. The folder modules\/mako has no package.nix or default.nix/),
  ]);
});

describe('doctor', () => {
  const BORROWS = 'packages: [pkgs/*], borrow: { repository: big/packages }';
  const IDLESS = RECIPE.replace('lib.maintainers.first', '{ name = "No id"; github = "none"; }');
  const STRANGER = RECIPE.replace('first', 'stranger');

  test.each([
    ['nobody is named', BORROWS, folders('pkgs/a', BARE), false, /^fault No package has a maintainer/],
    ['nobody has an id', BORROWS, folders('pkgs/a', IDLESS), false, /^fault .*In a, there is no githubId for none/],
    ['the list is not at hand', BORROWS, folders('pkgs/a', RECIPE), false, /^unchecked .*--borrowed/],
    ['the list has them', BORROWS, folders('pkgs/a', RECIPE), true, /^$/],
    ['the list lacks them', BORROWS, folders('pkgs/a', STRANGER), true, /^fault .*stranger/],
    ['logins are text, with no list', 'packages: [a/*.nix]', each('a/b.nix', MODULE), false, /^$/],
    [
      'the owners own no package',
      'packages: [a/*], ownersFile: O',
      { O: '/b/ @keeper', 'a/b/c': '' },
      false,
      /^fault No package has/,
    ],
    [
      'a pattern names manifests',
      'packages: [a/*/metadata.json]',
      each('a/b/metadata.json', '{}'),
      false,
      /matches files.*\[a\/\*\], with layout.format: bazel-registry/,
    ],
    [
      'the folders hold no recipe',
      'packages: [a/*]',
      each('a/b/meta.nix a/c/meta.nix', '{ }'),
      false,
      /2 folders, and none has a package.nix or default.nix/,
    ],
    [
      'the packages are elsewhere',
      'packages: [a/*]',
      folders('pkgs/a', RECIPE),
      false,
      /may fit: layout: { packages: \[ pkgs\/\* \]/,
    ],
    ['only the top has an OWNERS file', 'format: prow', { OWNERS: 'approvers: [a]' }, false, /No folder below the top/],
    ['nothing is like a package', 'packages: [a/*]', {}, false, /No package matches a\/\*\. Set layout.packages to/],
  ])('where %s', async (_, layout, files, hasList, expected) => {
    const tree = folderOf({ ...files, [CONFIG]: `layout: { ${layout} }` });
    const { findings } = await checkConfiguration(tree, CONFIG, () => (hasList ? folderOf(LISTS) : undefined));
    const told = findings.filter(({ status }) => status !== 'ok').map((one) => `${one.status} ${one.text} ${one.mend}`);
    expect(told.join('\n')).toMatch(expected);
  });
});
