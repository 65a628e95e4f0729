import type { Model, Post, PullState } from './model.ts';

// What REST replies and webhook payloads have in common.

export function userShape(model: Model, login: string): object {
  return { login, id: model.idOf(login), type: login.endsWith('[bot]') ? 'Bot' : 'User' };
}

export function commentShape(model: Model, post: Post): object {
  const { id, body, at, author } = post;
  return { id, node_id: `post-${id}`, body, created_at: at, user: userShape(model, author) };
}

export function issueShape(model: Model, pull: PullState): object {
  const { number, title, draft } = pull;
  const state = pull.state === 'open' || pull.state === 'queued' ? 'open' : 'closed';
  return { number, title, draft, state, user: userShape(model, pull.author) };
}

export function pullShape(model: Model, pull: PullState): object {
  const head = { ref: pull.head.branch, sha: pull.head.oid };
  return { ...issueShape(model, pull), head, base: { ref: pull.base, sha: model.baseOf(pull) } };
}
