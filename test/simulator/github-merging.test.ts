import { describe, expect, it } from 'vitest';
import type { World } from '../../src/simulator/github/index.ts';
import { REPO, start } from './github-harness.ts';

describe('the test merge', () => {
  it('is ready only for a later request, and has the tree of the base if the change has landed', async () => {
    const { github, open, pull } = await start();
    const selection =
      'mergeable baseRefOid potentialMergeCommit { tree { oid } parents(first: 2) { nodes { tree { oid } } } }';
    const before = github.branches().main;
    open();
    github.commit({ branch: 'main', files: { 'a.txt': 'b\n', other: 'o' } });
    expect(await pull(selection)).toEqual({ mergeable: 'UNKNOWN', baseRefOid: before, potentialMergeCommit: null });
    const { tree, parents } = (await pull(selection)).potentialMergeCommit;
    expect(parents.nodes.map((parent: { tree: object }) => parent.tree)).toEqual([
      tree,
      expect.not.objectContaining(tree),
    ]);
  });

  async function watched(changes: Partial<World> = {}) {
    const api = await start(changes);
    api.open();
    const parents = async () => {
      await api.pull('mergeable');
      const { potentialMergeCommit } = await api.pull('potentialMergeCommit { parents(first: 2) { nodes { oid } } }');
      return potentialMergeCommit?.parents.nodes.map(({ oid }: { oid: string }) => oid);
    };
    return { ...api, parents, tips: () => [api.github.branches().main, api.github.pull(1).head] };
  }

  it('is made anew only on a push, for a new merge base, or after 12 hours', async () => {
    const { github, parents, tips } = await watched();
    const first = await parents();
    github.commit({ branch: 'main', files: { one: '1' } });
    github.advance(12 * 3_600_000);
    expect(await parents()).toEqual(first);
    github.advance(1000);
    expect(await parents()).toEqual(tips());
    github.commit({ branch: 'side', from: 'main', files: { two: '2' } });
    github.commit({ branch: 'main', files: { three: '3' } });
    github.push(1, { by: 'writer', merges: 'side' });
    expect(await parents()).toEqual(tips());
    github.commit({ branch: 'main', merges: 'side' });
    expect(await parents()).toEqual(tips());
  });

  it('may be missing for a while, in which REST names the old one', async () => {
    const { github, parents, tips, rest } = await watched({ testMergeMinutes: 5 });
    const named = async () => (await rest('GET', `${REPO}/pulls/1`)).body.merge_commit_sha;
    expect([await parents(), await named()]).toEqual([undefined, null]);
    github.advance(300_000);
    expect(await parents()).toEqual(tips());
    const old = await named();
    github.push(1, { by: 'writer', files: { one: '1' } });
    expect([await parents(), await named()]).toEqual([undefined, old]);
  });
});

describe('an approval', () => {
  it.each([
    ['a merge of the base', { merges: 'main' }, true],
    ['a rebase', { merges: 'main', force: true }, true],
    ['an amended commit', { force: true }, false],
    ['one more commit', {}, false],
  ])('names the new head only if the merge base moved: %s', async (_name, push, isCarried) => {
    const { github, open } = await start();
    const { head } = github.pull(open());
    github.review(1, { by: 'writer', state: 'approve' });
    github.review(1, { by: 'writer', state: 'comment', body: 'Fine.' });
    github.commit({ branch: 'main', files: { one: '1' } });
    github.push(1, { by: 'writer', files: { two: '2' }, ...push });
    const { allReviews, head: pushed } = github.pull(1);
    expect(allReviews.map(({ commit }) => commit)).toEqual([isCarried ? pushed : head, head]);
  });
});

describe('branch rules', () => {
  it('hold back a merge until the checks and approvals are there', async () => {
    const { github, open, land, rest } = await start({
      requiredChecks: ['build'],
      requiredApprovals: 1,
      mergeMethods: ['squash'],
    });
    open();
    expect(await land('merge', 1)).toMatch(/"build" is expected/);
    github.checkRun(1, { name: 'build', result: 'success' });
    github.review(1, { by: 'keeper', state: 'approve' });
    expect(await land('merge', 1)).toMatch(/approving review/);
    github.review(1, { by: 'writer', state: 'approve' });
    expect(await land('merge', 1)).toMatch(/Merge commits are not allowed/);
    expect(await land('merge', 1, { mergeMethod: 'SQUASH' })).toBeUndefined();
    expect((await rest('GET', `${REPO}/rules/branches/main`)).body).toMatchObject([
      { type: 'pull_request', parameters: { required_approving_review_count: 1 } },
      { type: 'required_status_checks', parameters: { required_status_checks: [{ context: 'build' }] } },
    ]);
    expect((await rest('GET', REPO)).body).toMatchObject({ allow_merge_commit: false, allow_squash_merge: true });
  });

  it('can put a queue on some branches only', async () => {
    const { github, open, land, rest } = await start({ mergeQueue: ['stable'] });
    expect(await land('merge', open())).toBeUndefined();
    expect(await land('merge', github.open({ by: 'keeper', base: 'stable' }))).toMatch(/merge queue/);
    expect((await rest('GET', `${REPO}/rules/branches/stable`)).body.at(-1).type).toBe('merge_queue');
  });
});

describe('auto-merge', () => {
  async function armed(changes: Partial<World> = {}) {
    const api = await start({ autoMerge: true, requiredChecks: ['build'], ...changes });
    const { id, headRefOid } = await api.pull('id headRefOid', api.open());
    const { error } = await api.mutate('enablePullRequestAutoMerge', {
      pullRequestId: id,
      expectedHeadOid: headRefOid,
    });
    return { ...api, id, error };
  }

  it('needs the setting, and something to wait for', async () => {
    expect((await armed({ autoMerge: false })).error).toMatch(/not allowed/);
    expect((await armed({ requiredChecks: [] })).error).toMatch(/clean status/);
    expect((await armed({ requiredChecks: [], mergeQueue: true })).github.pull(1).state).toBe('queued');
  });

  it.each([
    ['writer', 'merged'],
    ['stranger', 'open'],
  ])('after a push by %s ends %s, whatever head it was armed for', async (by, state) => {
    const { github, events } = await armed();
    github.push(1, { by, files: { b: 'b' } });
    github.checks(1, { build: 'success' });
    github.settle();
    expect(github.pull(1)).toMatchObject({ state, autoMerge: false });
    expect(events().includes('pull_request_target auto_merge_disabled')).toBe(state === 'open');
  });

  it('can be disabled once', async () => {
    const { mutate, id } = await armed();
    expect((await mutate('disablePullRequestAutoMerge', { pullRequestId: id })).error).toBeUndefined();
    expect((await mutate('disablePullRequestAutoMerge', { pullRequestId: id })).error).toMatch(/Can't disable/);
  });
});

describe('the merge queue', () => {
  const reasons = ['REMOVED_FROM_MERGE_QUEUE_EVENT', '... on RemovedFromMergeQueueEvent { reason }'] as const;

  it('says why an entry left', async () => {
    const { github, open, land, mutate, pull, timeline, events } = await start({ mergeQueue: true, token: 'app' });
    const { id } = await pull('id', open());
    await land('enqueue', 1);
    expect(events()).toContain('merge_group checks_requested');
    await mutate('dequeuePullRequest', { id });
    expect((await mutate('dequeuePullRequest', { id })).error).toMatch(/not in the merge queue/);
    await land('enqueue', 1);
    github.status(1, { name: 'build', result: 'failure', commit: 'queue' });
    github.settle();
    github.advance(1000);
    await land('enqueue', 1);
    github.settle();
    expect(await timeline(...reasons)).toMatchObject(
      ['manual', 'failed_checks', 'merged'].map((reason) => ({ reason })),
    );
    expect(events().at(-1)).toBe('pull_request_target closed');
  });

  it("times out an entry made with a workflow's own token", async () => {
    const { github, open, land, timeline } = await start({ mergeQueue: true, token: 'workflow' });
    await land('enqueue', open());
    expect(github.settle()).toEqual([]);
    github.advance(3_600_000);
    github.settle();
    expect(await timeline(...reasons)).toMatchObject([{ reason: 'checks_timed_out' }]);
  });
});
