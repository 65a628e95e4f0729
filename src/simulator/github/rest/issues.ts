import { found, notSimulated } from '../errors.ts';
import { addComment, deleteComment, editComment } from '../state/comments.ts';
import { close, openIssue, reopen, reword, type Wording } from '../state/items.ts';
import { addLabels, createLabel, DEFAULT_COLOR, findLabel, removeLabel, updateLabel } from '../state/labels.ts';
import type { Model } from '../state/model.ts';
import { type Item, isOpen, isReview, type Label, type Post, sameName } from '../state/records.ts';
import { commentShape, issueShape, labelShape } from '../state/shapes.ts';
import { choice, isSince, Listing, type RestRequest, type Routes, sorted } from './route.ts';

type Labels = { labels?: (string | { name: string })[] };
type Looks = Partial<Pick<Label, 'color' | 'description'>>;
export type Update = Partial<Wording> & { state?: string; state_reason?: string | null };

function itemAt(model: Model, { path }: RestRequest): Item {
  return model.item(Number(path.issue_number));
}

function commentAt(model: Model, { path }: RestRequest): Post {
  const post = model.posts.get(Number(path.comment_id));
  return found(post && !isReview(post) ? post : undefined, `comment ${path.comment_id}`);
}

function labelAt(model: Model, { path }: RestRequest): Label {
  return found(findLabel(model, path.name), `label "${path.name}"`);
}

function namesIn({ labels = [] }: Labels): string[] {
  return labels.map((label) => (typeof label === 'string' ? label : label.name));
}

export function inState<Each extends Item>(items: Each[], query: URLSearchParams): Each[] {
  const state = choice(query, 'state', 'open', 'closed', 'all');
  return items.filter((item) => state === 'all' || isOpen(item) === (state === 'open'));
}

/** Pull requests are listed too, and every label must be there. */
function listIssues(model: Model, { query }: RestRequest): unknown {
  const labels = (query.get('labels')?.split(',') ?? []).map((name) => findLabel(model, name));
  const items = inState(model.items, query)
    .filter((item) => labels.every((label) => label && item.labels.has(label)))
    .filter(
      ({ author, updatedAt }) =>
        sameName(author.login, query.get('creator') ?? author.login) && isSince(query, updatedAt),
    );
  const ordered = sorted(items, query, ({ updatedAt }) => updatedAt, 'desc');
  return new Listing(ordered, (item) => issueShape(model, item));
}

function createIssue(model: Model, { body }: RestRequest<Labels & { title: string; body?: string }>): object {
  const issue = openIssue(model, model.bot, { title: String(body.title), body: body.body ?? '' });
  addLabels(model, issue, model.bot, namesIn(body));
  return issueShape(model, issue);
}

export function update(model: Model, item: Item, { title, body, state, state_reason }: Update): void {
  reword(model, item, model.bot, { title: title?.toString(), body: body === null ? '' : body });
  if (state === 'closed') close(model, item, model.bot, state_reason?.toUpperCase());
  if (state === 'open') reopen(model, item, model.bot);
}

function updateIssue(model: Model, request: RestRequest<Update>): object {
  update(model, itemAt(model, request), request.body);
  return issueShape(model, itemAt(model, request));
}

function listComments(model: Model, posts: Post[], query: URLSearchParams): unknown {
  const updatedAt = ({ edits, at }: Post): string => edits.at(-1)?.at ?? at;
  const recent = posts.filter((post) => !isReview(post) && isSince(query, updatedAt(post)));
  // GitHub ignores `direction` without `sort`.
  const ordered = query.has('sort') ? sorted(recent, query, updatedAt, 'asc') : recent;
  return new Listing(ordered, (post) => commentShape(model, post));
}

function changeComment(model: Model, request: RestRequest<{ body: string }>): object {
  const post = commentAt(model, request);
  editComment(model, post, model.bot, request.body.body);
  return commentShape(model, post);
}

function label(model: Model, request: RestRequest<Labels>): object[] {
  const item = itemAt(model, request);
  addLabels(
    model,
    item,
    model.bot,
    request.body.labels ? namesIn(request.body) : notSimulated('a body without "labels"'),
  );
  return [...item.labels].map(labelShape);
}

function unlabel(model: Model, request: RestRequest): object[] {
  const [item, { name }] = [itemAt(model, request), request.path];
  found(removeLabel(model, item, model.bot, name) || undefined, `label "${name}" on #${item.number}`);
  return [...item.labels].map(labelShape);
}

function changeLabel(model: Model, request: RestRequest<Looks>): object {
  updateLabel(model, labelAt(model, request), request.body);
  return labelShape(labelAt(model, request));
}

export const ISSUE_ROUTES: Routes = {
  'GET /repos/{owner}/{repo}/issues': {
    answer: listIssues,
    paging: 'page',
    accepts: ['state', 'labels', 'creator', 'since', 'sort', 'direction'],
  },
  'POST /repos/{owner}/{repo}/issues': { answer: createIssue, status: 201, accepts: ['title', 'body', 'labels'] },
  'GET /repos/{owner}/{repo}/issues/{issue_number}': {
    answer: (model, request) => issueShape(model, itemAt(model, request)),
  },
  'PATCH /repos/{owner}/{repo}/issues/{issue_number}': {
    answer: updateIssue,
    accepts: ['title', 'body', 'state', 'state_reason'],
  },
  'GET /repos/{owner}/{repo}/issues/comments': {
    answer: (model, { query }) => listComments(model, [...model.posts.values()], query),
    paging: 'page',
    accepts: ['since', 'sort', 'direction'],
  },
  'GET /repos/{owner}/{repo}/issues/{issue_number}/comments': {
    answer: (model, request) => listComments(model, itemAt(model, request).comments, request.query),
    paging: 'page',
    accepts: ['since'],
  },
  'POST /repos/{owner}/{repo}/issues/{issue_number}/comments': {
    answer: (model, request: RestRequest<{ body: string }>) =>
      commentShape(model, addComment(model, itemAt(model, request), model.bot, request.body.body)),
    status: 201,
    accepts: ['body'],
  },
  'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}': { answer: changeComment, accepts: ['body'] },
  'DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}': {
    answer: (model, request) => deleteComment(model, commentAt(model, request), model.bot),
    status: 204,
  },
  'POST /repos/{owner}/{repo}/issues/{issue_number}/labels': { answer: label, accepts: ['labels'] },
  'DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}': { answer: unlabel },
  'GET /repos/{owner}/{repo}/labels': {
    answer: (model) => new Listing([...model.labels.values()], labelShape),
    paging: 'page',
  },
  'POST /repos/{owner}/{repo}/labels': {
    answer: (model, { body }: RestRequest<Looks & { name: string }>) =>
      labelShape(createLabel(model, { color: DEFAULT_COLOR, description: null, ...body })),
    status: 201,
    accepts: ['name', 'color', 'description'],
  },
  'GET /repos/{owner}/{repo}/labels/{name}': { answer: (model, request) => labelShape(labelAt(model, request)) },
  'PATCH /repos/{owner}/{repo}/labels/{name}': { answer: changeLabel, accepts: ['color', 'description'] },
};
