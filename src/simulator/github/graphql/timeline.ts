import { notSimulated } from '../errors.ts';
import { MOST_COMMITS } from '../state/commits.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import type { Item, TimelineEvent } from '../state/records.ts';
import { type Paging, page, sortable } from './fields.ts';
import { commitObject, gitObject } from './git-objects.ts';
import { actor, reviewerObject, user } from './people.ts';
import { labelObject, postObject } from './posts.ts';

export interface TimelineFilter {
  itemTypes?: string[] | null;
  since?: string | null;
}

type ToItem = (model: Model, item: Item) => object;

// What the acts here would cause on GitHub, but do not: an empty answer would be a lie. Of every other type that no
// act makes, there truly are none.
const UNMODELLED = ['MENTIONED_EVENT', 'SUBSCRIBED_EVENT', 'REFERENCED_EVENT', 'PULL_REQUEST_REVISION_MARKER'];

const typeNames = new Map<string, string>();

function typeName(itemType: string): string {
  if (UNMODELLED.includes(itemType)) notSimulated(`the timeline item ${itemType}`);
  const name =
    typeNames.get(itemType) ?? itemType.toLowerCase().replace(/(?:^|_)(.)/g, (_, first: string) => first.toUpperCase());
  typeNames.set(itemType, name);
  return name;
}

function details(model: Model, item: Item, event: TimelineEvent, toItem: ToItem): object {
  const { label, reviewer, post, source, before, after, reason = null } = event;
  const commit = (oid: string | undefined): object | null => gitObject(model, model.repository, oid);
  switch (event.type) {
    case 'LabeledEvent':
    case 'UnlabeledEvent':
      return { label: label && labelObject(label) };
    case 'ReviewRequestedEvent':
    case 'ReviewRequestRemovedEvent':
      return { requestedReviewer: reviewer && reviewerObject(model, reviewer) };
    case 'ReviewDismissedEvent':
      return { previousReviewState: before, dismissalMessage: reason, review: post && postObject(model, post) };
    case 'HeadRefForcePushedEvent':
      return { beforeCommit: () => commit(before), afterCommit: () => commit(after) };
    case 'BaseRefChangedEvent':
      return { previousRefName: before, currentRefName: after };
    case 'RenamedTitleEvent':
      return { previousTitle: before, currentTitle: after };
    case 'CommentDeletedEvent':
      return { deletedCommentAuthor: actor(post?.author) };
    case 'CrossReferencedEvent': {
      const ends = { source: () => source && toItem(model, source), target: () => toItem(model, item) };
      return { ...ends, referencedAt: event.at, isCrossRepository: false, willCloseTarget: false };
    }
    case 'MergedEvent':
      return { commit: () => commit(after) };
    case 'ClosedEvent':
      return { stateReason: reason };
    case 'RemovedFromMergeQueueEvent':
      return { reason, beforeCommit: () => commit(before), enqueuer: user(event.actor) };
    case 'AddedToMergeQueueEvent':
      return { enqueuer: user(event.actor) };
    case 'AutoMergeDisabledEvent':
      return { reason, disabler: user(event.actor) };
    default:
      return { enabler: user(event.actor) };
  }
}

function eventObject(model: Model, item: Item, event: TimelineEvent, toItem: ToItem): object {
  const { id, type, at, post, after = '' } = event;
  if (type === 'PullRequestCommit') return { __typename: type, commit: commitObject(model, model.repository, after) };
  if (post && !type.endsWith('Event')) return postObject(model, post);
  const common = { __typename: type, id: () => nodeId(type, id), createdAt: at, actor: actor(event.actor) };
  return { ...common, ...details(model, item, event, toItem) };
}

/** A commit stands at the date that it claims, whenever it was pushed. */
function commitEvents(model: Model, item: Item): TimelineEvent[] {
  const commits = item.kind === 'pull' ? model.commitsOf(item).slice(0, MOST_COMMITS) : [];
  return commits.map((after, id) => {
    return { id, type: 'PullRequestCommit', actor: item.author, at: model.git.read(after).committer.date, after };
  });
}

export function timeline(model: Model, item: Item, args: TimelineFilter & Paging, toItem: ToItem): object {
  const types = new Set((args.itemTypes ?? notSimulated('timelineItems without itemTypes')).map(typeName));
  const all = [...item.timeline, ...(types.has('PullRequestCommit') ? commitEvents(model, item) : [])];
  const since = args.since ? Date.parse(args.since) : 0;
  const events = all.filter(({ type, at }) => types.has(type) && Date.parse(at) >= since);
  const order = { key: ({ at, id }: TimelineEvent): string => `${at} ${sortable(id)}` };
  const listed = page(events, args, (event) => eventObject(model, item, event, toItem), order);
  return args.after || args.before ? listed : { ...listed, filteredCount: events.length };
}
