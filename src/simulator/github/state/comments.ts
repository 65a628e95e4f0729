import { Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';
import type { Item, Post } from './records.ts';
import { commentShape, issueShape } from './shapes.ts';
import { emit } from './webhooks.ts';

const LONGEST_BODY = 65_536;

export function checkLength(body: string): void {
  if (body.length > LONGEST_BODY && [...body].length > LONGEST_BODY) {
    throw new Refusal(422, `Body is too long (maximum is ${LONGEST_BODY} characters)`);
  }
}

export function checkComment(body: string): void {
  if (body.trim() === '') throw new Refusal(422, 'Body cannot be blank');
  checkLength(body);
}

/** Only people with write access can speak in a locked conversation, and an App is not one of them. */
export function checkUnlocked(model: Model, item: Item, actor: Account): void {
  if (item.locked && (actor === model.bot || !model.people.has(actor, 'write'))) {
    throw new Refusal(403, 'Unable to create comment because issue is locked.');
  }
}

export function newPost(model: Model, item: Item, author: Account, body: string): Post {
  return { id: model.nextId(), item, author, body, at: model.now, edits: [], reactions: new Set() };
}

function announce(model: Model, post: Post, sender: Account, details: object): void {
  const subject = { issue: issueShape(model, post.item), comment: commentShape(model, post) };
  emit(model, 'issue_comment', sender, { ...subject, ...details });
}

export function requireControl(model: Model, post: Post, actor: Account, verb: string): void {
  model.permitOn(actor, post.item);
  if (actor !== post.author) model.people.require(actor, 'write', `${verb} a comment by ${post.author.login}`);
}

export function addComment(model: Model, item: Item, author: Account, body: string): Post {
  model.permitOn(author, item);
  checkUnlocked(model, item, author);
  checkComment(body);
  const post = newPost(model, item, author, body);
  item.comments.push(post);
  if (author === model.bot) item.posted += 1;
  model.posts.set(post.id, post);
  model.record(item, { type: 'IssueComment', actor: author, post });
  model.did(author, item, 'commented', body);
  announce(model, post, author, { action: 'created' });
  return post;
}

export function editComment(model: Model, post: Post, editor: Account, body: string): void {
  requireControl(model, post, editor, 'edit');
  checkComment(body);
  const changes = { body: { from: post.body } };
  post.body = body;
  post.edits.push({ editor, at: model.now, replaced: changes.body.from });
  post.item.updatedAt = model.now;
  model.did(editor, post.item, 'edited a comment', body);
  announce(model, post, editor, { action: 'edited', changes });
}

/** Deleting one's own comment leaves no trace. */
export function deleteComment(model: Model, post: Post, actor: Account): void {
  requireControl(model, post, actor, 'delete');
  const { item } = post;
  item.comments = item.comments.filter((other) => other !== post);
  item.timeline = item.timeline.filter((event) => event.post !== post);
  item.updatedAt = model.now;
  model.posts.delete(post.id);
  if (actor !== post.author) model.record(item, { type: 'CommentDeletedEvent', actor, post });
  model.did(actor, item, 'deleted a comment');
  announce(model, post, actor, { action: 'deleted' });
}

/** Without a reason, shows the comment or review again. */
export function minimize(model: Model, post: Post, actor: Account, reason: string | undefined): void {
  requireControl(model, post, actor, 'hide');
  post.minimized = reason;
  model.did(actor, post.item, reason ? `hid a comment as ${reason}` : 'unhid a comment');
}

export function react(model: Model, post: Post, content: string, isAdded: boolean): void {
  model.permitOn(model.bot, post.item);
  checkUnlocked(model, post.item, model.bot);
  if (post.reactions.has(content) === isAdded) return;
  if (isAdded) post.reactions.add(content);
  else post.reactions.delete(content);
  const name = content.toLowerCase().replace('_', ' ');
  model.did(model.bot, post.item, isAdded ? `reacted with ${name}` : `took back its ${name}`);
}
