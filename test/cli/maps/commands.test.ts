import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../action/support.ts';
import { at, FILES, LIST, recipe, repositoryWith, upkeep } from './support.ts';

describe('map', () => {
  test("nixpkgs' shape leaves out packages with nobody certain", async () => {
    const result = await upkeep(folderWith(FILES), ['map', '--format', 'nixpkgs']);
    expect(result.json()).toEqual({ apple: [11], berry: [11, 12] });
    expect(result.stderr).toBe('');
  });

  test('an unresolved package is not called orphaned', async () => {
    const folder = folderWith(FILES);
    expect(Object.keys((await upkeep(folder, ['map', '--orphaned', '--json'])).json().packages)).toEqual(['cherry']);
    expect((await upkeep(folder, ['map', '--unresolved'])).stdout).toMatch(
      /^PACKAGE.*\ndamson .*incomplete: .*\n\n.*1 of 4/,
    );
  });

  test('a skipped line of the owners file is said, also where it names a part of a package', async () => {
    const folder = folderWith({
      '.github/upkeep.yml': 'layout: { packages: [pkgs/*], ownersFile: CODEOWNERS }',
      CODEOWNERS: '* @wide\n/pkgs/hello/src/ @keeper, @other\n',
      'pkgs/hello/src/main.c': '',
    });
    const said = /^CODEOWNERS:2 was skipped: "@keeper," is no owner/;
    expect((await upkeep(folder, ['map', '--json'])).stderr).toMatch(said);
    expect((await upkeep(folder, ['who', 'pkgs/hello/src/main.c'])).stderr).toMatch(said);
  });

  test('a borrowed list comes from a folder; without one the answer is incomplete and says why', async () => {
    const folder = folderWith({
      '.github/upkeep.yml': 'layout: { borrow: { repository: example/lists } }',
      [at('apple')]: FILES[at('apple')],
    });
    const lent = await upkeep(folder, ['map', '--json', '--borrowed', folderWith({ [LIST]: FILES[LIST] })]);
    expect(lent.json().packages.apple).toMatchObject({ maintainers: [11], complete: true });
    const bare = await upkeep(folder, ['map', '--json']);
    expect(bare.json().packages.apple).toMatchObject({ maintainers: [], complete: false });
    expect(bare.stderr).toMatch(/example\/lists.*--borrowed/);
    expect(await upkeep(folder, ['map', '--borrowed', 'absent'])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe('maintainer', () => {
  test.each([
    [['keeper']],
    [['handle', 'keeper']],
    [['email', 'keeper@example.org']],
    [['name', 'The Keeper']],
    [['github', 'Keeper']],
    [['githubId', '11']],
    [['matrix', '@keeper:example.org']],
  ])('%j gives the record and its handle', async (args) => {
    expect((await upkeep(folderWith(FILES), ['maintainer', '--json', ...args])).json()).toEqual({
      handle: 'keeper',
      name: 'The Keeper',
      email: 'keeper@example.org',
      github: 'Keeper',
      githubId: 11,
      matrix: '@keeper:example.org',
      keys: [{ fingerprint: 'AAAA' }],
    });
  });

  test.each([
    [['keep'], 1, /No maintainer has the handle "keep"/],
    [['github', 'keeper'], 1, /Did you mean/],
    [['githubId', '011'], 1, /No maintainer/],
    [['email', 'undefined'], 1, /No maintainer/],
    [['constructor'], 1, /No maintainer/],
    [['The', 'Keeper'], 2, /selector must be/],
  ])('%j finds nobody', async (args, code, message) => {
    const result = await upkeep(folderWith(FILES), ['maintainer', '--json', ...args]);
    expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringMatching(message) });
  });

  test('a shared name gives one object and a warning, or all with their packages', async () => {
    const args = ['maintainer', '--json', 'name', 'Shared Name'];
    const folder = folderWith(FILES);
    const one = await upkeep(folder, args);
    expect([one.json().handle, one.stderr]).toEqual(['helper', expect.stringContaining('helper, twin')]);
    const all = (await upkeep(folder, [...args, '--all', '--packages'])).json();
    expect(all.map(({ packages }) => packages)).toEqual([['berry'], []]);
  });
});

describe('who', () => {
  test('a name, a folder and a file give the same answer, with both lines', async () => {
    const folder = folderWith(FILES);
    for (const subject of ['apple', './pkgs/by-name/ap/apple/', join(folder, at('apple'))]) {
      expect((await upkeep(folder, ['who', subject, '--json'])).json()).toMatchObject({
        packages: [{ name: 'apple', maintainers: [{ id: 11 }], origin: { file: at('apple'), line: 5 } }],
        owners: ['committer', 'example/fruit'],
        ownersOrigin: { file: 'ci/OWNERS', line: 2 },
      });
    }
  });

  test('an attribute outside the layout is found through its file', async () => {
    const folder = folderWith({
      ...FILES,
      'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { fig = pkgs.callPackage ../fig.nix { }; }',
      'pkgs/fig.nix': recipe('fig', '[ twin ]'),
    });
    expect((await upkeep(folder, ['who', 'fig'])).stdout).toMatch(/twin\nDeclared at +pkgs\/fig.nix:5/);
  });

  test('what is not there is told from what nobody maintains', async () => {
    const folder = folderWith(FILES);
    expect(await upkeep(folder, ['who', 'cherry'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('(nobody)'),
    });
    expect(await upkeep(folder, ['who', 'aple'])).toMatchObject({ code: 1, stdout: '' });
    expect(await upkeep(folder, ['who', '../apple'])).toMatchObject({ code: 2, stdout: '' });
  });
});

describe('pings', () => {
  test('maintainers come from the first revision, whatever the checkout holds', async () => {
    const { folder, commit, write, first, git } = repositoryWith(FILES);
    commit({
      [at('apple')]: recipe('apple', '[ twin ]'),
      [at('berry')]: null,
      [at('elder')]: FILES[at('berry')],
    });
    write({ [LIST]: 'broken {' });
    const expected = { helper: ['berry'], Keeper: ['apple', 'berry'] };
    expect((await upkeep(folder, ['pings', first, 'main', '--json'])).json()).toEqual(expected);
    git('clone', '-q', '--bare', '.', 'bare.git');
    expect((await upkeep(folder, ['pings', 'HEAD~', 'HEAD', '--json', '--repo', 'bare.git'])).json()).toEqual(expected);
  });

  test.each([
    [['HEAD', 'absent'], /no commit "absent"/],
    [['--', '--all', 'HEAD'], /no commit "--all"/],
    [['^HEAD', 'HEAD'], /no commit/],
    [['HEAD', 'HEAD', '--repo', 'pkgs'], /not the top folder/],
  ])('%j is bad usage', async (args, message) => {
    const result = await upkeep(repositoryWith(FILES).folder, ['pings', ...args]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});
