import { describe, expect, it } from 'vitest';
import { start } from './github-harness.ts';

function inPull(selection: string) {
  return `pullRequest(number: 1) { ${selection} }`;
}

describe('queries', () => {
  it.each([
    ['a field outside the schema', 'colour', /Cannot query field "colour"/],
    ['a field it lacks', 'description', /does not implement Repository.description/],
    ['an argument it lacks', 'collaborators(first: 1, affiliation: ALL) { totalCount }', /argument "affiliation"/],
    [
      'an order it lacks',
      'pullRequests(first: 1, orderBy: {field: COMMENTS, direction: ASC}) { totalCount }',
      /COMMENTS/,
    ],
    [
      'an event it lacks',
      inPull('timelineItems(first: 1, itemTypes: [MENTIONED_EVENT]) { totalCount }'),
      /MENTIONED_EVENT/,
    ],
    ['no page size', 'pullRequests { nodes { number } }', /needs a "first" or "last"/],
    ['an empty page', 'pullRequests(first: 0) { nodes { number } }', /1 to 100/],
    ['an oversized page', 'pullRequests(last: 101) { nodes { number } }', /1 to 100/],
    ['both ends', 'pullRequests(first: 1, last: 1) { nodes { number } }', /not both/],
    ['an invented cursor', 'pullRequests(first: 1, after: "3") { nodes { number } }', /valid cursor/],
    ['a missing pull request', 'pullRequest(number: 7) { id }', /no pull request #7/],
    [
      'too many nodes',
      'pullRequests(first: 100) { nodes { comments(first: 100) { nodes { userContentEdits(first: 50) { totalCount } } } } }',
      /510100 nodes/,
    ],
  ])('refuses %s', async (_, selection, message) => {
    const { inRepository, open } = await start();
    open();
    expect((await inRepository(selection)).errors[0].message).toMatch(message);
  });

  it('prices connections through aliases, fragments and variables', async () => {
    const { github, graphql } = await start();
    const query = `query($size: Int = 100) {
        repository(owner: "acme", name: "pkgs") { pullRequests(first: $size) { nodes { ...Parts } } }
      }
      fragment Parts on PullRequest {
        a: labels(first: 5) { totalCount }
        comments(first: 10) { nodes { userContentEdits(first: 2) { totalCount } } }
      }`;
    expect((await graphql(query)).errors).toBeUndefined();
    // 1 + 100 + 100 + 1,000 fetches.
    expect(github.takeCounts()).toEqual({ reads: 1, writes: 0, points: 12 });
    expect((await graphql(query, { size: 500 })).errors[0].type).toBe('EXCESSIVE_PAGINATION');
  });

  it('keeps its place in a list that changes between pages', async () => {
    const { github, repository, open } = await start();
    for (const name of ['a', 'b', 'c', 'd']) open({ [name]: name });
    async function list(paging: string) {
      const order = 'orderBy: {field: UPDATED_AT, direction: DESC}';
      const selection = 'totalCount nodes { number } pageInfo { hasNextPage endCursor }';
      return (await repository(`pullRequests(${paging}, ${order}) { ${selection} }`)).pullRequests;
    }
    const first = await list('first: 2');
    expect(first).toMatchObject({ totalCount: 4, nodes: [{ number: 4 }, { number: 3 }] });
    github.advance(1000);
    github.comment(1, { by: 'keeper', body: 'Up' });
    const second = await list(`first: 2, after: "${first.pageInfo.endCursor}"`);
    expect(second).toMatchObject({ nodes: [{ number: 2 }], pageInfo: { hasNextPage: false } });
    expect((await list('last: 1')).nodes).toEqual([{ number: 2 }]);
  });

  it('serves trees and blobs, and cuts text at 512,000 bytes', async () => {
    const { file } = await start({ branches: { main: { 'd/big': 'x'.repeat(512_001), 'd/bin': 'a\0b', é: 'é\n' } } });
    expect(await file('main:é')).toEqual({ text: 'é\n', isBinary: false, isTruncated: false });
    expect(await file('main:d/bin')).toMatchObject({ text: null, isBinary: true });
    const big = await file('main:d/big');
    expect([big.text.length, big.isTruncated]).toEqual([512_000, true]);
    expect((await file('HEAD:')).entries[0]).toEqual({ name: 'd', type: 'tree', mode: 0o40000 });
    expect(await file('main:absent')).toBeNull();
  });

  it('shows who edited a comment', async () => {
    const { github, open, pull } = await start();
    open();
    github.comment(1, { by: 'keeper', body: 'Hello' });
    github.edit(1, { by: 'writer', body: '/merge' });
    const { comments } = await pull(`comments(first: 1) {
      nodes { body viewerDidAuthor editor { login } userContentEdits(first: 9) { nodes { editor { login } } } }
    }`);
    expect(comments.nodes[0]).toEqual({
      body: '/merge',
      viewerDidAuthor: false,
      editor: { login: 'writer' },
      userContentEdits: { nodes: [{ editor: { login: 'writer' } }, { editor: { login: 'keeper' } }] },
    });
  });

  it('ties checks to a commit, and not to updatedAt', async () => {
    const { github, open, pull } = await start();
    open();
    const before = await pull('updatedAt');
    async function contexts() {
      const { commits } = await pull(`commits(last: 1) { nodes { commit { statusCheckRollup { contexts(first: 9) {
        nodes { ... on StatusContext { state } ... on CheckRun { conclusion } }
      } } } } }`);
      return commits.nodes[0].commit.statusCheckRollup?.contexts.nodes;
    }
    github.advance(60_000);
    for (const result of ['pending', 'failure', 'success'] as const) {
      github.checks(1, { build: result });
      github.checkRun(1, { name: 'test', result });
    }
    expect(await contexts()).toEqual([{ conclusion: 'FAILURE' }, { state: 'SUCCESS' }, { conclusion: 'SUCCESS' }]);
    expect(await pull('updatedAt')).toEqual(before);
    github.push(1, { by: 'stranger', files: { b: 'b' } });
    expect(await contexts()).toBeUndefined();
  });
});

describe('merging', () => {
  it('does not know at first whether a pull request can merge, nor after either side moves', async () => {
    const { github, open, pull } = await start();
    const twice = async () => [(await pull('mergeable')).mergeable, (await pull('mergeable')).mergeable];
    open();
    expect(await twice()).toEqual(['UNKNOWN', 'MERGEABLE']);
    github.commit({ branch: 'main', files: { 'a.txt': 'c\n' } });
    expect(await twice()).toEqual(['UNKNOWN', 'CONFLICTING']);
    github.push(1, { by: 'stranger', files: { 'a.txt': 'c\n' } });
    expect(await twice()).toEqual(['UNKNOWN', 'MERGEABLE']);
  });

  it.each(['MERGE', 'SQUASH', 'REBASE'])('keeps both sides with %s, once', async (mergeMethod) => {
    const { github, open, land, file, pull } = await start();
    open();
    github.push(1, { by: 'stranger', files: { second: '2' } });
    github.commit({ branch: 'main', files: { other: 'o' } });
    expect(await land('merge', 1, { mergeMethod })).toBeUndefined();
    const texts = await Promise.all(
      ['a.txt', 'second', 'other'].map(async (path) => (await file(`main:${path}`)).text),
    );
    expect(texts).toEqual(['b\n', '2', 'o']);
    expect(await pull('state changedFiles')).toEqual({ state: 'MERGED', changedFiles: 2 });
    expect(await land('merge', 1)).toMatch(/already merged/);
  });

  it.each(['merge', 'enqueue'] as const)('will not %s a moved head, a draft or a conflict', async (mutation) => {
    const { github, open, land, pull } = await start({ mergeQueue: mutation === 'enqueue' });
    open();
    const { headRefOid } = await pull('headRefOid');
    github.push(1, { by: 'stranger', files: { b: 'b' } });
    expect(await land(mutation, 1, { expectedHeadOid: headRefOid })).toMatch(/Head branch was modified/);
    github.open({ by: 'keeper', files: { c: 'c' }, draft: true });
    expect(await land(mutation, 2)).toMatch(/draft/);
    github.commit({ branch: 'main', files: { 'a.txt': 'c\n' } });
    expect(await land(mutation, 1)).toMatch(/conflicts/);
    expect(await land(mutation === 'merge' ? 'enqueue' : 'merge', 1)).toMatch(/merge queue/);
    expect(github.pulls().map(({ state }) => state)).toEqual(['open', 'open']);
  });

  it('lands the queue in order, and ejects failures, conflicts and pushes', async () => {
    const { github, open, land } = await start({ mergeQueue: true });
    const states = () => github.pulls().map(({ state }) => state);
    for (const files of [{ 'a.txt': 'b' }, { 'a.txt': 'c' }, { x: 'x' }, { y: 'y' }, { z: 'z' }]) {
      expect(await land('enqueue', open(files))).toBeUndefined();
    }
    expect(await land('enqueue', 1, { jump: true })).toMatch(/does not implement the input field "jump"/);
    github.checks(1, { build: 'pending' });
    github.checks(3, { build: 'failure' });
    github.push(4, { by: 'stranger', files: { y: 'later' } });
    github.settle();
    expect(states()).toEqual(['queued', 'queued', 'open', 'open', 'queued']);
    github.checks(1, { build: 'success' });
    github.settle();
    expect(states()).toEqual(['merged', 'open', 'open', 'open', 'merged']);
  });
});
