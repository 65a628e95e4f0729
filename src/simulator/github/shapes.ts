import { type Branch, isBot, isOpen, type Model, type Post, type PullState } from './model.ts';

// What REST replies and webhook payloads have in common. The descriptions fill in the rest.

export function postNodeId(post: Post): string {
  return `post-${post.id}`;
}

export function pullNodeId(pull: PullState): string {
  return `pull-${pull.number}`;
}

export function userShape(model: Model, login: string): object {
  return { login, id: model.idOf(login), type: isBot(login) ? 'Bot' : 'User' };
}

export function repositoryShape(model: Model, fullName: string): object {
  const [owner, name] = fullName.split('/');
  const fork = fullName !== model.world.repository;
  return { name, full_name: fullName, owner: { login: owner }, fork, default_branch: model.defaultBranch.name };
}

export function labelShapes(pull: PullState): object[] {
  return [...pull.labels].map((name) => ({ name }));
}

export function commentShape(model: Model, post: Post): object {
  return {
    id: post.id,
    node_id: postNodeId(post),
    body: post.body,
    created_at: post.at,
    updated_at: post.edits.at(-1)?.at ?? post.at,
    user: userShape(model, post.author),
  };
}

export function issueShape(model: Model, pull: PullState): object {
  return {
    number: pull.number,
    node_id: pullNodeId(pull),
    title: pull.title,
    draft: pull.draft,
    state: isOpen(pull) ? 'open' : 'closed',
    user: userShape(model, pull.author),
    labels: labelShapes(pull),
    created_at: pull.createdAt,
    updated_at: pull.updatedAt,
  };
}

function branchShape(model: Model, branch: Branch, sha: string): object {
  return { ref: branch.name, sha, repo: repositoryShape(model, branch.repository) };
}

export function pullShape(model: Model, pull: PullState): object {
  return {
    ...issueShape(model, pull),
    head: branchShape(model, pull.head, pull.head.oid),
    base: branchShape(model, pull.base, model.baseOf(pull)),
    requested_reviewers: [...pull.users].map((login) => userShape(model, login)),
    requested_teams: [...pull.teams].map((slug) => ({ slug, name: slug })),
  };
}
