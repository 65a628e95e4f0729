import type { Account } from './account.ts';
import type { Model } from './model.ts';
import { accountId, itemId, nodeId, postId } from './node-ids.ts';
import {
  type Item,
  isBot,
  isOpen,
  isTeam,
  type Label,
  type Post,
  type Pull,
  type Review,
  type Team,
} from './records.ts';
import type { Branch, Repository } from './repository.ts';

// What REST replies and webhook payloads have in common. The descriptions fill in the rest.

export const WEB = 'https://github.invalid';
const GHOST: Account = { id: 10137, login: 'ghost', deleted: false };

export function itemUrl({ repository }: Model, { kind, number }: Item): string {
  return `${WEB}/${repository.fullName}/${kind === 'pull' ? 'pull' : 'issues'}/${number}`;
}

/** The token sees who belongs to the organization only if it may read its members. */
export function association(model: Model, item: Item, account: Account): string {
  const { people } = model;
  if (people.members.has(account) && model.canReadTeams) return 'MEMBER';
  if (people.accessOf(account)) return 'COLLABORATOR';
  if (account.deleted) return 'NONE';
  if (people.contributors.has(account)) return 'CONTRIBUTOR';
  return item.kind === 'pull' && item.author === account && !isBot(account) ? 'FIRST_TIME_CONTRIBUTOR' : 'NONE';
}

export function userShape(account: Account): object {
  const shown = account.deleted ? GHOST : account;
  return { login: shown.login, id: shown.id, node_id: accountId(shown), type: isBot(shown) ? 'Bot' : 'User' };
}

export function teamShape({ id, slug, name, description }: Team): object {
  return { id, node_id: nodeId('Team', id), slug, name, description };
}

export function repositoryShape(repository: Repository): object {
  const { id, name, owner, fullName, parent, archived, defaultBranch } = repository;
  return {
    id,
    node_id: nodeId('Repository', fullName),
    name,
    full_name: fullName,
    html_url: encodeURI(`${WEB}/${fullName}`),
    owner: { login: owner, type: parent ? 'User' : 'Organization' },
    fork: parent !== undefined,
    archived,
    default_branch: defaultBranch.name,
  };
}

export function labelShape({ id, name, color, description }: Label): object {
  return { id, node_id: nodeId('Label', id), name, color, description: description ?? '' };
}

export function commentShape(model: Model, post: Post): object {
  return {
    id: post.id,
    node_id: postId(post),
    html_url: `${itemUrl(model, post.item)}#issuecomment-${post.id}`,
    body: post.body,
    created_at: post.at,
    updated_at: post.edits.at(-1)?.at ?? post.at,
    user: userShape(post.author),
    author_association: association(model, post.item, post.author),
  };
}

export function reviewShape(model: Model, review: Review): object {
  return {
    id: review.id,
    node_id: postId(review),
    html_url: `${itemUrl(model, review.item)}#pullrequestreview-${review.id}`,
    state: review.state,
    body: review.body,
    commit_id: review.oid,
    submitted_at: review.at,
    user: userShape(review.author),
    author_association: association(model, review.item, review.author),
  };
}

function conversationShape(model: Model, item: Item): object {
  return {
    id: item.number,
    number: item.number,
    node_id: itemId(item),
    html_url: itemUrl(model, item),
    title: item.title,
    body: item.body || null,
    state: isOpen(item) ? 'open' : 'closed',
    locked: item.locked,
    user: userShape(item.author),
    author_association: association(model, item, item.author),
    labels: [...item.labels].map(labelShape),
    comments: item.comments.length,
    created_at: item.createdAt,
    updated_at: item.updatedAt,
    closed_at: item.closedAt ?? null,
  };
}

/** REST counts a pull request as an issue too. */
export function issueShape(model: Model, item: Item): object {
  const own =
    item.kind === 'pull' ? { draft: item.draft, pull_request: {} } : { state_reason: item.stateReason?.toLowerCase() };
  return { ...conversationShape(model, item), ...own };
}

function branchShape({ name, repository }: Branch, sha: string): object {
  const repo = repository.deleted ? undefined : repositoryShape(repository);
  return { ref: name, label: `${repository.owner}:${name}`, sha, repo };
}

export function pullShape(model: Model, pull: Pull): object {
  const requests = [...pull.requests];
  return {
    ...conversationShape(model, pull),
    draft: pull.draft,
    merged: pull.merged !== undefined,
    merged_at: pull.merged ? pull.closedAt : null,
    merge_commit_sha: pull.merged?.commit ?? null,
    head: branchShape(pull.head, pull.headOid),
    base: branchShape(pull.base, pull.baseOid),
    requested_reviewers: requests.flatMap((who) => (isTeam(who) ? [] : userShape(who))),
    requested_teams: requests.filter(isTeam).map(teamShape),
  };
}

export function installationShape({ installation: id, repository, permissions }: Model): { permissions: object } {
  const granted = Object.entries({ ...permissions, metadata: 'read' }).filter(([, level]) => level !== 'none');
  const account = { login: repository.owner, type: 'Organization' };
  const shape = { id, account, app_slug: 'upkeep', target_type: 'Organization', repository_selection: 'selected' };
  return { ...shape, permissions: Object.fromEntries(granted) };
}
