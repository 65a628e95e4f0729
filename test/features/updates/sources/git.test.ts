import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { folderWith } from '../../../action/support.ts';
import { shell } from '../../../nix/hash/archives.ts';
import { upstream } from './upstream.ts';

const source = { kind: 'git', url: 'https://forge.example/tool', ref: 'v1.0' } as const;

/** Real git behind its own HTTP backend. */
async function serve(script: string) {
  const root = folderWith({});
  const setup = `git init -qb main tool; cd tool; git config user.name keeper; git config user.email keeper@example.org
    at() { export GIT_COMMITTER_DATE="$1T00:00:00Z"; git commit -q --allow-empty -m "$1"; }`;
  shell(`${setup}\n${script}`, root);
  const server = await upstream(({ url, method, headers, body }) => {
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: url.pathname,
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: method,
      CONTENT_TYPE: headers['content-type'] as string,
    };
    const { stdout } = spawnSync('git', ['http-backend'], { env, input: body });
    const split = stdout.indexOf('\r\n\r\n');
    return {
      headers: { 'content-type': /Content-Type: (.*)/.exec(stdout.toString())[1] },
      body: stdout.subarray(split + 4),
    };
  });
  return {
    ...server,
    commitAt: (ref: string) => shell(`git -C tool rev-parse ${ref}^{commit}`, root).toString().trim(),
  };
}

test('tags, their dates and branches', async () => {
  const { find, commitAt } = await serve(`at 2026-01-01; git tag v1.0; at 2026-02-01; git tag v1.1; git branch old
    at 2026-06-29; git tag -am notes v1.2; git tag v2.0-rc1`);
  expect(await find({ source, version: '1.0' })).toMatchObject({
    version: '1.2',
    tag: 'v1.2',
    commit: commitAt('v1.2'),
  });
  expect(await find({ source, version: '1.0', minimumAgeDays: 7 })).toMatchObject({ version: '1.1' });
  const snapshot = { source: { ...source, ref: commitAt('v1.0') }, version: '1.0-unstable-2026-01-01' };
  expect(await find(snapshot)).toMatchObject({ version: '1.2', commit: commitAt('main') });
  expect(await find({ ...snapshot, branch: 'old' })).toMatchObject({ commit: commitAt('old') });
  expect(await find({ ...snapshot, branch: 'gone' })).toMatchObject({ status: 'failed', isOutage: false });
}, 60_000);

test('a repository without tags is not "current"', async () => {
  expect(await (await serve('at 2026-01-01')).find({ source, version: '1.0' })).toMatchObject({ status: 'failed' });
});

test.each([
  [{ status: 404 }, false],
  [{ status: 401 }, false],
  [{ status: 429 }, true],
  [{ status: 503 }, true],
  [{ headers: { 'content-type': 'application/x-git-upload-pack-advertisement' }, body: 'nonsense' }, true],
  [{ body: '<html>\n' }, true],
])('%j fails', async (answer, isOutage) => {
  const { find } = await upstream(() => answer);
  expect(await find({ source, version: '1.0' })).toMatchObject({ status: 'failed', isOutage });
});

test.each(['--version', 'file:///absent', './absent'])('%s is not given to git', async (url) => {
  const { find } = await upstream(() => undefined);
  expect(await find({ source: { ...source, url }, version: '1.0' })).toMatchObject({
    reason: expect.stringContaining('only https://'),
  });
});
