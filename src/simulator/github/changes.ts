import { Refusal } from './errors.ts';
import { type Model, type Post, type PullState, type Reviewer, sameName, type TimelineEvent } from './model.ts';

// Changes to a pull request, under the rules that GitHub holds people and bots to alike.

const LONGEST_BODY = 65_536;
const LONGEST_LABEL = 50;
const MOST_LABELS = 100;
const MOST_REVIEWERS = 15;

export function record(model: Model, pull: PullState, event: Omit<TimelineEvent, 'at'>): void {
  pull.timeline.push({ ...event, at: model.now });
  pull.updatedAt = model.now;
}

function checkLength(body: string): void {
  if ([...body].length > LONGEST_BODY) {
    throw new Refusal(422, `Body is too long (maximum is ${LONGEST_BODY} characters)`);
  }
}

function checkComment(body: string): void {
  if (body.trim() === '') throw new Refusal(422, 'Body cannot be blank');
  checkLength(body);
}

function newPost(model: Model, pull: PullState, author: string, body: string): Post {
  pull.updatedAt = model.now;
  return { id: model.nextId(), author, body, at: model.now, edits: [], reactions: new Set() };
}

export function addComment(model: Model, pull: PullState, author: string, body: string): Post {
  checkComment(body);
  const post = newPost(model, pull, author, body);
  pull.comments.push(post);
  return post;
}

export function editComment(model: Model, pull: PullState, post: Post, editor: string, body: string): void {
  if (editor !== post.author) model.require(editor, 'write', `edit a comment by ${post.author}`);
  checkComment(body);
  post.body = body;
  post.edits.push({ editor, at: model.now });
  pull.updatedAt = model.now;
}

/** A review answers the request to its author and to their teams, and leaves no removal in the timeline. */
export function addReview(model: Model, pull: PullState, author: string, state: string, body: string): Post {
  if (author === pull.author && state !== 'COMMENTED') {
    throw new Refusal(422, `${author} cannot approve or request changes on their own pull request`);
  }
  checkLength(body);
  const onBehalfOf = [...pull.teams].filter(
    (team) => author !== pull.author && model.membersOf(team)?.includes(author),
  );
  const review = { ...newPost(model, pull, author, body), state, oid: pull.head.oid, onBehalfOf };
  pull.reviews.push(review);
  pull.users.delete(author);
  for (const team of onBehalfOf) pull.teams.delete(team);
  return review;
}

function labelNamed(pull: PullState, name: string): string | undefined {
  return [...pull.labels].find((label) => sameName(label, name));
}

/** Returns the labels that were new. */
export function addLabels(model: Model, pull: PullState, actor: string, names: string[]): string[] {
  model.require(actor, 'triage', 'change labels');
  const invalid = names.find((name) => name.trim() === '' || [...name].length > LONGEST_LABEL);
  if (invalid !== undefined) throw new Refusal(422, `Label "${invalid}" must have 1 to ${LONGEST_LABEL} characters`);
  const added = names.filter(
    (name, index) => !labelNamed(pull, name) && names.findIndex((other) => sameName(other, name)) === index,
  );
  if (pull.labels.size + added.length > MOST_LABELS) {
    throw new Refusal(422, `Issues cannot have more than ${MOST_LABELS} labels`);
  }
  for (const label of added) {
    pull.labels.add(label);
    record(model, pull, { type: 'LabeledEvent', actor, label });
  }
  return added;
}

export function removeLabel(model: Model, pull: PullState, actor: string, name: string): void {
  model.require(actor, 'triage', 'change labels');
  const label = labelNamed(pull, name);
  if (label === undefined) throw new Refusal(404, `#${pull.number} has no label "${name}"`);
  pull.labels.delete(label);
  record(model, pull, { type: 'UnlabeledEvent', actor, label });
}

export function requestsOf({ users, teams }: Pick<PullState, 'users' | 'teams'>): Reviewer[] {
  return [...[...users].map((user) => ({ user })), ...[...teams].map((team) => ({ team }))];
}

export function nameOf(reviewer: Reviewer): string {
  return reviewer.user === undefined ? reviewer.team : reviewer.user;
}

function holderOf(pull: PullState, reviewer: Reviewer): Set<string> {
  return reviewer.user === undefined ? pull.teams : pull.users;
}

/** One bad name fails the whole batch. Returns the requests that were new. */
export function requestReviews(model: Model, pull: PullState, actor: string, asked: Reviewer[]): Reviewer[] {
  if (asked.some(({ user }) => user === pull.author)) {
    throw new Refusal(422, 'Review cannot be requested from pull request author.');
  }
  if (asked.some((who) => (who.user === undefined ? !model.membersOf(who.team) : !model.accessOf(who.user)))) {
    throw new Refusal(422, 'Reviews may only be requested from collaborators.');
  }
  const added = asked.filter((reviewer) => !holderOf(pull, reviewer).has(nameOf(reviewer)));
  if (pull.users.size + pull.teams.size + added.length > MOST_REVIEWERS) {
    throw new Refusal(422, `A pull request can have at most ${MOST_REVIEWERS} requested reviewers.`);
  }
  for (const reviewer of added) {
    holderOf(pull, reviewer).add(nameOf(reviewer));
    record(model, pull, { type: 'ReviewRequestedEvent', actor, reviewer });
  }
  return added;
}

/** Returns whether there was such a request. */
export function removeRequest(model: Model, pull: PullState, actor: string, reviewer: Reviewer): boolean {
  if (actor !== reviewer.user && actor !== pull.author) model.require(actor, 'triage', 'remove a review request');
  if (!holderOf(pull, reviewer).delete(nameOf(reviewer))) return false;
  record(model, pull, { type: 'ReviewRequestRemovedEvent', actor, reviewer });
  return true;
}
