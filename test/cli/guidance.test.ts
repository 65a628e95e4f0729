import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../action/support.ts';
import { at, FILES, LIST, recipe, repositoryWith, upkeep } from './maps/support.ts';

const CONFIG = '.github/upkeep.yml';
const BORROWING = 'layout: { packages: [pkgs/*], borrow: { repository: example/lists } }';
const MODULE = '{ lib, ... }: { meta.maintainers = [ lib.maintainers.keeper ]; }';

async function namesIn(folder: string, ...args: string[]) {
  return Object.keys((await upkeep(folder, [...args, '--json'])).json().packages);
}

describe('without --repo', () => {
  const APPLE = 'pkgs/by-name/ap/apple';

  test('a subfolder of a checkout stands for the checkout', async () => {
    const inside = join(repositoryWith(FILES).folder, APPLE);
    expect(await namesIn(inside, 'map')).toEqual(['apple', 'berry', 'cherry', 'damson']);
    expect(await namesIn(inside, 'update', '--list', '--path', '.')).toEqual(['apple']);
    expect((await upkeep(inside, ['check', '--json'])).json().base).toBe('main');
    expect((await upkeep(inside, ['pings', 'main', 'main'])).code).toBe(0);
    for (const [typed, name] of [
      ['package.nix', 'apple'],
      ['../../be/berry', 'berry'],
      [at('cherry'), 'cherry'],
    ])
      expect((await upkeep(inside, ['who', typed, '--json'])).json().packages).toMatchObject([{ name }]);
  });

  test('a named folder, a plain one, and one with its own packages or configuration stay the root', async () => {
    const { folder } = repositoryWith({
      ...FILES,
      [`shaped/${at('inner')}`]: recipe('inner', '[ ]'),
      [`configured/${CONFIG}`]: 'layout: { packages: [apps/*] }',
      'configured/apps/own/package.nix': recipe('own', '[ ]'),
    });
    expect(await namesIn(join(folder, APPLE), 'map', '--repo', '.')).toEqual([]);
    expect(await namesIn(join(folderWith(FILES), APPLE), 'map')).toEqual([]);
    expect(await namesIn(join(folder, 'shaped'), 'map')).toEqual(['inner']);
    expect(await namesIn(join(folder, 'configured'), 'map')).toEqual(['own']);
  });
});

test('a misnamed configuration gets a warning, unless it is named or the real one is there', async () => {
  const misnamed = { ...FILES, '.github/upkeep.yaml': '' };
  const folder = folderWith(misnamed);
  for (const args of [['map'], ['update', '--list']])
    expect((await upkeep(folder, args)).stderr).toContain(`.github/upkeep.yaml is not read. Rename it to ${CONFIG}`);
  expect((await upkeep(folder, ['map', '--config', '.github/upkeep.yaml'])).stderr).toBe('');
  expect((await upkeep(folderWith({ ...misnamed, [CONFIG]: '' }), ['map'])).stderr).toBe('');
});

describe('who, among modules', () => {
  function who(subject: string) {
    const modules = ['programs/apple', 'programs/bat', 'programs/mail', 'services/mail'];
    const folder = folderWith({
      [CONFIG]: 'layout: { packages: [modules/**], borrow: { repository: example/lists } }',
      ...Object.fromEntries(modules.map((name) => [`modules/${name}.nix`, MODULE])),
    });
    return upkeep(folder, ['who', subject, '--borrowed', folderWith(FILES)]);
  }

  test("prefers the repository's own to a borrowed package", async () => {
    expect((await who('apple')).stdout).toMatch(/^Package +programs\/apple$/m);
    expect((await who('berry')).stdout).toContain('in the repository of layout.borrow');
  });

  test.each([
    ['programs.apple', 'Did you mean programs/apple?'],
    ['batt', 'Did you mean programs/bat?'],
    ['mail', 'Did you mean programs/mail or services/mail?'],
    ['unheard-of', 'give the path of its file'],
  ])('%s finds nothing, and gets a hint', async (subject, hint) => {
    expect(await who(subject)).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(hint) });
  });
});

describe('a borrowed list', () => {
  const files = {
    [CONFIG]: BORROWING,
    'pkgs/own/package.nix': '{ theirBuilder }: theirBuilder { }',
    'pkgs/other/package.nix': '{ lib }: lib.theirFunction { }',
  };

  test('that is missing is named as the cause', async () => {
    const folder = folderWith(files);
    const listed = await upkeep(folder, ['update', '--list']);
    expect(listed.stdout).toContain('own ?: skipped: it cannot be read without a checkout of example/lists');
    const selected = await upkeep(folder, ['update', '--list', '--maintainer', 'keeper']);
    expect(selected.stderr).toMatch(/lists of example\/lists were not read.*--borrowed/);
    const { stdout } = await upkeep(folder, ['map']);
    expect(stdout).toContain("the borrowed repository's lib/default.nix was not read");
    expect(stdout).not.toContain('/borrowed');
  });

  test.each([['map'], ['who', 'own'], ['update', '--list'], ['check']])(
    'in a wrong folder stops %s',
    async (...args) => {
      const wrong = folderWith({});
      expect(await upkeep(folderWith(files), [...args, '--borrowed', wrong])).toMatchObject({
        code: 2,
        stdout: '',
        stderr: `error: --borrowed ${wrong}: it has no ${LIST}. Name a checkout of example/lists.\n`,
      });
    },
  );
});

test('a long list counts skipped packages by reason, unless they are named or it is JSON', async () => {
  const names = Array.from({ length: 60 }, (_, index) => `pkg${index}`);
  const folder = folderWith(Object.fromEntries(names.map((name) => [at(name), recipe(name, '[ ]')])));
  expect((await upkeep(folder, ['update', '--list'])).stdout.split('\n')).toEqual([
    expect.stringMatching(/^60 skipped: it has no source.*\(pkg0, pkg1, pkg10, …\)$/),
    expect.stringContaining('--json'),
    '0 of 60 can be updated.',
    '',
  ]);
  expect((await upkeep(folder, ['update', '--list', ...names])).stdout.match(/: skipped: /g)).toHaveLength(60);
  expect(await namesIn(folder, 'update', '--list')).toHaveLength(60);
});

test('an owners file as the map has no versions, ids or updates, and says why', async () => {
  const folder = folderWith({
    [CONFIG]: 'layout: { packages: [services/*], ownersFile: OWNERS }',
    OWNERS: '* @keeper',
    'services/mail/VERSION': '1',
  });
  expect((await upkeep(folder, ['map'])).stdout).toMatch(/^PACKAGE +MAINTAINERS\n.*The bot asks GitHub/s);
  expect((await upkeep(folder, ['update', '--list'])).stdout).toContain('only Nix packages are updated');
  expect((await upkeep(folder, ['maintainer', 'github', 'keeper', '--packages'])).stdout).toContain('mail');
  expect((await upkeep(folder, ['maintainer', 'stranger'])).stderr).toBe('No maintainer has the handle "stranger".\n');
});

test('a report without GitHub names the option', async () => {
  expect((await upkeep(folderWith(FILES), ['report'])).stdout).toContain('--repository');
});
