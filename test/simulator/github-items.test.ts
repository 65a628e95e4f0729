import { describe, expect, it } from 'vitest';
import type { SimulatedGitHub } from '../../src/simulator/github/index.ts';
import { REPO, start } from './github-harness.ts';

function numbers({ nodes }: { nodes: { number: number }[] }) {
  return nodes.map(({ number }) => number);
}

describe('issues and pull requests', () => {
  it('share one sequence of numbers, and REST lists both as issues', async () => {
    const { github, open, inRepository, rest } = await start();
    expect([open(), github.issue({ by: 'stranger', labels: ['bug'] }), open()]).toEqual([1, 2, 3]);
    expect((await inRepository('pullRequest(number: 2) { id }')).errors[0].type).toBe('NOT_FOUND');
    expect((await inRepository('issue(number: 1) { id }')).errors[0].type).toBe('NOT_FOUND');
    const { body } = await rest('GET', `${REPO}/issues`);
    expect(body.map((item: object) => 'pull_request' in item)).toEqual([true, false, true]);
    expect((await rest('GET', `${REPO}/issues?labels=bug`)).body).toMatchObject([{ number: 2 }]);
    expect((await rest('GET', `${REPO}/issues?labels=bug,other`)).body).toEqual([]);
  });

  it('records each turn of their life in the timeline and as a webhook', async () => {
    const { github, open, timeline, events } = await start();
    const by = 'stranger';
    open();
    github.draft(1, { by });
    github.ready(1, { by });
    github.retarget(1, { by, base: 'stable' });
    github.reword(1, { by, title: 'Another' });
    github.push(1, { by, files: { b: 'b' }, force: true });
    github.closeItem(1, { by });
    github.reopen(1, { by });
    github.review(1, { by: 'keeper', state: 'approve' });
    github.dismiss(1, { by: 'writer' });
    github.comment(1, { by, body: 'Spam' });
    github.deleteComment(1, { by: 'writer' });
    github.crossReference(1, { by, from: github.issue({ by }) });
    const types = `CONVERT_TO_DRAFT_EVENT READY_FOR_REVIEW_EVENT BASE_REF_CHANGED_EVENT RENAMED_TITLE_EVENT
      HEAD_REF_FORCE_PUSHED_EVENT CLOSED_EVENT REOPENED_EVENT REVIEW_DISMISSED_EVENT ISSUE_COMMENT
      COMMENT_DELETED_EVENT CROSS_REFERENCED_EVENT`;
    const details = `... on ReviewDismissedEvent { previousReviewState review { state } }
      ... on CrossReferencedEvent { source { ... on Issue { number } } }`;
    expect(await timeline(types, details)).toEqual([
      ...'ConvertToDraft ReadyForReview BaseRefChanged RenamedTitle HeadRefForcePushed Closed Reopened'
        .split(' ')
        .map((type) => ({ __typename: `${type}Event` })),
      { __typename: 'ReviewDismissedEvent', previousReviewState: 'APPROVED', review: { state: 'DISMISSED' } },
      { __typename: 'CommentDeletedEvent' },
      { __typename: 'CrossReferencedEvent', source: { number: 2 } },
    ]);
    expect(events().map((event) => event.split(' ')[1])).toEqual(
      `opened converted_to_draft ready_for_review edited edited synchronize closed reopened
       submitted dismissed created deleted opened`.split(/\s+/),
    );
  });

  it('sends payloads that match their description for issues, teams and lost forks too', async () => {
    const { github, open, events } = await start();
    const by = 'writer';
    const issue = github.issue({ by, labels: ['bug'] });
    github.comment(issue, { by, body: 'x' });
    github.reword(issue, { by, title: 'Another', body: 'x' });
    github.unlabel(issue, { by, name: 'bug' });
    github.closeItem(issue, { by });
    github.reopen(issue, { by });
    const pull = open();
    github.request(pull, { by, user: 'keepers' });
    github.edit(pull, { by, id: github.review(pull, { by, state: 'comment', body: 'x' }), body: 'y' });
    github.deleteHead(pull, { by: 'stranger', fork: true });
    github.label(pull, { by, name: 'bug' });
    github.lock(issue, { by });
    github.comment(issue, { by, body: 'x' });
    github.closeItem(issue, { by });
    expect(events().map((event) => event.split(' ')[1])).toEqual(
      `opened labeled created edited unlabeled closed reopened
       opened review_requested submitted edited closed labeled created closed`.split(/\s+/),
    );
  });

  it('places a commit in the timeline at the date it claims', async () => {
    const { github, open, timeline } = await start();
    open();
    github.advance(60_000);
    github.comment(1, { by: 'keeper', body: 'merge' });
    github.advance(60_000);
    github.push(1, { by: 'stranger', files: { b: 'b' }, dated: '2020-01-01' });
    expect((await timeline('ISSUE_COMMENT PULL_REQUEST_COMMIT')).at(-1)).toEqual({ __typename: 'IssueComment' });
  });

  it.each<[string, (github: SimulatedGitHub) => unknown]>([
    ['triage access to close', (github) => github.closeItem(1, { by: 'stranger' })],
    ['write access to change the base', (github) => github.retarget(1, { by: 'stranger', base: 'stable' })],
    ['write access to change the stage', (github) => github.draft(1, { by: 'stranger' })],
    ['write access to edit', (github) => github.reword(1, { by: 'stranger', title: 'x' })],
    ['write access to dismiss', (github) => github.dismiss(1, { by: 'keeper' })],
    ['write access to delete', (github) => github.deleteComment(1, { by: 'stranger' })],
    ['write access to merge', (github) => github.merge(1, { by: 'keeper' })],
    [
      'write access to set a commit status',
      (github) => github.status(1, { by: 'keeper', name: 'x', result: 'success' }),
    ],
    ['write access to push to acme/pkgs', (github) => github.open({ by: 'keeper', fork: false })],
    ['triage access to request', (github) => github.request(1, { by: 'stranger', user: 'writer' })],
    ['not in the merge queue', (github) => github.dequeue(1, { by: 'writer' })],
    ['already exists', (github) => github.open({ by: 'keeper', head: 'change-1' })],
    ['No commits between', (github) => github.open({ by: 'writer', head: 'stable' })],
    ['not a valid ref name', (github) => github.open({ by: 'writer', head: 'a b' })],
    ['Title is too long', (github) => github.issue({ by: 'writer', title: 'x'.repeat(257) })],
    ['is taken', (github) => github.rename({ user: 'keeper', to: 'Writer' })],
    ['no member "stranger"', (github) => github.leave({ user: 'stranger', team: 'keepers' })],
  ])('refuses, saying: %s', async (cause, act) => {
    const { github, open } = await start();
    open(undefined, 'keeper');
    github.comment(1, { by: 'keeper', body: 'Hello' });
    github.review(1, { by: 'writer', state: 'approve' });
    expect(() => act(github)).toThrow(cause);
  });

  it('stays closed once its branch is forced or gone, and closes when left without commits', async () => {
    const { github, open } = await start();
    for (const number of [open(), open()]) github.closeItem(number, { by: 'stranger' });
    github.push(1, { by: 'stranger', files: { b: 'b' }, force: true });
    github.deleteHead(2, { by: 'stranger' });
    for (const number of [1, 2])
      expect(() => github.reopen(number, { by: 'writer' })).toThrow('force-pushed or deleted');
    github.push(open(), { by: 'stranger', to: 'main' });
    expect(github.pull(3).state).toBe('closed');
  });

  it("filters by any label, and by a head's name in whichever fork", async () => {
    const { github, repository, rest } = await start();
    for (const by of ['stranger', 'writer']) github.open({ by, head: 'update' });
    github.open({ by: 'writer', base: 'stable' });
    github.label(3, { by: 'writer', name: 'a' });
    const list = async (filter: string) =>
      numbers((await repository(`pullRequests(first: 9, ${filter}) { nodes { number } }`)).pullRequests);
    expect(await list('headRefName: "update"')).toEqual([1, 2]);
    expect(await list('baseRefName: "stable"')).toEqual([3]);
    expect(await list('labels: ["A", "b"]')).toEqual([3]);
    expect((await rest('GET', `${REPO}/pulls?head=acme:update`)).body).toMatchObject([{ number: 2 }]);
    expect((await rest('GET', `${REPO}/pulls?head=update`)).body).toHaveLength(3);
  });

  it('searches, and stops at 1,000 results', async () => {
    const { github, graphql, open } = await start();
    const search = (query: string, paging = 'first: 100') =>
      graphql(
        `query($query: String!) { search(type: ISSUE, query: $query, ${paging}) {
          issueCount nodes { ... on Issue { number } ... on PullRequest { number } }
        } }`,
        { query: `repo:acme/pkgs ${query}` },
      );
    const find = async (query: string) => numbers((await search(query)).data.search);
    open();
    github.issue({ by: 'keeper', title: 'Update: hello-world', labels: ['on hold'] });
    github.advance(86_400_000);
    github.issue({ by: 'stranger' });
    expect(await find('is:issue is:open -label:"on hold"')).toEqual([3]);
    expect(await find('updated:<2026-07-02 sort:updated-asc')).toEqual([1, 2]);
    expect(await find('created:2026-07-02T00:00:00Z..2026-07-03T00:00:00Z')).toEqual([3]);
    expect(await find('"hello world" in:title author:keeper')).toEqual([2]);
    expect((await search('milestone:x')).errors[0].type).toBe('NOT_SIMULATED');
    expect((await search('updated:<soon')).errors[0].message).toMatch(/date/);
    for (let count = 0; count < 1000; count++) github.issue({ by: 'keeper' });
    const { issueCount, nodes } = (await search('is:issue sort:created-asc', 'last: 1')).data.search;
    expect([issueCount, nodes]).toEqual([1002, [{ number: 1001 }]]);
  });
});

describe("the bot's writes", () => {
  it('runs the mutations of a request in order, and each stands or falls alone', async () => {
    const { github, graphql, open, pull } = await start();
    const { id } = await pull('id', open());
    const add = (alias: string, body: string) =>
      `${alias}: addComment(input: {subjectId: "${id}", body: "${body}"}) { commentEdge { node { body } } }`;
    const { data, errors } = await graphql(`mutation { ${add('a', 'one')} ${add('b', ' ')} ${add('c', 'two')} }`);
    expect([data.b, errors[0].path]).toEqual([null, ['b']]);
    expect(github.pull(1).comments).toEqual(['one', 'two']);
  });

  it('keeps the text of each revision, and forgets a deleted comment', async () => {
    const { github, mutate, open, pull } = await start();
    const { id: subjectId } = await pull('id', open());
    const { id } = (await mutate('addComment', { subjectId, body: 'one' }, 'commentEdge { node { id } }')).commentEdge
      .node;
    await mutate('updateIssueComment', { id, body: 'two' });
    github.edit(1, { by: 'writer', of: github.bot, body: 'three' });
    const { comments } = await pull('comments(last: 1) { nodes { userContentEdits(first: 9) { nodes { diff } } } }');
    expect(comments.nodes[0].userContentEdits.nodes).toEqual([{ diff: 'three' }, { diff: 'two' }, { diff: 'one' }]);
    expect((await mutate('deleteIssueComment', { id })).error).toBeUndefined();
    expect((await mutate('deleteIssueComment', { id })).error).toMatch(/Could not resolve/);
    expect((await mutate('updateIssueComment', { id: subjectId, body: 'x' })).error).toMatch(/Could not resolve/);
    github.lock(1, { by: 'writer' });
    expect((await mutate('addComment', { subjectId, body: 'x' })).error).toMatch(/locked/);
  });

  it('creates a label once, whatever its case, and only a valid one', async () => {
    const { github, mutate, rest, repository, open, pull } = await start();
    const create = (label: object) => rest('POST', `${REPO}/labels`, { name: 'Bug', color: 'ff0000', ...label });
    expect((await create({ color: '#ff0000' })).status).toBe(422);
    expect((await create({ description: 'x'.repeat(101) })).status).toBe(422);
    expect((await create({ description: 'Broken' })).status).toBe(201);
    expect((await create({ name: 'bug' })).body.errors).toMatchObject([{ code: 'already_exists' }]);
    const { label, absent } = await repository('label(name: "BUG") { id } absent: label(name: "x") { id }');
    const input = { labelableId: (await pull('id', open())).id, labelIds: [label.id] };
    await mutate('addLabelsToLabelable', input);
    expect([absent, github.pull(1).labels]).toEqual([null, ['Bug']]);
    await mutate('removeLabelsFromLabelable', input);
    expect(github.pull(1).labels).toEqual([]);
    expect(github.labels()).toEqual([{ name: 'Bug', color: 'ff0000', description: 'Broken' }]);
  });

  it('replaces the review requests unless asked for their union', async () => {
    const { github, mutate, open, pull } = await start();
    const { id: pullRequestId } = await pull('id', open());
    const ask = (id: number, union?: boolean) =>
      mutate('requestReviews', { pullRequestId, userIds: [btoa(`04:User${id}`)], union });
    await ask(1);
    await ask(2, true);
    expect(github.pull(1).reviewers).toEqual(['keeper', 'writer']);
    await ask(100);
    expect(github.pull(1).reviewers).toEqual(['member0']);
  });

  it('reviews, edits, hides and dismisses, but cannot dismiss a mere comment or approve its own', async () => {
    const { github, rest, mutate, open } = await start();
    const reviews = `${REPO}/pulls/${open()}/reviews`;
    expect((await rest('POST', reviews, { event: 'REQUEST_CHANGES' })).status).toBe(422);
    const remark = (await rest('POST', reviews, { event: 'COMMENT', body: 'Hm' })).body;
    const block = (await rest('POST', reviews, { event: 'REQUEST_CHANGES', body: 'No' })).body;
    expect((await rest('PUT', `${reviews}/${remark.id}/dismissals`, { message: 'x' })).status).toBe(422);
    await rest('PUT', `${reviews}/${block.id}`, { body: 'Not yet' });
    await mutate('dismissPullRequestReview', { pullRequestReviewId: block.node_id, message: 'Fixed' });
    await mutate('minimizeComment', { subjectId: remark.node_id, classifier: 'RESOLVED' });
    expect(github.pull(1).allReviews).toMatchObject([{ minimized: true }, { state: 'DISMISSED', body: 'Not yet' }]);
    const own = github.open({ by: github.bot });
    expect((await rest('POST', `${REPO}/pulls/${own}/reviews`, { event: 'APPROVE' })).status).toBe(422);
  });

  it('opens, edits and closes an issue', async () => {
    const { github, rest, repository } = await start();
    await rest('POST', `${REPO}/issues`, { title: 'Updates', body: 'one', labels: ['board'] });
    await rest('PATCH', `${REPO}/issues/1`, { body: 'two', state: 'closed', state_reason: 'not_planned' });
    expect(github.issues()).toMatchObject([{ state: 'closed', body: 'two', labels: ['board'] }]);
    expect(await repository('issue(number: 1) { stateReason }')).toEqual({ issue: { stateReason: 'NOT_PLANNED' } });
    expect((await rest('PATCH', `${REPO}/issues/1`, { milestone: 1 })).status).toBe(501);
  });

  it('sets a commit status under its own name', async () => {
    const { github, rest, open, pull } = await start();
    const set = (sha: string, description: string) =>
      rest('POST', `${REPO}/statuses/${sha}`, { state: 'success', context: 'upkeep/note', description });
    const { head } = github.pull(open());
    github.checks(1, { build: 'pending' });
    expect((await set(head, 'x'.repeat(141))).status).toBe(422);
    expect((await set('a'.repeat(40), 'x')).status).toBe(422);
    expect((await set(head, 'read')).status).toBe(201);
    const { commits } = await pull(
      'commits(last: 1) { nodes { commit { status { contexts { creator { login } } } } } }',
    );
    expect(commits.nodes[0].commit.status.contexts).toEqual(
      ['ci', 'github-actions'].map((login) => ({ creator: { login } })),
    );
    expect((await rest('GET', `${REPO}/commits/${head}/status`)).body).toMatchObject({
      state: 'pending',
      total_count: 2,
    });
    expect((await rest('GET', `${REPO}/commits/${head}/statuses`)).body[0].description).toBe('read');
  });
});
