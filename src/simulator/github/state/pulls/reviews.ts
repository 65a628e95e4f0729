import { Refusal } from '../../errors.ts';
import type { Account } from '../account.ts';
import { checkComment, checkLength, checkUnlocked, newPost, requireControl } from '../comments.ts';
import type { Model } from '../model.ts';
import { isTeam, nameOf, type Pull, type Review, type Reviewer } from '../records.ts';
import { pullShape, reviewShape, teamShape, userShape } from '../shapes.ts';
import { emit, emitItem } from '../webhooks.ts';

const MOST_REVIEWERS = 15;
export const NOT_A_COLLABORATOR = 'Reviews may only be requested from collaborators.';
export const VERDICTS = { APPROVE: 'APPROVED', REQUEST_CHANGES: 'CHANGES_REQUESTED', COMMENT: 'COMMENTED' };

export interface NewReview {
  event: keyof typeof VERDICTS;
  body: string;
  /** The head, unless the reviewer was looking at an earlier commit. */
  oid?: string;
}

function announce(model: Model, review: Review, sender: Account, details: object): void {
  const shape = { ...reviewShape(model, review), state: review.state.toLowerCase() };
  emit(model, 'pull_request_review', sender, {
    pull_request: pullShape(model, review.item),
    review: shape,
    ...details,
  });
}

/** A review answers the request to its author and to their teams, and leaves no removal in the timeline. */
export function addReview(model: Model, pull: Pull, author: Account, { event, body, oid }: NewReview): Review {
  model.permitOn(author, pull);
  checkUnlocked(model, pull, author);
  if (author === pull.author && event !== 'COMMENT') {
    throw new Refusal(422, `${author.login} cannot approve or request changes on their own pull request`);
  }
  // People may leave the body empty, as they can comment on lines instead.
  if (author === model.bot && event !== 'APPROVE') checkComment(body);
  checkLength(body);
  if (oid !== undefined && model.git.store.find(oid)?.type !== 'commit') {
    throw new Refusal(422, `The commit ${oid} is not part of the pull request`);
  }
  const onBehalfOf = [...pull.requests]
    .filter(isTeam)
    .filter((team) => author !== pull.author && model.people.membersOf(team).includes(author));
  const verdict = { item: pull, state: VERDICTS[event], oid: oid ?? pull.headOid, onBehalfOf };
  const review = { ...newPost(model, pull, author, body), ...verdict };
  pull.reviews.push(review);
  model.posts.set(review.id, review);
  for (const answered of [author, ...onBehalfOf]) pull.requests.delete(answered);
  model.record(pull, { type: 'PullRequestReview', actor: author, post: review });
  model.did(author, pull, `reviewed (${review.state.toLowerCase().replace('_', ' ')})`, body);
  announce(model, review, author, { action: 'submitted' });
  return review;
}

export function editReview(model: Model, review: Review, editor: Account, body: string): void {
  requireControl(model, review, editor, 'edit');
  checkComment(body);
  const changes = { body: { from: review.body } };
  review.body = body;
  review.edits.push({ editor, at: model.now, replaced: changes.body.from });
  review.item.updatedAt = model.now;
  model.did(editor, review.item, 'edited a review', body);
  announce(model, review, editor, { action: 'edited', changes });
}

export function dismissReview(model: Model, review: Review, actor: Account, message: string): void {
  model.permitOn(actor, review.item);
  model.people.require(actor, 'write', 'dismiss a review');
  if (review.state === 'COMMENTED' || review.state === 'DISMISSED') {
    throw new Refusal(422, `Can not dismiss a ${review.state.toLowerCase()} pull request review`);
  }
  checkComment(message);
  model.record(review.item, {
    type: 'ReviewDismissedEvent',
    actor,
    post: review,
    before: review.state,
    reason: message,
  });
  review.state = 'DISMISSED';
  model.did(actor, review.item, 'dismissed a review', message);
  announce(model, review, actor, { action: 'dismissed' });
}

/** Each person's latest approval or request for changes, unless it was dismissed. */
export function standingVerdicts({ reviews }: Pull): Review[] {
  const verdicts = reviews.filter(({ state }) => state !== 'COMMENTED');
  const latest = new Map(verdicts.map((review) => [review.author, review]));
  return [...latest.values()].filter(({ state }) => state !== 'DISMISSED');
}

function announceRequest(model: Model, pull: Pull, actor: Account, action: string, reviewer: Reviewer): void {
  const who = isTeam(reviewer) ? { requested_team: teamShape(reviewer) } : { requested_reviewer: userShape(reviewer) };
  emitItem(model, pull, actor, { action, ...who });
}

/** One bad name fails the whole batch. Unless `keepsOthers`, those not named lose their requests. */
export function requestReviews(
  model: Model,
  pull: Pull,
  actor: Account,
  asked: Reviewer[],
  keepsOthers: boolean,
): void {
  const { people } = model;
  model.permitOn(actor, pull);
  if (actor !== pull.author) people.require(actor, 'triage', 'request a review');
  if (asked.includes(pull.author)) throw new Refusal(422, 'Review cannot be requested from pull request author.');
  if (asked.some((who) => !(isTeam(who) ? people.accessOfTeams([who]) : people.accessOf(who)))) {
    throw new Refusal(422, NOT_A_COLLABORATOR);
  }
  const wanted = new Set([...(keepsOthers ? pull.requests : []), ...asked]);
  if (wanted.size > MOST_REVIEWERS) {
    throw new Refusal(422, `A pull request can have at most ${MOST_REVIEWERS} requested reviewers.`);
  }
  for (const reviewer of pull.requests) if (!wanted.has(reviewer)) removeRequest(model, pull, actor, reviewer);
  const added = [...wanted].filter((reviewer) => !pull.requests.has(reviewer));
  for (const reviewer of added) {
    pull.requests.add(reviewer);
    model.record(pull, { type: 'ReviewRequestedEvent', actor, reviewer });
    announceRequest(model, pull, actor, 'review_requested', reviewer);
  }
  if (added.length > 0) model.did(actor, pull, `requested review from ${added.map(nameOf).join(', ')}`);
}

/** Returns whether there was such a request. */
export function removeRequest(model: Model, pull: Pull, actor: Account, reviewer: Reviewer): boolean {
  model.permitOn(actor, pull);
  if (actor !== reviewer && actor !== pull.author) model.people.require(actor, 'triage', 'remove a review request');
  if (!pull.requests.delete(reviewer)) return false;
  model.record(pull, { type: 'ReviewRequestRemovedEvent', actor, reviewer });
  model.did(actor, pull, `removed the review request for ${nameOf(reviewer)}`);
  announceRequest(model, pull, actor, 'review_request_removed', reviewer);
  return true;
}
