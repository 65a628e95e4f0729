import { found, Refusal } from '../errors.ts';
import type { Account } from '../state/account.ts';
import {
  addToTeam,
  expiryOf,
  failedInvitations,
  invite,
  pendingFor,
  pendingInvitations,
} from '../state/memberships.ts';
import type { Model } from '../state/model.ts';
import { LEVELS } from '../state/people.ts';
import { demand } from '../state/permissions.ts';
import { type Invitation, sameName, type Team, timestamp } from '../state/records.ts';
import { teamShape, userShape } from '../state/shapes.ts';
import type { Access } from '../types.ts';
import { choice, Listing, type RestRequest, type Routes } from './route.ts';

const ROLE_NAMES: Partial<Record<Access, string>> = { read: 'pull', write: 'push' };

/** Everything about the organization takes the permission to read its members. */
function requireOrganization(model: Model, { path }: RestRequest): void {
  found(sameName(model.repository.owner, path.org) || undefined, `organization ${path.org}`);
  demand(model.permissions, 'read', 'members');
}

function teamAt(model: Model, request: RestRequest): Team {
  requireOrganization(model, request);
  return model.people.team(request.path.team_slug);
}

function accountWith({ people }: Model, id: number): Account {
  return found(people.withId(id), `account ${id}`);
}

function listGpgKeys({ people }: Model, { path }: RestRequest): unknown {
  const account = people.named(path.username);
  const keys = people.gpgKeys.filter(({ owner }) => owner === account);
  return new Listing(keys, ({ id, key }) => ({ id, raw_key: key }));
}

function checkCollaborator({ people }: Model, { path }: RestRequest): void {
  const account = people.find(path.username);
  found(account && people.accessOf(account), `collaborator "${path.username}"`);
}

/** Everyone can read a public repository, and `permission` knows only the three oldest roles. */
function getPermission({ people }: Model, { path }: RestRequest): object {
  const account = people.named(path.username);
  const role = people.accessOf(account) ?? 'read';
  const permission = role === 'maintain' ? 'write' : role === 'triage' ? 'read' : role;
  return { permission, role_name: role, user: { ...userShape(account), role_name: role } };
}

function collaboratorShape({ people }: Model, account: Account): object {
  const permissions = Object.fromEntries(
    LEVELS.map((level) => [ROLE_NAMES[level] ?? level, people.has(account, level)]),
  );
  return { ...userShape(account), role_name: people.accessOf(account), permissions };
}

/** A higher role has the permissions of the lower ones. */
function listCollaborators(model: Model, { query }: RestRequest): unknown {
  choice(query, 'affiliation', 'all');
  const names = LEVELS.map((level) => ROLE_NAMES[level] ?? level);
  const needed = LEVELS[names.indexOf(choice(query, 'permission', ...names))] ?? 'read';
  const listed = model.people.collaborators().filter((account) => model.people.has(account, needed));
  return new Listing(listed, (account) => collaboratorShape(model, account));
}

function nestedTeamShape(team: Team): object {
  return { ...teamShape(team), privacy: 'closed', permission: 'pull', parent: team.parent && teamShape(team.parent) };
}

function listTeams(model: Model, request: RestRequest): unknown {
  requireOrganization(model, request);
  return new Listing([...model.people.teams.values()], nestedTeamShape);
}

function listChildren(model: Model, request: RestRequest): unknown {
  const team = teamAt(model, request);
  const children = [...model.people.teams.values()].filter(({ parent }) => parent === team);
  return new Listing(children, nestedTeamShape);
}

/** Those that were given access themselves, without their children. */
function listRepositoryTeams(model: Model): unknown {
  demand(model.permissions, 'read', 'administration');
  const teams = [...model.people.teams.values()].filter(({ access }) => access);
  const permissionOf = ({ access = 'read' }: Team): string => ROLE_NAMES[access] ?? access;
  return new Listing(teams, (team) => ({ ...nestedTeamShape(team), permission: permissionOf(team) }));
}

function listMembers(model: Model, request: RestRequest): unknown {
  const team = teamAt(model, request);
  const role = choice(request.query, 'role', 'all', 'member', 'maintainer');
  const members = model.people
    .membersOf(team)
    .filter((who) => role === 'all' || role === (team.roles.get(who) ?? 'member'));
  return new Listing(members, userShape);
}

function listOrganization(model: Model, request: RestRequest): unknown {
  requireOrganization(model, request);
  return new Listing([...model.people.members], userShape);
}

function getMembership(model: Model, request: RestRequest): object {
  const [team, account] = [teamAt(model, request), model.people.named(request.path.username)];
  if (model.people.membersOf(team).includes(account))
    return { state: 'active', role: team.roles.get(account) ?? 'member' };
  found(pendingFor(model, account)?.teams.has(team) || undefined, `membership of ${account.login} in ${team.slug}`);
  return { state: 'pending', role: 'member' };
}

function setMembership(model: Model, request: RestRequest<{ role?: 'member' | 'maintainer' }>): object {
  addToTeam(model, teamAt(model, request), model.people.named(request.path.username), request.body.role ?? 'member');
  return getMembership(model, request);
}

function invitationShape({ clock }: Model, invitation: Invitation): object {
  const { id, invitee, inviter, teams, at } = invitation;
  const failure = { failed_at: timestamp(expiryOf(invitation)), failed_reason: 'Invitation expired.' };
  return {
    id,
    login: invitee.deleted ? null : invitee.login,
    role: 'direct_member',
    created_at: at,
    inviter: userShape(inviter),
    team_count: teams.size,
    ...(clock.time >= expiryOf(invitation) && failure),
  };
}

function invitations(list: (model: Model) => Invitation[]): Routes[string] {
  function answer(model: Model, request: RestRequest): unknown {
    requireOrganization(model, request);
    const team = request.path.team_slug === undefined ? undefined : teamAt(model, request);
    const listed = list(model).filter(({ teams }) => !team || teams.has(team));
    return new Listing(listed, (invitation) => invitationShape(model, invitation));
  }
  return { answer, paging: 'page' };
}

function createInvitation(model: Model, request: RestRequest<{ invitee_id?: number; team_ids?: number[] }>): object {
  requireOrganization(model, request);
  const { invitee_id: id = 0, team_ids: ids = [] } = request.body;
  const teams = [...model.people.teams.values()].filter((team) => ids.includes(team.id));
  if (teams.length < new Set(ids).size) throw new Refusal(422, 'One of the teams does not exist');
  return invitationShape(model, invite(model, accountWith(model, id), teams));
}

export const PEOPLE_ROUTES: Routes = {
  'GET /user/{account_id}': { answer: (model, { path }) => userShape(accountWith(model, Number(path.account_id))) },
  'GET /users/{username}': { answer: ({ people }, { path }) => userShape(people.named(path.username)) },
  'GET /users/{username}/gpg_keys': { answer: listGpgKeys, paging: 'page' },
  'GET /repos/{owner}/{repo}/collaborators': {
    answer: listCollaborators,
    paging: 'page',
    accepts: ['permission', 'affiliation'],
  },
  'GET /repos/{owner}/{repo}/collaborators/{username}': { answer: checkCollaborator, status: 204 },
  'GET /repos/{owner}/{repo}/collaborators/{username}/permission': { answer: getPermission },
  'GET /repos/{owner}/{repo}/teams': { answer: listRepositoryTeams, paging: 'page' },
  'GET /orgs/{org}/members': { answer: listOrganization, paging: 'page' },
  'GET /orgs/{org}/teams': { answer: listTeams, paging: 'page' },
  'GET /orgs/{org}/teams/{team_slug}': { answer: (model, request) => nestedTeamShape(teamAt(model, request)) },
  'GET /orgs/{org}/teams/{team_slug}/teams': { answer: listChildren, paging: 'page' },
  'GET /orgs/{org}/teams/{team_slug}/members': { answer: listMembers, paging: 'page', accepts: ['role'] },
  'GET /orgs/{org}/teams/{team_slug}/memberships/{username}': { answer: getMembership },
  'PUT /orgs/{org}/teams/{team_slug}/memberships/{username}': { answer: setMembership, accepts: ['role'] },
  'GET /orgs/{org}/teams/{team_slug}/invitations': invitations(pendingInvitations),
  'GET /orgs/{org}/invitations': invitations(pendingInvitations),
  'GET /orgs/{org}/failed_invitations': invitations(failedInvitations),
  'POST /orgs/{org}/invitations': { answer: createInvitation, status: 201, accepts: ['invitee_id', 'team_ids'] },
};
