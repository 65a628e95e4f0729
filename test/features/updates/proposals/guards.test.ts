import { describe, expect, test } from 'vitest';
import { badGateway } from '../../../../src/simulator/github/index.ts';
import { BUMP, COMMITTING, fileOf, HOUR, OLD_HASH, recipe, scripted, start, WITH_SCRIPTS } from './support.ts';

const HELLO = fileOf('hello');
const BRANCH = 'upkeep/update/hello';

test('a release becomes a pull request that pings its maintainer in the same run', async () => {
  const { github, settle } = await start(['hello'], { token: 'workflow' });
  expect(await settle()).toMatchObject({ opened: [1] });
  const pull = github.pull(1);
  expect(pull).toMatchObject({ title: 'hello: 1.0 -> 1.1', branch: BRANCH, base: 'main', reviewers: ['keeper'] });
  for (const said of ['releases/tag/v1.1', 'compare/v1.0...v1.1', 'was not built', 'approves it, or comments `/merge`'])
    expect(pull.body).toContain(said);
  const text = github.file(`${BRANCH}:${HELLO}`);
  expect(text).not.toContain(OLD_HASH);
  expect(text.replace(/sha256-[^"]+/, OLD_HASH)).toBe(recipe('hello', '1.1'));
});

test.each([
  [{ command: '@some-bot', merge: { approvedUpdates: 'off' } }, 'of `hello` comments `@some-bot merge`'],
  [{ merge: { trustOwnUpdates: false } }, 'A committer approves it, and a maintainer'],
  [{ merge: { enabled: false } }, 'A committer merges it'],
])('how to merge follows %j', async (config, said) => {
  const { github, sweep } = await start(['hello'], { config });
  await sweep();
  expect(github.pull(1).body).toContain(said);
});

test('a dry run tells what it would do and writes nothing', async () => {
  const { sweep } = await start();
  const { changes, writes, opened, errors } = await sweep({ dryRun: true });
  expect({ writes, opened, errors }).toEqual({ writes: 0, opened: [], errors: [] });
  expect(changes.map(({ change }) => change)).toContain('open "hello: 1.0 -> 1.1" against main');
});

describe("someone else's open pull request", () => {
  test.each([
    ['the same version under any title', 'tidy up', { [HELLO]: recipe('hello', '1.1') }, 0],
    ['a later version', 'hello: bump', { [HELLO]: recipe('hello', '1.2') }, 0],
    ['an unreadable file, by its title', 'hello: 1.0 -> 1.1', { [HELLO]: '{ broken' }, 0],
    ['an earlier version', 'hello: 1.0 -> 1.0.1', { [HELLO]: recipe('hello', '1.0.1') }, 1],
    ['only the title', 'hello: 1.0 -> 1.1', { [HELLO]: recipe('hello', '1.0', '# note') }, 1],
    ['another file', 'hello: 1.0 -> 1.1', { [fileOf('hello2')]: recipe('hello', '1.1') }, 1],
  ])('with %s', async (_, title, files, opened) => {
    const { github, settle } = await start();
    github.open({ by: 'stranger', title, files });
    const report = await settle();
    expect(report.opened).toHaveLength(opened);
    expect(report.byName.hello).toMatchObject({ status: 'open', pull: 1 + opened });
  });

  test('counts only while it is open, even from a fork with our branch name', async () => {
    const { github, settle } = await start();
    github.open({
      by: 'stranger',
      title: 'hello: 1.0 -> 1.1',
      head: BRANCH,
      files: { [HELLO]: recipe('hello', '1.1') },
    });
    expect((await settle()).opened).toEqual([]);
    github.closeItem(1, { by: 'stranger' });
    expect((await settle()).opened).toHaveLength(1);
  });

  test('is found among hundreds, which are listed only for an update that is ready and has no known rival', async () => {
    const files = {
      [HELLO]: recipe('hello', '1.1'),
      [fileOf('rusty')]: recipe('rusty', '1.0', `cargoHash = "${OLD_HASH}";`),
    };
    const { github, sweep, release } = await start(['hello', 'rusty'], { files });
    function openMany(from: number) {
      github.advance(HOUR);
      for (let n = from; n < from + 110; n++) github.open({ by: 'committer', files: { [`other/${n}`]: 'x' } });
      github.advance(HOUR);
    }
    openMany(0);
    const rival = github.open({ by: 'committer', files: { [HELLO]: recipe('hello', '1.2') } });
    openMany(110);
    async function pagesOf(expected: object) {
      let pages = 0;
      github.intercept(({ query }, serve) => {
        if (query?.includes('states: OPEN, orderBy: { field: CREATED_AT') && query.includes('files(')) pages++;
        return serve();
      });
      expect(await sweep()).toMatchObject({ errors: [], ...expected });
      return pages;
    }
    expect(await pagesOf({ byName: { rusty: { status: 'skipped', to: '1.1' } } })).toBe(0);
    release('hello', '1.2');
    const found = { opened: [], byName: { hello: { pull: rival } } };
    expect(await pagesOf(found)).toBe(3);
    expect(await pagesOf(found)).toBe(0);
    github.closeItem(rival, { by: 'committer' });
    expect(await pagesOf({ opened: [expect.any(Number)] })).toBe(3);
  }, 120_000);

  test('is seen though it is opened while the sweep runs', async () => {
    const { github, sweep, titles } = await start(['alpha', 'hello'], { config: { proposals: { dashboard: false } } });
    github.intercept(({ path, isWrite }, serve) => {
      const reply = serve();
      if (!isWrite || !path.endsWith('/pulls') || titles().length > 1) return reply;
      const other = titles()[0].startsWith('alpha') ? 'hello' : 'alpha';
      github.open({ by: 'stranger', title: 'mine', files: { [fileOf(other)]: recipe(other, '1.1') } });
      return reply;
    });
    expect((await sweep()).opened).toHaveLength(1);
    expect(titles()).toHaveLength(2);
  });

  test('that cannot be ruled out holds the update back', async () => {
    const { github, sweep } = await start();
    github.intercept(({ query }, serve) => (query?.includes('states: OPEN') ? badGateway() : serve()));
    expect(await sweep()).toMatchObject({
      opened: [],
      errors: [expect.stringContaining('list the open pull requests')],
    });
  });
});

test.each([false, true])('closing declines that version and no other (branch deleted: %s)', async (deletes) => {
  const { github, settle, release, titles } = await start();
  await settle();
  github.closeItem(1, { by: 'keeper' });
  if (deletes) github.deleteHead(1, { by: 'committer' });
  expect(await settle()).toMatchObject({ opened: [], byName: { hello: { status: 'declined', pull: 1 } } });
  release('hello', '1.2');
  await settle();
  expect(titles()).toEqual(['hello: 1.0 -> 1.2']);
});

describe('a newer release', () => {
  test('refreshes our pull request, whatever the caps', async () => {
    const { github, settle, release, titles } = await start(['hello'], { config: { proposals: { maxOpen: 1 } } });
    await settle();
    release('hello', '1.2');
    expect(await settle()).toMatchObject({ opened: [], refreshed: [1] });
    expect(titles()).toEqual(['hello: 1.0 -> 1.2']);
    expect(github.file(`${BRANCH}:${HELLO}`)).toContain('"1.2"');
  });

  test.each([false, true])("leaves someone else's commit alone (forced: %s)", async (force) => {
    const { github, settle, release } = await start();
    await settle();
    const head = github.push(1, { by: 'committer', force, files: { [fileOf('hello', 'fix.patch')]: 'fix' } });
    release('hello', '1.2');
    expect((await settle()).byName.hello.reason).toContain('someone else has committed');
    github.closeItem(1, { by: 'committer' });
    expect((await settle()).byName.hello.reason).toContain('delete the branch');
    expect(github.branches()[BRANCH]).toBe(head);
  });

  test('leaves a commit alone that is pushed at the last moment', async () => {
    const { github, sweep, release } = await start();
    await sweep();
    release('hello', '1.2');
    let head: string | undefined;
    github.intercept(({ query }, serve) => {
      if (query?.includes('updateRefs')) head = github.push(1, { by: 'committer', files: { note: 'mine' } });
      return serve();
    });
    await sweep();
    expect(github.pull(1)).toMatchObject({ head, title: 'hello: 1.0 -> 1.1' });
  });

  test('is not slipped under an armed auto-merge', async () => {
    const { github, settle, release } = await start(['hello'], { autoMerge: true, requiredChecks: ['build'] });
    await settle();
    github.autoMerge(1, { by: 'committer' });
    release('hello', '1.2');
    expect(await settle()).toMatchObject({ refreshed: [], byName: { hello: { to: '1.1' } } });
  });
});

test('a conflict is fixed, and a pull request that the base has overtaken is closed', async () => {
  const { github, settle, titles } = await start();
  await settle();
  github.commit({ branch: 'main', files: { [HELLO]: recipe('hello', '1.0.1') } });
  await settle();
  expect(titles()).toEqual(['hello: 1.0.1 -> 1.1']);
  github.commit({ branch: 'main', files: { [HELLO]: recipe('hello', '1.1') } });
  await settle();
  expect(github.pull(1)).toMatchObject({ state: 'closed', body: expect.stringContaining('`main` has `1.1` by now') });
  expect(Object.keys(github.branches())).toEqual(['main']);
});

test('a merged update that was reverted is not proposed again', async () => {
  const { github, settle, approve } = await start();
  await settle();
  await approve(1);
  github.commit({ branch: 'main', files: { [HELLO]: recipe('hello') } });
  expect(await settle()).toMatchObject({ opened: [], byName: { hello: { status: 'skipped', pull: 1 } } });
});

test('a file that changed on the base since the checkout is not overwritten', async () => {
  const { github, sweep } = await start();
  github.intercept(({ query }, serve) => {
    if (query?.includes('states: OPEN'))
      github.commit({ branch: 'main', files: { [HELLO]: recipe('hello', '1.0', '# new') } });
    return serve();
  });
  expect(await sweep()).toMatchObject({
    opened: [],
    byName: { hello: { reason: expect.stringContaining('not as in') } },
  });
});

describe('the base', () => {
  const labels = { rebuildLinux501Plus: 'big' };
  const staged = {
    branches: { staging: 'main' },
    config: { labels, proposals: { bases: [{ branch: 'staging', rebuilds: 500 }] } },
  };

  test.each(['note', 'label'])('follows the rebuild count once a %s tells it, and for later releases', async (by) => {
    const { github, settle, release } = await start(['hello'], { ...staged, labels: ['big'] });
    await settle();
    const description = 'Rebuilds: linux 3, darwin 700, added 0';
    if (by === 'label') github.label(1, { by: 'committer', name: 'big' });
    else github.status(1, { by: github.bot, name: 'upkeep/rebuilds/main', result: 'success', description });
    const [moved] = (await settle()).opened;
    expect(github.pull(1).state).toBe('closed');
    expect(github.pull(moved)).toMatchObject({ base: 'staging', body: expect.stringContaining('#1 showed at least') });
    github.closeItem(moved, { by: 'keeper' });
    release('hello', '1.2');
    expect(github.pull((await settle()).opened[0]).base).toBe('staging');
  });

  test('that a person chose stays', async () => {
    const { github, settle } = await start(['hello'], { ...staged, labels: ['big'] });
    await settle();
    for (const base of ['staging', 'main']) github.retarget(1, { by: 'committer', base });
    github.label(1, { by: 'committer', name: 'big' });
    expect((await settle()).opened).toEqual([]);
  });

  test('can be chosen by name, and an update that waits there is not made again', async () => {
    const bases = [
      { branch: 'gone', match: '*' },
      { branch: 'staging', match: 'h*' },
    ];
    const branches = { staging: { [fileOf('other')]: recipe('other', '1.1') } };
    const { github, settle } = await start(['hello', 'other'], { branches, config: { proposals: { bases } } });
    expect(await settle()).toMatchObject({
      opened: [1],
      notices: [expect.stringContaining('gone')],
      byName: { other: { reason: 'staging has it already' } },
    });
    expect(github.pull(1).base).toBe('staging');
  });
});

test('a new pull request is checked in the same run', async () => {
  const config = { preset: 'nixpkgs', teams: { committers: 'owners', maintainers: 'helpers' } };
  const files = scripted('hello', `${BUMP}; echo '[{"commitMessage":"No prefix"}]'`, COMMITTING);
  const { github, settle } = await start([], { config, files });
  await settle(WITH_SCRIPTS);
  expect(github.pull(1).reviews.join()).toContain('No prefix');
});
