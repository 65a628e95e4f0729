import { describe, expect, test } from 'vitest';
import { adding, BASE_LIST, CONFIG, configured, LIST, replacing, STRANGER, start } from './support.ts';

const title = 'maintainers: add stranger';
const PATCH = { 'pkgs/by-name/or/orphan/fix.patch': 'fix' };

describe('a new entry', () => {
  test.each([
    STRANGER,
    STRANGER.replace('"stranger"', '"StRaNgEr"'),
    `${STRANGER} email = "s@example.org"; matrix = "@s:example.org"; keys = [ ];`,
    `${STRANGER} email = null;`,
    `${STRANGER} keys = [ { fingerprint = "SHA256:${'a+/'.repeat(14)}Q"; } ];`,
  ])('is met with silence: %s', async (fields) => {
    const { github, findings, expectQuiet } = await start();
    github.open({ by: 'stranger', title, files: adding(fields) });
    expect(await findings()).toBe('');
    expect(github.pull(1)).toMatchObject({ reviews: [], comments: [], reviewers: [] });
    await expectQuiet();
  });

  test.each([
    ['github = "stranger"; githubId = 901;', /missing the required field `name`/],
    ['name = "S"; githubId = 901;', /missing the required field `github`/],
    ['name = "S"; github = "stranger";', /missing the required field `githubId`/],
    [STRANGER.replace('901', '"901"'), /a number without quotes/],
    [STRANGER.replace('901', '-1'), /no account's id/],
    [STRANGER.replace('"stranger"', '"@stranger"'), /the login alone/],
    [`${STRANGER} mail = "s@example.org";`, /unknown field `mail`/],
    [`${STRANGER} email = "901+stranger@users.noreply.github.com";`, /reaches nobody/],
    [`${STRANGER} keys = [ "AAAA" ];`, /malformed `keys`/],
    [`${STRANGER} keys = [ { fingerprint = "AAAA BBBB"; } ];`, /all 40 digits/],
    [STRANGER.replace('901', '101'), /Duplicate `githubId`: `101`.*`keeper`, `stranger`/],
    [STRANGER.replace('"stranger"', '"Keeper"'), /Duplicate `github`/],
    [STRANGER.replace('901', '201'), /201 belongs to `committer`.*`githubId = 901;`/],
    [STRANGER.replace('901', '777'), /the id 777 does not exist.*`githubId = 901;`/],
    [STRANGER.replace('"stranger"', '"strangr"'), /`github = "stranger";`/],
    ['name = "C"; github = "committer"; githubId = 201;', /does not match the author/],
    ['name = "S" github = "stranger";', /does not evaluate.*maintainer-list\.nix:\d+/],
  ])('is refused, once, and cleared when fixed: %s', async (fields, pattern) => {
    const { github, findings, expectQuiet } = await start();
    github.open({ by: 'stranger', title, files: adding(fields) });
    expect(await findings()).toMatch(pattern);
    expect(github.pull(1)).toMatchObject({ reviews: [expect.any(String)], reviewers: [] });
    await expectQuiet();
    github.push(1, { by: 'stranger', message: 'maintainers: correct stranger', files: adding(STRANGER) });
    expect(await findings()).toBe('');
  });

  test('cannot take a handle that is in use', async () => {
    const { github, findings } = await start();
    github.open({ by: 'stranger', title: 'maintainers: add keeper', files: adding(STRANGER, 'keeper') });
    expect(await findings()).toMatch(/already defined/);
  });

  test.each(['email', 'matrix'])('cannot share its %s', async (field) => {
    const list = BASE_LIST.replace('githubId = 101;', `githubId = 101; ${field} = "k@example.org";`);
    const { github, findings } = await start({ [LIST]: list });
    github.open({ by: 'stranger', title, files: adding(`${STRANGER} ${field} = "k@example.org";`, 'stranger', list) });
    expect(await findings()).toContain(`Duplicate \`${field}\``);
  });

  test('by someone else passes once its owner approves', async () => {
    const { github, findings } = await start();
    github.open({ by: 'author', title, files: adding(STRANGER) });
    github.review(1, { by: 'keeper', state: 'approve' });
    expect(await findings()).toMatch(/let `stranger` open the pull request/);
    github.review(1, { by: 'stranger', state: 'approve' });
    expect(await findings()).toBe('');
  });

  test.each([
    [
      [
        { message: title, files: adding(STRANGER) },
        { message: 'orphan: fix', files: PATCH },
      ],
      /^$/,
    ],
    [[{ message: 'orphan: fix', files: adding(STRANGER) }], /separate commit titled `maintainers: add stranger`/],
    [[{ message: 'maintainers: add keeper', files: adding(STRANGER) }], /needs its own commit/],
    [[{ message: title, files: { ...adding(STRANGER), ...PATCH } }], /changes .*fix\.patch/],
    [
      [
        { message: title, files: PATCH },
        { message: 'orphan: fix', files: adding(STRANGER) },
      ],
      /needs its own commit/,
    ],
  ])('comes in its own commit: %#', async (commits, pattern) => {
    const { github, findings } = await start();
    github.open({ by: 'stranger', title, files: {}, commits });
    expect(await findings()).toMatch(pattern);
  });

  test('may be backported by anyone once the default branch has it', async () => {
    const { github, findings } = await start();
    github.commit({ branch: 'master', files: adding(STRANGER) });
    github.open({ by: 'committer', title, base: 'release-26.05', picks: 'master', files: adding(STRANGER) });
    expect(await findings()).toBe('');
  });

  test('is not blamed for old faults, nor for what the base has gained since', async () => {
    const list = adding('github = "keeper";', 'broken')[LIST];
    const { github, findings } = await start({ [LIST]: list });
    github.open({ by: 'stranger', title, files: adding(STRANGER, 'stranger', list) });
    github.commit({ branch: 'master', files: adding('name = "C"; github = "committer"; githubId = 201;', 'c', list) });
    expect(await findings()).toBe('');
    expect(github.pull(1).reviewers).toEqual([]);
  });

  test('is not judged by a rule that is off', async () => {
    const { github, findings } = await start(
      configured({ entries: 'off', account: 'off', author: 'off', ownCommit: 'off' }),
    );
    github.open({ by: 'author', title: 'lib: tidy', files: adding('github = "nobody"; githubId = 901;') });
    expect(await findings()).toBe('');
  });
});

describe('a changed entry', () => {
  const update = 'maintainers: update';

  test.each([
    ['keeper', replacing('"Keeper"', '"The Keeper"'), /^$/],
    ['stranger', replacing('"Keeper"', '"The Keeper"'), /changed entry `keeper`.*does not match the author/],
    ['stranger', replacing('former-login', 'cokeeper'), /^$/],
    ['stranger', replacing('former-login', 'stranger'), /`github = "cokeeper";`/],
    ['cokeeper', replacing('"Co-keeper"', '"Co"'), /`github = "cokeeper";`.*"level":"note"/s],
    ['stranger', replacing(/ = \{/g, ' =\n {'), /^$/],
    ['stranger', replacing('  author =', '  writer ='), /^$/],
  ])('by %s: %#', async (by, files, pattern) => {
    const { github, findings } = await start();
    github.open({ by, title: update, files });
    expect(await findings()).toMatch(pattern);
    expect(github.pull(1).reviewers).toEqual([]);
  });

  test.each(['preset: nixpkgs', ''])(
    'with another githubId fails the checks, and tells the old account: %j',
    async (config) => {
      const { github, findings, expectQuiet } = await start({ [CONFIG]: config });
      github.open({
        by: 'stranger',
        title: update,
        files: replacing('"keeper"; githubId = 101', '"stranger"; githubId = 901'),
      });
      expect(await findings()).toMatch(/`githubId` of `keeper` is changed from 101 to 901.*merge rights/);
      expect(github.pull(1)).toMatchObject({ reviewers: ['keeper'], statuses: { 'upkeep/checks': 'failure' } });
      await expectQuiet();
      github.dismiss(1, { by: 'committer' });
      expect(await findings()).toBe('');
      github.push(1, {
        by: 'stranger',
        message: update,
        files: replacing('"keeper"; githubId = 101', '"committer"; githubId = 201'),
      });
      expect(await findings()).toMatch(/from 101 to 201/);
    },
  );

  test('that hides a borrowed one hands over its rights', async () => {
    const { github, findings } = await start(
      { [CONFIG]: 'layout: {borrow: {repository: upstream/lists}}', [LIST]: '{ }', 'maintainers/team-list.nix': '{ }' },
      { repositories: { 'upstream/lists': { branches: { main: { [LIST]: BASE_LIST } } } } },
    );
    github.open({ by: 'stranger', title: update, files: adding(STRANGER, 'keeper', '{ }') });
    expect(await findings()).toMatch(/from 101 to 901/);
  });
});

test('the lists are compared once for a head, and never when they are not touched', async () => {
  const { github, watch } = await start();
  const readsAtHead = async () => {
    const seen = await watch();
    return seen.filter((request) => JSON.stringify(request).split(`:${LIST}`).length > 1).length;
  };
  github.open({ by: 'stranger', title: 'orphan: fix', files: PATCH });
  const usual = await readsAtHead();
  github.push(1, { by: 'stranger', message: title, files: adding(STRANGER) });
  expect(await readsAtHead()).toBeGreaterThan(usual);
  expect(await readsAtHead()).toBe(usual);
});
