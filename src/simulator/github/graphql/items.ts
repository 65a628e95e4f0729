import { type ChangedFile, countLines, type LineCounts } from '../git/changed-files.ts';
import { MOST_COMMITS, MOST_FILES } from '../state/commits.ts';
import { exists } from '../state/items.ts';
import type { Model } from '../state/model.ts';
import { itemId, nodeId } from '../state/node-ids.ts';
import { hasQueue, mergeability, mergeState, reviewDecision, testMerge } from '../state/pulls/mergeability.ts';
import { standingVerdicts } from '../state/pulls/reviews.ts';
import { type Item, isOpen, type Pull, type Review, sameName } from '../state/records.ts';
import type { Branch } from '../state/repository.ts';
import { itemUrl } from '../state/shapes.ts';
import { BY_ID, connection, listing, type Ordering, orderOf, type Paging, page, sortable } from './fields.ts';
import { commitObject, gitObject } from './git-objects.ts';
import { actor, reviewerObject } from './people.ts';
import { authoredFields, labelObject, postObject } from './posts.ts';
import { refObject } from './refs.ts';
import { type TimelineFilter, timeline } from './timeline.ts';

const CHANGE_TYPES = {
  added: 'ADDED',
  removed: 'DELETED',
  modified: 'MODIFIED',
  renamed: 'RENAMED',
  changed: 'CHANGED',
};

interface ReviewFilter {
  states?: string[] | null;
  author?: string | null;
}

export function stateOf(item: Item): string {
  return isOpen(item) ? 'OPEN' : item.state.toUpperCase();
}

function fileObject(model: Model, file: ChangedFile): object {
  return {
    path: file.path,
    changeType: CHANGE_TYPES[file.status],
    additions: () => countLines(model.git.store, file).additions,
    deletions: () => countLines(model.git.store, file).deletions,
  };
}

function codeFields(model: Model, pull: Pull): object {
  const { base, head } = pull;
  const { repository } = head;
  const ref = (branch: Branch): object | null =>
    exists(branch) ? refObject(model, branch.repository, `refs/heads/${branch.name}`) : null;
  const total = (side: keyof LineCounts): number =>
    model.filesOf(pull).reduce((sum, file) => sum + countLines(model.git.store, file)[side], 0);
  const owner = { __typename: repository.parent ? 'User' : 'Organization', login: repository.owner };
  const source = { nameWithOwner: repository.fullName, name: repository.name, databaseId: repository.id, owner };
  return {
    baseRefName: base.name,
    baseRef: () => ref(base),
    baseRefOid: pull.baseOid,
    headRefName: head.name,
    headRef: () => ref(head),
    headRefOid: pull.headOid,
    headRepository: repository.deleted ? null : source,
    headRepositoryOwner: repository.deleted ? null : owner,
    isCrossRepository: repository !== base.repository,
    maintainerCanModify: repository !== base.repository,
    changedFiles: () => model.filesOf(pull).length,
    additions: () => total('additions'),
    deletions: () => total('deletions'),
    files: connection(
      () => model.filesOf(pull).slice(0, MOST_FILES),
      (file) => fileObject(model, file),
    ),
    commits: listing([], (paging) => {
      const commits = model.commitsOf(pull);
      const toNode = (oid: string): object => ({ commit: commitObject(model, model.repository, oid) });
      return { ...page(commits.slice(0, MOST_COMMITS), paging, toNode), totalCount: commits.length };
    }),
  };
}

export function queueEntryObject(model: Model, pull: Pull): object | null {
  const entry = model.queue.get(pull);
  if (!entry) return null;
  return {
    id: nodeId('MergeQueueEntry', pull.number),
    enqueuedAt: entry.at,
    enqueuer: actor(entry.by),
    position: [...model.queue.keys()].filter(({ base }) => base === pull.base).indexOf(pull) + 1,
    state: 'AWAITING_CHECKS',
    headCommit: () => commitObject(model, model.repository, entry.commit),
    pullRequest: () => itemObject(model, pull),
  };
}

function mergeFields(model: Model, pull: Pull): object {
  const { merged, autoMerge: armed } = pull;
  return {
    mergeable: () => mergeability(model, pull),
    mergeStateStatus: () => mergeState(model, pull),
    potentialMergeCommit: () => gitObject(model, model.repository, testMerge(model, pull)),
    merged: merged !== undefined,
    mergedAt: merged ? pull.closedAt : null,
    mergedBy: actor(merged?.by),
    mergeCommit: () => gitObject(model, model.repository, merged?.commit),
    isMergeQueueEnabled: hasQueue(model, pull.base),
    isInMergeQueue: pull.state === 'queued',
    mergeQueueEntry: () => queueEntryObject(model, pull),
    autoMergeRequest: armed ? { enabledAt: armed.at, enabledBy: actor(armed.by), mergeMethod: armed.method } : null,
  };
}

function reviewFields(model: Model, pull: Pull): object {
  const listed = (reviews: Review[], paging: Paging): object =>
    page(reviews, paging, (review) => postObject(model, review), BY_ID);
  return {
    reviewDecision: () => reviewDecision(model, pull),
    reviewThreads: connection(
      () => pull.threads ?? [],
      (thread) => thread,
    ),
    reviewRequests: connection(
      () => [...pull.requests],
      (reviewer) => ({ asCodeOwner: false, requestedReviewer: reviewerObject(model, reviewer) }),
    ),
    reviews: listing<ReviewFilter>(['states', 'author'], ({ states, author, ...paging }) => {
      const reviews = pull.reviews.filter(({ state }) => states?.includes(state) ?? true);
      return listed(author ? reviews.filter((review) => sameName(review.author.login, author)) : reviews, paging);
    }),
    latestOpinionatedReviews: listing([], (paging) => listed(standingVerdicts(pull), paging)),
  };
}

export function itemObject(model: Model, item: Item): object {
  const { author, body, createdAt: at, edits } = item;
  const common = {
    id: () => itemId(item),
    number: item.number,
    url: () => itemUrl(model, item),
    title: item.title,
    state: stateOf(item),
    closed: !isOpen(item),
    closedAt: item.closedAt ?? null,
    updatedAt: item.updatedAt,
    locked: item.locked,
    labels: connection(() => [...item.labels], labelObject),
    comments: listing<Ordering>(['orderBy'], (args) => {
      const order = orderOf<Item['comments'][number]>(args, {
        CREATED_AT: ({ id }) => sortable(id),
        UPDATED_AT: (post) => `${post.edits.at(-1)?.at ?? post.at} ${sortable(post.id)}`,
      });
      return page(item.comments, args, (post) => postObject(model, post), order);
    }),
    timelineItems: listing<TimelineFilter>(['itemTypes', 'since'], (args) => timeline(model, item, args, itemObject)),
  };
  const authored = authoredFields(model, { item, author, body, at, edits });
  if (item.kind === 'issue') {
    return { __typename: 'Issue', stateReason: item.stateReason ?? null, ...common, ...authored };
  }
  const parts = [common, authored, codeFields(model, item), mergeFields(model, item), reviewFields(model, item)];
  return Object.assign({ __typename: 'PullRequest', isDraft: item.draft }, ...parts);
}
