import { found } from '../errors.ts';
import type { Account } from '../state/account.ts';
import { pendingInvitations } from '../state/memberships.ts';
import type { Model } from '../state/model.ts';
import { accountId, nodeId } from '../state/node-ids.ts';
import { demand } from '../state/permissions.ts';
import { isBot, isTeam, type Reviewer, sameName, type Team } from '../state/records.ts';
import { BY_ID, connection, Field, listing, type Paging, page } from './fields.ts';

interface MemberFilter {
  query?: string | null;
  membership?: 'ALL' | 'IMMEDIATE' | 'CHILD_TEAM';
  role?: string | null;
}

export function mentions(text: string, query: string | null | undefined): boolean {
  return text.toLowerCase().includes(query?.toLowerCase() ?? '');
}

/** Unlike REST, GraphQL drops the `[bot]` from a login, and has null for a deleted account. */
export function actor(account: Account | undefined): object | null {
  if (!account || account.deleted) return null;
  return {
    __typename: isBot(account) ? 'Bot' : 'User',
    id: () => accountId(account),
    login: account.login.replace(/\[bot\]$/, ''),
    databaseId: account.id,
    name: null,
  };
}

/** For the fields that can hold only a User. */
export function user(account: Account | undefined): object | null {
  return account && isBot(account) ? null : actor(account);
}

function members(model: Model, team: Team, { query, membership, role, ...paging }: MemberFilter & Paging): object {
  const roleOf = (account: Account): string => (team.roles.get(account) ?? 'member').toUpperCase();
  const listed = model.people
    .membersOf(team)
    .filter((account) => membership === 'ALL' || team.roles.has(account) === (membership === 'IMMEDIATE'))
    .filter((account) => mentions(account.login, query) && (!role || roleOf(account) === role));
  return page(listed, paging, actor, BY_ID, (account) => ({ role: roleOf(account) }));
}

function teamRepositories(model: Model, team: Team, { query, ...paging }: { query?: string } & Paging): object {
  const { repository } = model;
  const access = model.people.accessOfTeams([team]);
  const listed = access && mentions(repository.name, query) ? [repository] : [];
  const toNode = (): object => ({ name: repository.name, nameWithOwner: repository.fullName });
  return page(listed, paging, toNode, BY_ID, () => ({ permission: access?.toUpperCase() }));
}

/** Null for a token that may not read the organization's members. */
export function teamObject(model: Model, team: Team | undefined): object | null {
  if (!team || !model.canReadTeams) return null;
  const { people } = model;
  return {
    __typename: 'Team',
    id: nodeId('Team', team.id),
    databaseId: team.id,
    slug: team.slug,
    combinedSlug: `${model.repository.owner}/${team.slug}`,
    name: team.name,
    description: team.description,
    privacy: 'VISIBLE',
    parentTeam: () => teamObject(model, team.parent),
    members: listing<MemberFilter>(['query', 'membership', 'role'], (args) => members(model, team, args)),
    childTeams: listing<{ immediateOnly: boolean }>(['immediateOnly'], (args) => {
      const children = [...people.teams.values()].filter(({ parent }) =>
        args.immediateOnly ? parent === team : parent && people.lineOf(parent).includes(team),
      );
      return page(children, args, (child) => teamObject(model, child));
    }),
    repositories: listing<{ query?: string }>(['query'], (args) => teamRepositories(model, team, args)),
    invitations: connection(
      () => pendingInvitations(model).filter(({ teams }) => teams.has(team)),
      ({ invitee, at }) => ({ invitee: actor(invitee), createdAt: at }),
    ),
  };
}

/** A team that the token may not see is an error beside the rest of the data. */
export function reviewerObject(model: Model, reviewer: Reviewer): () => object | null {
  return () => {
    if (!isTeam(reviewer)) return actor(reviewer);
    demand(model.permissions, 'read', 'members');
    return teamObject(model, reviewer);
  };
}

export function organization(model: Model, login: string): object {
  const { people, repository } = model;
  found(sameName(login, repository.owner) || undefined, `organization ${login}`);
  return {
    __typename: 'Organization',
    login: repository.owner,
    team: new Field<{ slug: string }>(['slug'], ({ slug }) => teamObject(model, people.findTeam(slug))),
    teams: listing<{ query?: string; rootTeamsOnly: boolean }>(['query', 'rootTeamsOnly'], (args) => {
      demand(model.permissions, 'read', 'members');
      const teams = [...people.teams.values()]
        .filter(({ slug, name }) => mentions(slug, args.query) || mentions(name, args.query))
        .filter(({ parent }) => !(args.rootTeamsOnly && parent));
      return page(teams, args, (team) => teamObject(model, team));
    }),
    membersWithRole: listing([], (paging) => {
      demand(model.permissions, 'read', 'members');
      return page([...people.members], paging, actor, BY_ID);
    }),
  };
}

export function collaborators(model: Model, args: { login?: string | null; query?: string | null } & Paging): object {
  const { people } = model;
  const candidates = args.login ? [people.find(args.login) ?? []].flat() : [...people.members];
  const listed = candidates.filter((account) => people.accessOf(account) && mentions(account.login, args.query));
  return page(listed, args, actor, BY_ID, (account) => ({ permission: people.accessOf(account)?.toUpperCase() }));
}
