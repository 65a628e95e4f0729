import { describe, expect, it } from 'vitest';
import { REPO, start, world } from './github-harness.ts';

const DAY = 86_400_000;

describe('accounts', () => {
  it('keep their id through a rename, while the login goes to someone else', async () => {
    const { github, open, pull, rest } = await start();
    open(undefined, 'keeper');
    github.rename({ user: 'keeper', to: 'renamed' });
    github.signUp({ user: 'keeper', id: 50 });
    expect((await pull('author { login ... on User { databaseId } }')).author).toEqual({
      login: 'renamed',
      databaseId: 2,
    });
    expect((await rest('GET', '/users/Keeper')).body.id).toBe(50);
    expect((await rest('GET', `${REPO}/collaborators/keeper`)).status).toBe(404);
    expect((await rest('GET', '/repos/renamed/pkgs/activity')).body).toHaveLength(1);
  });

  it('leave a ghost behind, and fail only their own place among several ids', async () => {
    const { github, open, pull, rest, graphql } = await start();
    open();
    github.deleteAccount({ user: 'stranger' });
    expect(await pull('author { login } headRepository { name }')).toEqual({ author: null, headRepository: null });
    expect((await rest('GET', `${REPO}/pulls/1`)).body.user.login).toBe('ghost');
    expect((await rest('GET', '/user/3')).status).toBe(404);
    const lookUp = (ids: number[]) =>
      graphql('query($ids: [ID!]!) { nodes(ids: $ids) { ... on User { login } } }', {
        ids: ids.map((id) => btoa(`04:User${id}`)),
      });
    expect(await lookUp([3, 2, 4])).toMatchObject({
      data: { nodes: [null, { login: 'keeper' }, null] },
      errors: [0, 2].map((index) => ({ type: 'NOT_FOUND', path: ['nodes', index] })),
    });
    expect((await lookUp(Array(101).fill(2))).errors[0].message).toMatch(/more than 100/);
    github.label(1, { by: 'keeper', name: 'x' });
    github.review(1, { by: 'keeper', state: 'approve' });
    expect(github.takeEvents()).toHaveLength(3);
  });

  it('publish their own GPG keys', async () => {
    const { github, rest } = await start();
    github.addGpgKey({ user: 'keeper', key: 'armour' });
    expect((await rest('GET', '/users/keeper/gpg_keys')).body).toMatchObject([{ raw_key: 'armour' }]);
    expect((await rest('GET', '/users/writer/gpg_keys')).body).toEqual([]);
    expect((await rest('GET', '/users/nobody/gpg_keys')).status).toBe(404);
  });

  it('are first-time contributors until something of theirs is merged', async () => {
    const { github, open, pull } = await start();
    expect(await pull('authorAssociation', open())).toEqual({ authorAssociation: 'FIRST_TIME_CONTRIBUTOR' });
    github.merge(1, { by: 'writer' });
    expect(await pull('authorAssociation')).toEqual({ authorAssociation: 'CONTRIBUTOR' });
  });
});

describe('teams', () => {
  const teams = {
    parent: { access: 'write' as const, members: [], maintainers: ['writer'] },
    child: { access: 'none' as const, members: ['keeper'], parent: 'parent' },
    outside: { access: 'none' as const, members: ['member0'] },
  };
  const members = (membership: string) => `{ organization(login: "acme") { team(slug: "parent") {
    members(first: 9, membership: ${membership}) { edges { role node { login } } }
  } } }`;

  it("count a child's members as their own, and pass their access down", async () => {
    const { graphql, rest, open } = await start({ teams });
    const edges = async (membership: string) =>
      (await graphql(members(membership))).data.organization.team.members.edges;
    const lead = { role: 'MAINTAINER', node: { login: 'writer' } };
    expect(await edges('ALL')).toEqual([lead, { role: 'MEMBER', node: { login: 'keeper' } }]);
    expect(await edges('IMMEDIATE')).toEqual([lead]);
    expect((await rest('GET', '/orgs/acme/teams/parent/teams')).body).toMatchObject([{ parent: { slug: 'parent' } }]);
    expect((await rest('GET', `${REPO}/collaborators/keeper/permission`)).body.permission).toBe('write');
    const asked = await rest('POST', `${REPO}/pulls/${open()}/requested_reviewers`, { team_reviewers: ['outside'] });
    expect(asked.status).toBe(422);
  });

  it('cannot be their own ancestors', async () => {
    await expect(start({ teams: { ...teams, parent: { ...teams.parent, parent: 'child' } } })).rejects.toThrow(
      'ancestor',
    );
  });

  it("are hidden from a workflow's token, which cannot be given the permission", async () => {
    const { graphql, rest } = await start({ teams, token: 'workflow' });
    expect((await graphql(members('ALL'))).data.organization.team).toBeNull();
    const { status, headers } = await rest('GET', '/orgs/acme/teams');
    expect([status, headers.get('x-accepted-github-permissions')]).toEqual([403, 'members=read']);
    await expect(start({ token: 'workflow', permissions: { members: 'read' } })).rejects.toThrow('cannot have');
  });

  it('only invite an outsider, so many a day, for seven days', async () => {
    const users = { ...world.users, newcomer: 50 };
    const { github, rest } = await start({ users, invitationsPerDay: 1, permissions: { members: 'write' } });
    const add = (login: string) => rest('PUT', `/orgs/acme/teams/keepers/memberships/${login}`, {});
    expect((await add('writer')).body.state).toBe('active');
    expect((await add('stranger')).body.state).toBe('pending');
    expect((await add('newcomer')).status).toBe(422);
    github.advance(DAY);
    await add('newcomer');
    github.invitation({ user: 'newcomer', accepts: true });
    expect(github.team('keepers')).toEqual({ members: ['keeper', 'newcomer', 'writer'], invited: ['stranger'] });
    github.advance(6 * DAY);
    expect((await rest('GET', '/orgs/acme/invitations')).body).toEqual([]);
    expect((await rest('GET', '/orgs/acme/failed_invitations')).body).toMatchObject([{ login: 'stranger' }]);
    expect(() => github.invitation({ user: 'stranger', accepts: true })).toThrow('no pending invitation');
  });
});

describe("the token's permissions", () => {
  it.each([
    ['pull_requests', 'POST', `${REPO}/issues/1/comments`, { body: 'x' }],
    ['pull_requests', 'POST', `${REPO}/issues/1/labels`, { labels: ['x'] }],
    ['pull_requests', 'POST', `${REPO}/pulls/1/requested_reviewers`, { reviewers: ['keeper'] }],
    ['pull_requests', 'PATCH', `${REPO}/pulls/1`, { state: 'closed' }],
    ['issues', 'POST', `${REPO}/issues`, { title: 'x' }],
    ['contents', 'POST', `${REPO}/git/blobs`, { content: 'x' }],
    ['contents', 'DELETE', `${REPO}/git/refs/heads/stable`, undefined],
    ['statuses', 'POST', `${REPO}/statuses/HEAD`, { state: 'success' }],
    ['members', 'PUT', '/orgs/acme/teams/keepers/memberships/writer', {}],
  ])('need %s for %s %s, and a header says so', async (scope, method, path, body) => {
    const { github, rest, open } = await start({ permissions: { [scope]: 'read' } });
    const { status, headers } = await rest(method, path.replace('HEAD', github.pull(open()).head), body);
    expect([status, headers.get('x-accepted-github-permissions')]).toEqual([403, `${scope}=write`]);
    expect(github.takeBotActions()).toEqual([]);
  });

  it('need contents to merge', async () => {
    const { land, open } = await start({ permissions: { contents: 'read' } });
    expect(await land('merge', open())).toMatch(/not accessible/);
  });
});
