import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../action/support.ts';
import { at, FILES as NIX_FILES, recipe, repositoryWith, upkeep } from './support.ts';

const FILES = {
  '.github/upkeep.yml': 'layout: { format: bazel-registry }',
  'modules/zip/metadata.json': JSON.stringify({
    versions: ['1.0'],
    maintainers: [
      { github: 'Keeper', github_user_id: 11, email: 'keeper@example.org' },
      { github: 'quiet', github_user_id: 12, do_not_notify: true },
      { github: 'Bare' },
    ],
  }),
  'modules/mail/metadata.json': '{ "maintainers": [{ "email": "list@example.org" }] }',
};

test('the map has every login, and calls unresolved only what ids would not fix', async () => {
  const folder = folderWith(FILES);
  expect((await upkeep(folder, ['map', '--json'])).json().packages.zip).toMatchObject({
    maintainers: [11, 12],
    path: 'modules/zip',
    githubLogins: ['bare', 'keeper', 'quiet'],
  });
  expect((await upkeep(folder, ['map', '--unresolved'])).stdout).toMatch(
    /\nmail .*e-mail address alone pings nobody.*\n\n.*1 of 2/,
  );
});

test('who --paths-from gives whom each path would ping', async () => {
  const folder = folderWith(FILES);
  writeFileSync(join(folder, 'paths'), '\uFEFFmodules/zip/2.0/new file\r\n\r\n./README.md\r\n');
  expect((await upkeep(folder, ['who', '--paths-from', 'paths', '--json'])).json().files).toEqual({
    'modules/zip/2.0/new file': { maintainers: [11], githubLogins: ['bare', 'keeper'] },
    './README.md': { maintainers: [], githubLogins: [] },
  });
  for (const args of [[], ['zip', '--paths-from', 'paths'], ['--paths-from', 'absent']])
    expect(await upkeep(folder, ['who', ...args])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--paths-from'),
    });
});

test.each([
  [['@BARE'], { handle: 'bare' }],
  [['email', 'keeper@example.org'], { github: 'keeper', githubId: 11 }],
])('maintainer %j is found in the manifests', async (args, record) => {
  const found = await upkeep(folderWith(FILES), ['maintainer', ...args, '--packages', '--json']);
  expect(found.json()).toMatchObject({ ...record, packages: ['zip'] });
});

test('pings leaves out whoever opted out', async () => {
  const { folder, commit } = repositoryWith(FILES);
  commit({ 'modules/zip/1.1/source.json': '{}' });
  expect((await upkeep(folder, ['pings', 'HEAD~', 'HEAD', '--json'])).json()).toEqual({
    bare: ['zip'],
    keeper: ['zip'],
  });
});

test('doctor names a malformed manifest', async () => {
  const { code, stdout } = await upkeep(folderWith({ ...FILES, 'modules/mail/metadata.json': '{\n,' }), ['doctor']);
  expect([code, stdout]).toEqual([1, expect.stringContaining('modules/mail/metadata.json:2: this is not valid JSON')]);
});

test('reviews.optOut counts by login, by id and for a team', async () => {
  const folder = folderWith({
    ...NIX_FILES,
    '.github/upkeep.yml': 'reviews: { optOut: ["@KEEPER", 12, example/Fruit] }',
    'maintainers/team-list.nix': '{ lib }: { fruit.github = "fruit"; }',
    'maintainers/github-teams.json': '{ "fruit": { "id": 1, "maintainers": {}, "members": { "twin": 13 } } }',
    [at('cherry')]: recipe('cherry', '[ ]', { extra: 'meta.teams = [ lib.teams.fruit ];' }),
    [at('damson')]: recipe('damson', '[ twin ]', { extra: 'meta.teams = [ lib.teams.fruit ];' }),
    paths: ['berry', 'cherry', 'damson'].map(at).join('\n'),
  });
  expect((await upkeep(folder, ['map', '--json'])).json().packages.cherry.maintainers).toEqual([13]);
  expect(Object.values((await upkeep(folder, ['who', '--paths-from', 'paths', '--json'])).json().files)).toEqual([
    { maintainers: [], githubLogins: [] },
    { maintainers: [], githubLogins: [] },
    { maintainers: [13], githubLogins: ['twin'] },
  ]);
});
