import { describe, expect, it } from 'vitest';
import { crowd, LONG_TEXT, REPO, start } from './github-harness.ts';

const REVIEWERS = `${REPO}/pulls/1/requested_reviewers`;
const COMMENTS = `${REPO}/issues/1/comments`;
const LABELS = `${REPO}/issues/1/labels`;

describe('the door', () => {
  it('wants the token, and JSON', async () => {
    const { github } = await start();
    expect((await fetch(`${github.url}/user/1`)).status).toBe(401);
    expect((await fetch(`${github.url}/user/1`, { headers: { authorization: 'token wrong' } })).status).toBe(401);
    const headers = { authorization: `Bearer ${github.token}` };
    expect((await fetch(`${github.url}/graphql`, { method: 'POST', headers, body: '{' })).status).toBe(400);
  });

  it('dates replies by the simulated clock, which only moves forward', async () => {
    const { github, rest } = await start();
    github.advance(86_400_000);
    expect((await rest('GET', '/user/1')).headers.get('date')).toBe(github.now().toUTCString());
    expect(() => github.advance(-1)).toThrow(RangeError);
  });

  it('tells what it does not simulate from what does not exist', async () => {
    const { rest } = await start();
    expect((await rest('GET', `${REPO}/milestones`)).status).toBe(501);
    expect((await rest('GET', `${REPO}/issues?assignee=keeper`)).status).toBe(501);
    for (const path of [
      '/user/99',
      `${REPO}/pulls/1/files`,
      '/repos/a/b/activity',
      '/orgs/other/teams/crowd/members',
    ]) {
      expect((await rest('GET', path)).status, path).toBe(404);
    }
  });
});

describe('reading', () => {
  it('pages with Link, 30 by default and 100 at most', async () => {
    const { github, rest } = await start();
    expect((await rest('GET', '/orgs/acme/teams/crowd/members')).body).toHaveLength(30);
    const first = await rest('GET', '/orgs/acme/teams/crowd/members?per_page=500');
    const next = /<([^>]+)>; rel="next"/.exec(first.headers.get('link') ?? '')?.[1] ?? '';
    const second = await rest('GET', next.slice(github.url.length));
    expect(first.body).toHaveLength(100);
    expect([...first.body, ...second.body].map(({ login }) => login)).toEqual(crowd);
    expect(second.headers.get('link')).not.toContain('next');
  });

  it('hides teams from a token without that permission', async () => {
    const { rest, open } = await start({ canReadTeams: false });
    open();
    expect((await rest('GET', '/orgs/acme/teams/crowd/members')).status).toBe(403);
    expect((await rest('POST', REVIEWERS, { team_reviewers: ['crowd'] })).status).toBe(422);
  });

  it('reports access as GitHub does', async () => {
    const { rest } = await start();
    const get = (path: string) => rest('GET', `${REPO}/collaborators/${path}`);
    expect((await get('Keeper')).status).toBe(204);
    expect((await get('stranger')).status).toBe(404);
    expect((await get('writer/permission')).body).toMatchObject({ permission: 'write', role_name: 'maintain' });
    expect((await get('keeper/permission')).body).toMatchObject({ permission: 'read', role_name: 'triage' });
    expect((await rest('GET', `${REPO}/collaborators?permission=push`)).body).toMatchObject([
      { login: 'writer', permissions: { push: true, admin: false } },
    ]);
    expect((await rest('GET', '/user/4')).body).toMatchObject({ login: 'updater[bot]', type: 'Bot' });
  });

  it('diffs against the merge base and detects renames', async () => {
    const { github, rest } = await start();
    const files = { 'a.txt': null, 'moved "é".txt': `${LONG_TEXT}more\n` };
    github.open({ by: 'keeper', renames: { 'dir/long.txt': 'moved "é".txt' }, files });
    github.commit({ branch: 'main', files: { 'later.txt': 'x' } });
    expect((await rest('GET', `${REPO}/pulls/1/files`)).body).toMatchObject([
      { filename: 'a.txt', status: 'removed' },
      { filename: 'moved "é".txt', status: 'renamed', previous_filename: 'dir/long.txt' },
    ]);
  });

  it('lists no more than 3,000 files, but counts them all', async () => {
    const { rest, open, pull } = await start();
    open(Object.fromEntries(Array.from({ length: 3001 }, (_, index) => [`f/${index}`, `${index}`])));
    expect((await rest('GET', `${REPO}/pulls/1/files?per_page=100&page=30`)).body).toHaveLength(100);
    expect((await rest('GET', `${REPO}/pulls/1/files?per_page=100&page=31`)).body).toEqual([]);
    expect(await pull('changedFiles')).toEqual({ changedFiles: 3001 });
  });

  it("dates pushes to a fork by the clock and not by the commit's claim", async () => {
    const { github, rest, open, pull } = await start();
    open();
    github.advance(60_000);
    github.push(1, { by: 'stranger', files: { b: 'b' }, force: true, dated: '2020-01-01' });
    const head = await pull('headRefName headRefOid commits(first: 5) { nodes { commit { committedDate } } }');
    expect(head.commits.nodes).toEqual([{ commit: { committedDate: '2020-01-01T00:00:00Z' } }]);
    const activity = `activity?ref=refs/heads/${head.headRefName}`;
    const { body } = await rest('GET', `/repos/stranger/pkgs/${activity}`);
    expect(body).toMatchObject([
      { activity_type: 'force_push', after: head.headRefOid, before: body[1].after },
      { activity_type: 'branch_creation' },
    ]);
    expect(Date.parse(body[0].timestamp)).toBe(github.now().getTime());
    expect((await rest('GET', `${REPO}/${activity}`)).body).toEqual([]);
  });
});

describe('writing', () => {
  it.each([
    ['the author', { reviewers: ['writer', 'keeper'] }, /author/],
    ['a non-collaborator', { reviewers: ['writer', 'stranger'] }, /collaborators/],
    ['an unknown login', { reviewers: ['writer', 'nobody'] }, /collaborators/],
    ['an unknown team', { reviewers: ['writer'], team_reviewers: ['constructor'] }, /collaborators/],
    ['a sixteenth reviewer', { reviewers: crowd.slice(0, 16) }, /at most 15/],
    ['a malformed body', { reviewers: 'writer' }, /Invalid request/],
  ])('fails a whole batch of review requests for %s', async (_, body, message) => {
    const { github, rest, open } = await start();
    open(undefined, 'keeper');
    const reply = await rest('POST', REVIEWERS, body);
    expect([reply.status, reply.body.message]).toEqual([422, expect.stringMatching(message)]);
    expect(github.pulls()[0]?.reviewers).toEqual([]);
  });

  it("lets a review clear its author's and their team's requests", async () => {
    const { github, rest, open, pull } = await start();
    open();
    const asked = await rest('POST', REVIEWERS, { reviewers: ['Keeper', 'writer'], team_reviewers: ['keepers'] });
    expect(asked.status).toBe(201);
    expect(github.pulls()[0]?.reviewers).toEqual(['keeper', 'keepers', 'writer']);
    github.review(1, { by: 'keeper', state: 'comment', body: 'Hm' });
    expect(github.pulls()[0]?.reviewers).toEqual(['writer']);
    expect((await rest('DELETE', REVIEWERS, { reviewers: ['writer'] })).status).toBe(200);
    expect(
      await pull(`reviews(first: 5) { nodes { onBehalfOf(first: 5) { nodes { slug } } } }
        timelineItems(first: 5, itemTypes: [REVIEW_REQUEST_REMOVED_EVENT]) {
          nodes { ... on ReviewRequestRemovedEvent { requestedReviewer { ... on User { login } } } }
        }`),
    ).toEqual({
      reviews: { nodes: [{ onBehalfOf: { nodes: [{ slug: 'keepers' }] } }] },
      timelineItems: { nodes: [{ requestedReviewer: { login: 'writer' } }] },
    });
  });

  it('caps labels, and refuses to remove an absent one', async () => {
    const { rest, open } = await start();
    open();
    expect((await rest('POST', LABELS, { labels: ['x'.repeat(51)] })).status).toBe(422);
    expect((await rest('POST', LABELS, { labels: [...crowd.slice(0, 99), 'a/b: c'] })).status).toBe(200);
    expect((await rest('POST', LABELS, { labels: ['one more'] })).status).toBe(422);
    expect((await rest('DELETE', `${LABELS}/${encodeURIComponent('a/b: c')}`)).body).toHaveLength(99);
    expect((await rest('DELETE', `${LABELS}/absent`)).status).toBe(404);
  });

  it("caps comments, records the bot's, and sends no webhook for them", async () => {
    const { github, rest, open } = await start();
    open();
    github.takeEvents();
    for (const body of [{}, { body: ' ' }, { body: 'x'.repeat(65_537) }]) {
      expect((await rest('POST', COMMENTS, body)).status).toBe(422);
    }
    expect((await rest('POST', '/repos/stranger/pkgs/issues/1/comments', { body: 'x' })).status).toBe(403);
    const { body } = await rest('POST', COMMENTS, { body: 'one' });
    await rest('PATCH', `${REPO}/issues/comments/${body.id}`, { body: 'two' });
    expect(github.pulls()[0]?.comments).toEqual(['two']);
    expect(github.takeBotActions()).toEqual([
      { pull: 1, text: 'commented', body: 'one' },
      { pull: 1, text: 'edited a comment', body: 'two' },
    ]);
    expect(github.takeEvents()).toEqual([]);
  });
});

describe('rate limits', () => {
  it('keeps an hourly quota for each API', async () => {
    const { github, rest } = await start({ quota: 1 });
    const viewer = () => rest('POST', '/graphql', { query: '{ viewer { login } }' });
    expect((await rest('GET', '/user/1')).headers.get('x-ratelimit-remaining')).toBe('0');
    const refused = await rest('GET', '/user/1');
    expect(refused.status).toBe(403);
    expect((await viewer()).body.data).toEqual({ viewer: { login: 'github-actions[bot]' } });
    expect(await viewer()).toMatchObject({ status: 200, body: { errors: [{ type: 'RATE_LIMITED' }] } });
    expect(github.takeCounts()).toEqual({ reads: 4, writes: 0, points: 1 });
    github.advance(Number(refused.headers.get('x-ratelimit-reset')) * 1000 - github.now().getTime());
    expect((await rest('GET', '/user/1')).status).toBe(200);
  });

  it('allows 80 writes a minute and 500 an hour, and says how long to wait', async () => {
    const { github, rest, open } = await start();
    open();
    const waits: [written: number, seconds: number][] = [];
    while (waits.length < 7) {
      const { status, headers } = await rest('POST', COMMENTS, { body: 'x' });
      if (status === 201) continue;
      const seconds = Number(headers.get('retry-after'));
      waits.push([github.pulls()[0]?.comments.length ?? 0, seconds]);
      github.advance(seconds * 1000);
    }
    expect(waits).toEqual([...[80, 160, 240, 320, 400, 480].map((written) => [written, 60]), [500, 3240]]);
    expect((await rest('POST', COMMENTS, { body: 'x' })).status).toBe(201);
  }, 60_000);
});
