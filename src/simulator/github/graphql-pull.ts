import { requestsOf } from './changes.ts';
import { notSimulated } from './errors.ts';
import type { LoggedCommit } from './git.ts';
import { connection, Field, PAGING, type Paging, page } from './graphql-fields.ts';
import { mergeability } from './merging.ts';
import {
  BOT,
  type Branch,
  type CheckState,
  isBot,
  isOpen,
  type Model,
  type Post,
  type PullState,
  type Review,
  type Reviewer,
  type TimelineEvent,
} from './model.ts';
import { MOST_FILES } from './rest-routes.ts';
import { postNodeId, pullNodeId } from './shapes.ts';

const MOST_COMMITS = 250;
const CHANGE_TYPES = {
  added: 'ADDED',
  removed: 'DELETED',
  modified: 'MODIFIED',
  renamed: 'RENAMED',
  changed: 'CHANGED',
};
const TIMELINE_TYPES: Record<string, string> = {
  LABELED_EVENT: 'LabeledEvent',
  UNLABELED_EVENT: 'UnlabeledEvent',
  REVIEW_REQUESTED_EVENT: 'ReviewRequestedEvent',
  REVIEW_REQUEST_REMOVED_EVENT: 'ReviewRequestRemovedEvent',
  BASE_REF_CHANGED_EVENT: 'BaseRefChangedEvent',
  AUTOMATIC_BASE_CHANGE_SUCCEEDED_EVENT: 'AutomaticBaseChangeSucceededEvent',
  REMOVED_FROM_MERGE_QUEUE_EVENT: 'RemovedFromMergeQueueEvent',
};

/** Unlike REST, GraphQL drops the `[bot]` from an actor's login. */
function actor(model: Model, login: string): object {
  const databaseId = model.idOf(login);
  return { __typename: isBot(login) ? 'Bot' : 'User', login: login.replace(/\[bot\]$/, ''), databaseId };
}

function team(model: Model, slug: string): object | null {
  return model.world.canReadTeams === false ? null : { __typename: 'Team', slug };
}

function reviewerObject(model: Model, reviewer: Reviewer): object | null {
  return reviewer.user === undefined ? team(model, reviewer.team) : actor(model, reviewer.user);
}

function postObject(model: Model, post: Post): object {
  const { author, at, edits } = post;
  const last = edits.at(-1);
  // The history is newest first, and once there is one it includes the original.
  const history = last ? [{ editor: author, at }, ...edits].reverse() : [];
  return {
    id: postNodeId(post),
    databaseId: post.id,
    body: post.body,
    createdAt: at,
    author: actor(model, author),
    viewerDidAuthor: author === BOT,
    lastEditedAt: last?.at ?? null,
    editor: last ? actor(model, last.editor) : null,
    userContentEdits: connection(
      () => history,
      (edit) => ({ editedAt: edit.at, editor: actor(model, edit.editor) }),
    ),
  };
}

function reviewObject(model: Model, review: Review): object {
  return {
    ...postObject(model, review),
    state: review.state,
    submittedAt: review.at,
    commit: { oid: review.oid },
    onBehalfOf: connection(
      () => review.onBehalfOf,
      (slug) => team(model, slug),
    ),
  };
}

function checkObject(all: CheckState[], { id, name, result, at, workflow }: CheckState): object {
  const url = `https://ci.invalid/${id}`;
  const state = result.toUpperCase();
  if (workflow === undefined)
    return { __typename: 'StatusContext', context: name, state, targetUrl: url, createdAt: at };
  const progress =
    result === 'pending' ? { status: 'IN_PROGRESS', conclusion: null } : { status: 'COMPLETED', conclusion: state };
  const runId = Math.min(...all.filter((check) => check.workflow === workflow).map((check) => check.id));
  const checkSuite = { workflowRun: { databaseId: runId, workflow: { name: workflow } } };
  return { __typename: 'CheckRun', databaseId: id, name, detailsUrl: url, checkSuite, ...progress };
}

function commitObject(model: Model, { oid, message, date }: LoggedCommit): object {
  const checks = model.checks.get(oid);
  const contexts = connection(
    () => checks ?? [],
    (check) => checkObject(checks ?? [], check),
  );
  const [messageHeadline] = message.split('\n');
  return { oid, message, messageHeadline, committedDate: date, statusCheckRollup: checks ? { contexts } : null };
}

function eventObject(model: Model, event: TimelineEvent): object {
  return {
    __typename: event.type,
    createdAt: event.at,
    actor: actor(model, event.actor),
    label: { name: event.label },
    requestedReviewer: event.reviewer && reviewerObject(model, event.reviewer),
  };
}

function timeline(model: Model, pull: PullState, args: Paging & { itemTypes?: string[] }): object {
  const wanted = args.itemTypes ?? notSimulated('timelineItems without itemTypes');
  const types = wanted.map((type) => TIMELINE_TYPES[type] ?? notSimulated(`the timeline item ${type}`));
  const events = pull.timeline.filter(({ type }) => types.includes(type));
  return page(events, args, (event) => eventObject(model, event));
}

export function refObject({ name, oid }: Branch): object {
  return { name, target: { __typename: 'Commit', oid } };
}

export function stateOf(pull: PullState): string {
  return isOpen(pull) ? 'OPEN' : pull.state.toUpperCase();
}

export function pullObject(model: Model, pull: PullState): object {
  const { base, head } = pull;
  return {
    id: pullNodeId(pull),
    number: pull.number,
    title: pull.title,
    state: stateOf(pull),
    isDraft: pull.draft,
    createdAt: pull.createdAt,
    updatedAt: pull.updatedAt,
    author: actor(model, pull.author),
    baseRefName: base.name,
    baseRef: refObject(base),
    headRefName: head.name,
    headRefOid: head.oid,
    headRepository: { nameWithOwner: head.repository },
    isCrossRepository: head.repository !== base.repository,
    mergeable: () => mergeability(model, pull),
    isMergeQueueEnabled: model.world.mergeQueue,
    isInMergeQueue: pull.state === 'queued',
    changedFiles: () => model.filesOf(pull).length,
    labels: connection(
      () => [...pull.labels],
      (name) => ({ name }),
    ),
    files: connection(
      () => model.filesOf(pull).slice(0, MOST_FILES),
      ({ path, status }) => ({ path, changeType: CHANGE_TYPES[status] }),
    ),
    commits: new Field<Paging>(PAGING, (paging) => {
      const commits = model.git.log(model.baseOf(pull), head.oid);
      const listed = page(commits.slice(0, MOST_COMMITS), paging, (entry) => ({ commit: commitObject(model, entry) }));
      return { ...listed, totalCount: commits.length };
    }),
    reviewRequests: connection(
      () => requestsOf(pull),
      (reviewer) => ({ requestedReviewer: reviewerObject(model, reviewer) }),
    ),
    comments: connection(
      () => pull.comments,
      (comment) => postObject(model, comment),
    ),
    reviews: connection(
      () => pull.reviews,
      (review) => reviewObject(model, review),
    ),
    timelineItems: new Field<Paging & { itemTypes?: string[] }>([...PAGING, 'itemTypes'], (args) =>
      timeline(model, pull, args),
    ),
  };
}
