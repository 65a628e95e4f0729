import { found, Refusal } from '../errors.ts';
import type { Account } from '../state/account.ts';
import { deleteComment, editComment } from '../state/comments.ts';
import { crossReference, openIssue } from '../state/items.ts';
import { addLabels, removeLabel } from '../state/labels.ts';
import type { Model } from '../state/model.ts';
import { addReview, dismissReview, editReview, removeRequest, requestReviews } from '../state/pulls/reviews.ts';
import { type Item, isReview, type Post, type Pull, type Reviewer } from '../state/records.ts';

// What people do in the conversation of a pull request or an issue.

const EVENTS = { approve: 'APPROVE', 'request-changes': 'REQUEST_CHANGES', comment: 'COMMENT' } as const;

export interface ReviewStep {
  state: keyof typeof EVENTS;
  body?: string;
  /** The commit that the reviewer had before them, if not the head. */
  commit?: string;
}

/** By default, the latest comment that a person wrote. */
export interface WhichPost {
  id?: number;
  /** The latest by this account. */
  of?: string;
  /** Look among the reviews. */
  review?: boolean;
}

function postIn(model: Model, item: Item, { id, of, review }: WhichPost, verb: string): Post {
  const reviews = item.kind === 'pull' ? item.reviews : [];
  const author = of === undefined ? undefined : model.people.named(of);
  const post =
    id === undefined
      ? (review ? reviews : item.comments).findLast((each) =>
          author ? each.author === author : each.author !== model.bot,
        )
      : [...item.comments, ...reviews].find((each) => each.id === id);
  return found(post, `${review ? 'review' : 'comment'} by ${of ?? 'a person'} on #${item.number} to ${verb}`);
}

export function edit(model: Model, item: Item, by: Account, step: WhichPost & { body: string }): void {
  const post = postIn(model, item, step, 'edit');
  if (isReview(post)) editReview(model, post, by, step.body);
  else editComment(model, post, by, step.body);
}

export function removeComment(model: Model, item: Item, by: Account, step: Omit<WhichPost, 'review'>): void {
  const post = postIn(model, item, step, 'delete');
  if (isReview(post)) throw new Refusal(422, 'A submitted review cannot be deleted');
  deleteComment(model, post, by);
}

export function review(model: Model, pull: Pull, by: Account, { state, body = '', commit }: ReviewStep): number {
  const oid = commit === undefined ? undefined : found(model.repository.findCommit(commit), `commit ${commit}`);
  return addReview(model, pull, by, { event: EVENTS[state], body, oid }).id;
}

/** By default, the latest approval or request for changes that still stands. */
export function dismiss(
  model: Model,
  pull: Pull,
  by: Account,
  step: { id?: number; of?: string; message?: string },
): void {
  const author = step.of === undefined ? undefined : model.people.named(step.of);
  const latest = pull.reviews
    .filter(({ id, state }) => (step.id === undefined ? !['COMMENTED', 'DISMISSED'].includes(state) : id === step.id))
    .findLast((each) => each.author === (author ?? each.author));
  dismissReview(model, found(latest, `review on #${pull.number} to dismiss`), by, step.message ?? 'Dismissed');
}

export function unlabel(model: Model, item: Item, by: Account, { name }: { name: string }): void {
  if (!removeLabel(model, item, by, name)) throw new Refusal(404, `#${item.number} has no label "${name}"`);
}

function reviewerNamed({ people }: Model, pull: Pull, name: string): Reviewer {
  const team = people.findTeam(name);
  return found(team && pull.requests.has(team) ? team : (people.find(name) ?? team), `user or team "${name}"`);
}

export function request(model: Model, pull: Pull, by: Account, { user }: { user: string }): void {
  requestReviews(model, pull, by, [reviewerNamed(model, pull, user)], true);
}

export function unrequest(model: Model, pull: Pull, by: Account, { user }: { user: string }): void {
  if (!removeRequest(model, pull, by, reviewerNamed(model, pull, user))) {
    throw new Refusal(422, `${user} is not asked to review #${pull.number}`);
  }
}

/** Without `from`, the mention is somewhere that is not simulated, and it stands in as its own source. */
export function mention(model: Model, item: Item, by: Account, { from }: { from?: number }): void {
  crossReference(model, item, by, from === undefined ? item : model.item(from));
}

export interface IssueStep {
  by: string;
  title?: string;
  body?: string;
  /** As an issue template sets them, whatever the author's access. */
  labels?: string[];
}

export function issue(model: Model, { by, title = 'An issue', body = '', labels = [] }: IssueStep): number {
  const author = model.people.named(by);
  const opened = openIssue(model, author, { title, body });
  addLabels(model, opened, author, labels, true);
  return opened.number;
}
