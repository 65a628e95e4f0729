import * as z from 'zod';
import type { Invitation, OrganizationTeam, SyncedTeam } from '../../facts/organization.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { failedWith, GitHubError } from '../client/errors.ts';

const MEMBERS = 'the organization permission "Members: read"';

async function list<T>(client: GitHubClient, call: Call, item: z.ZodType<T>, needs: string = MEMBERS): Promise<T[]> {
  const organization = call.request.includes('{org}') ? { org: client.owner } : {};
  try {
    return await client.getAll({ ...call, parameters: { ...organization, ...call.parameters } }, item);
  } catch (error) {
    if (!failedWith(error, 'forbidden', 'not-found')) throw error;
    throw new GitHubError('forbidden', `${error.message} Give upkeep an App token with ${needs}.`);
  }
}

const slugged = z.object({ slug: z.string() });
const team = slugged.extend({
  id: z.number(),
  name: z.string(),
  description: z.string().nullable(),
  parent: slugged.nullish(),
});

export async function listTeams(client: GitHubClient): Promise<OrganizationTeam[]> {
  const teams = await list(client, { doing: 'list the teams', request: 'GET /orgs/{org}/teams' }, team);
  const call = { doing: 'list the teams with access', request: 'GET /repos/{owner}/{repo}/teams' };
  const granted = await list(client, call, slugged, 'the repository permission "Administration: read"');
  const slugs = new Set(granted.map(({ slug }) => slug));
  return teams.map((each) => ({ ...each, parent: each.parent?.slug, hasAccess: slugs.has(each.slug) }));
}

/** Members of child teams are included. */
export async function readRoles(
  client: GitHubClient,
  slug: string,
): Promise<Pick<SyncedTeam, 'maintainers' | 'members'>> {
  async function withRole(role: string): Promise<Record<string, number>> {
    const request = 'GET /orgs/{org}/teams/{team_slug}/members';
    const call = { doing: `read the team ${slug}`, request, parameters: { team_slug: slug, role } };
    const people = await list(client, call, z.object({ id: z.number(), login: z.string() }));
    return Object.fromEntries(people.map(({ login, id }) => [login, id]));
  }
  return { maintainers: await withRole('maintainer'), members: await withRole('member') };
}

export async function listInvitations(client: GitHubClient, state: 'pending' | 'lapsed'): Promise<Invitation[]> {
  const request = state === 'pending' ? 'GET /orgs/{org}/invitations' : 'GET /orgs/{org}/failed_invitations';
  const item = z.object({ login: z.string().nullable(), created_at: z.string().transform(Date.parse) });
  const invitations = await list(client, { doing: `list the ${state} invitations`, request }, item);
  return invitations.map(({ login, created_at: at }) => ({ login: login ?? '', at }));
}

/** Someone who is in the organization already is added at once. */
export function inviteToTeam(org: string, slug: string, login: string): Call {
  return {
    doing: `invite ${login} to ${slug}`,
    request: 'PUT /orgs/{org}/teams/{team_slug}/memberships/{username}',
    parameters: { org, team_slug: slug, username: login, role: 'member' },
  };
}

export function isOverInvitationLimit(error: unknown): boolean {
  return failedWith(error, 'rejected') && /invitation rate limit/i.test(error.message);
}
