import { describe, expect, it } from 'vitest';
import { REPO, start } from './github-harness.ts';

describe('reading history', () => {
  it('compares, lists by path and shows patches', async () => {
    const { github, rest, repository, pull } = await start();
    const commits = [
      { files: { 'a.txt': 'b\nc\n' }, message: `${'x'.repeat(80)}\n\nWhy`, author: 'writer' },
      { files: { other: 'o' } },
    ];
    const { head } = github.pull(github.open({ by: 'stranger', commits }));
    const { main } = github.branches();
    github.commit({ branch: 'main', files: { later: 'l' } });
    expect((await rest('GET', `${REPO}/compare/main...stranger:change-1`)).body).toMatchObject({
      status: 'diverged',
      ahead_by: 2,
      behind_by: 1,
      merge_base_commit: { sha: main },
      files: [{ patch: '@@ -1 +1,2 @@\n-a\n+b\n+c' }, { patch: '@@ -0,0 +1 @@\n+o\n\\ No newline at end of file' }],
    });
    const { ref } = await repository(`ref(qualifiedName: "stable") { compare(headRef: "${head}") { status aheadBy } }`);
    expect(ref.compare).toEqual({ status: 'AHEAD', aheadBy: 2 });
    expect((await rest('GET', `${REPO}/commits?sha=${head}&path=a.txt`)).body).toMatchObject([
      { author: { login: 'writer' }, committer: { login: 'stranger' } },
      { sha: main },
    ]);
    expect(await pull('additions deletions commits(first: 1) { nodes { commit { messageHeadline } } }')).toEqual({
      additions: 3,
      deletions: 1,
      commits: { nodes: [{ commit: { messageHeadline: `${'x'.repeat(69)}…` } }] },
    });
    expect((await rest('GET', `${REPO}/commits/absent`)).status).toBe(422);
  });

  it('cuts a comparison at 250 commits and 300 files', async () => {
    const { github, rest } = await start();
    github.open({
      by: 'writer',
      commits: Array.from({ length: 301 }, (_, index) => ({ files: { [`f${index}`]: 'x' } })),
    });
    const { total_commits, commits, files } = (await rest('GET', `${REPO}/compare/main...change-1`)).body;
    expect([total_commits, commits.length, files.length]).toEqual([301, 250, 300]);
  });

  it('serves the tags and releases of other repositories, and keeps them apart', async () => {
    const tags = [
      { tag: 'v1.0', annotated: true },
      { tag: 'v2.0-rc1', prerelease: true },
      { tag: 'v3.0', draft: true },
    ];
    const { github, graphql, rest, file } = await start({ repositories: { 'up/tool': { tags } } });
    const oid = github.commit({ repository: 'up/tool', branch: 'main', files: { a: 'a' } });
    const { data, errors } = await graphql(`{
      gone: repository(owner: "up", name: "gone") { name }
      repository(owner: "up", name: "tool") {
        latestRelease { tagName } releases(first: 9) { totalCount }
        refs(refPrefix: "refs/tags/", first: 9) { nodes { name target { __typename } } }
      }
    }`);
    expect(data.repository).toEqual({
      latestRelease: { tagName: 'v1.0' },
      releases: { totalCount: 2 },
      refs: {
        nodes: [
          { name: 'v1.0', target: { __typename: 'Tag' } },
          { name: 'v2.0-rc1', target: { __typename: 'Commit' } },
        ],
      },
    });
    expect(errors).toMatchObject([{ type: 'NOT_FOUND', path: ['gone'] }]);
    expect((await rest('GET', '/repos/up/tool/releases')).body).toMatchObject([
      { prerelease: true },
      { tag_name: 'v1.0' },
    ]);
    expect(await file(`${oid}:a`)).toBeNull();
    expect((await rest('POST', '/repos/up/tool/git/blobs', { content: 'x' })).status).toBe(403);
  });
});

describe('writing code', () => {
  async function withBranch(changes = {}) {
    const api = await start(changes);
    const { main } = api.github.branches();
    await api.rest('POST', `${REPO}/git/refs`, { ref: 'refs/heads/up/date', sha: main });
    function commit(fileChanges: object, branchName = 'up/date', expectedHeadOid = api.github.branches()[branchName]) {
      const branch = { repositoryNameWithOwner: 'acme/pkgs', branchName };
      return api.mutate('createCommitOnBranch', { branch, expectedHeadOid, fileChanges, message: { headline: 'Up' } });
    }
    return { ...api, main, commit };
  }
  const adding = (path: string) => ({ additions: [{ path, contents: btoa('new') }] });

  it('goes from git data to a pull request, which follows its branch', async () => {
    const { github, rest, main, commit } = await withBranch();
    const open = () => rest('POST', `${REPO}/pulls`, { title: 'Up', base: 'main', head: 'up/date' });
    expect((await open()).body.message).toMatch(/No commits between/);
    const entries = [
      { path: 'bin/run', mode: '100755', type: 'blob', content: 'x' },
      { path: 'a.txt', mode: '100644', sha: null },
    ];
    const tree = (await rest('POST', `${REPO}/git/trees`, { base_tree: main, tree: entries })).body.sha;
    const { sha } = (await rest('POST', `${REPO}/git/commits`, { message: 'Up', tree, parents: [main] })).body;
    await rest('PATCH', `${REPO}/git/refs/heads/up/date`, { sha });
    expect((await open()).status).toBe(201);
    expect((await open()).body.message).toMatch(/already exists/);
    await commit(adding('b'));
    expect(['bin/run', 'b', 'a.txt'].map((path) => github.file(`${github.pull(1).head}:${path}`))).toEqual([
      'x',
      'new',
      undefined,
    ]);
    expect((await rest('PATCH', `${REPO}/git/refs/heads/up/date`, { sha })).body.message).toMatch(/not a fast forward/);
    await rest('PATCH', `${REPO}/git/refs/heads/up/date`, { sha: main, force: true });
    expect(github.pull(1).state).toBe('closed');
    expect(github.takeEvents()).toEqual([]);
  });

  it('refuses a stale head, a missing file, a workflow and a protected branch', async () => {
    const { github, commit, main } = await withBranch({ requiredApprovals: 1 });
    expect((await commit(adding('a'), 'up/date', '1'.repeat(40))).error).toMatch(/Expected branch to point/);
    expect((await commit({ deletions: [{ path: 'absent' }] })).error).toMatch(/no file "absent"/);
    expect((await commit({ ...adding('a.txt'), deletions: [{ path: 'a.txt' }] })).error).toMatch(/unique/);
    expect((await commit({ additions: [{ path: 'a', contents: 'not base64' }] })).error).toMatch(/Base64/);
    expect((await commit(adding('.github/workflows/ci.yml'))).error).toMatch(/not accessible/);
    expect((await commit(adding('a'), 'main')).error).toMatch(/through a pull request/);
    expect(github.branches()).toEqual({ main, stable: main, 'up/date': main });
  });

  it('refuses a ref that exists, is in the way, points at nothing, or has moved', async () => {
    const { rest, mutate, repository, main } = await withBranch();
    const create = async (name: string, sha = main) =>
      (await rest('POST', `${REPO}/git/refs`, { ref: `refs/heads/${name}`, sha })).body.message;
    expect(await create('up/date')).toMatch(/already exists/);
    expect(await create('up')).toMatch(/in the way/);
    expect(await create('new', '1'.repeat(40))).toMatch(/does not exist/);
    const refUpdates = [{ name: 'refs/heads/up/date', afterOid: main, beforeOid: '1'.repeat(40), force: true }];
    expect((await mutate('updateRefs', { repositoryId: (await repository('id')).id, refUpdates })).error).toMatch(
      /is not at/,
    );
  });
});
