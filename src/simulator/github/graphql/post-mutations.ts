import { notSimulated } from '../errors.ts';
import { addComment, deleteComment, editComment, minimize, react } from '../state/comments.ts';
import type { Model } from '../state/model.ts';
import { addReview, dismissReview, editReview, requestReviews, type VERDICTS } from '../state/pulls/reviews.ts';
import type { Post } from '../state/records.ts';
import { itemObject } from './items.ts';
import { type Mutation, mutation } from './mutation.ts';
import { nodeOf } from './nodes.ts';
import { postObject } from './posts.ts';

interface ReviewInput {
  pullRequestId: string;
  event?: string;
  body?: string;
  commitOID?: string;
}

interface RequestInput {
  pullRequestId: string;
  userIds?: string[];
  teamIds?: string[];
  union?: boolean;
}

function postWith(model: Model, id: string): Post {
  return nodeOf(model, id, 'IssueComment', 'PullRequestReview');
}

function reaction(isAdded: boolean): Mutation {
  return mutation<{ subjectId: string; content: string }>(['subjectId', 'content'], (model, { subjectId, content }) => {
    const post = postWith(model, subjectId);
    react(model, post, content, isAdded);
    return { reaction: { content }, subject: postObject(model, post) };
  });
}

function submitReview(model: Model, { pullRequestId, event, body = '', commitOID: oid }: ReviewInput): object {
  if (event === undefined || event === 'DISMISS') notSimulated('a review that is not submitted at once');
  const pull = nodeOf(model, pullRequestId, 'PullRequest');
  const review = addReview(model, pull, model.bot, { event: event as keyof typeof VERDICTS, body, oid });
  return { pullRequestReview: postObject(model, review) };
}

function request(model: Model, { pullRequestId, userIds = [], teamIds = [], union = false }: RequestInput): object {
  const pull = nodeOf(model, pullRequestId, 'PullRequest');
  const asked = [...userIds.map((id) => nodeOf(model, id, 'User')), ...teamIds.map((id) => nodeOf(model, id, 'Team'))];
  requestReviews(model, pull, model.bot, asked, union);
  return { pullRequest: itemObject(model, pull) };
}

export const POST_MUTATIONS: Record<string, Mutation> = {
  addComment: mutation<{ subjectId: string; body: string }>(['subjectId', 'body'], (model, { subjectId, body }) => {
    const item = nodeOf(model, subjectId, 'Issue', 'PullRequest');
    const post = addComment(model, item, model.bot, body);
    return { commentEdge: { node: postObject(model, post) }, subject: () => itemObject(model, item) };
  }),
  updateIssueComment: mutation<{ id: string; body: string }>(['id', 'body'], (model, { id, body }) => {
    const post = nodeOf(model, id, 'IssueComment');
    editComment(model, post, model.bot, body);
    return { issueComment: postObject(model, post) };
  }),
  deleteIssueComment: mutation<{ id: string }>(['id'], (model, { id }) => {
    deleteComment(model, nodeOf(model, id, 'IssueComment'), model.bot);
    return {};
  }),
  minimizeComment: mutation<{ subjectId: string; classifier: string }>(['subjectId', 'classifier'], (model, input) => {
    const post = postWith(model, input.subjectId);
    minimize(model, post, model.bot, input.classifier.toLowerCase().replace('_', '-'));
    return { minimizedComment: postObject(model, post) };
  }),
  unminimizeComment: mutation<{ subjectId: string }>(['subjectId'], (model, { subjectId }) => {
    const post = postWith(model, subjectId);
    minimize(model, post, model.bot, undefined);
    return { unminimizedComment: postObject(model, post) };
  }),
  addReaction: reaction(true),
  removeReaction: reaction(false),
  addPullRequestReview: mutation<ReviewInput>(['pullRequestId', 'event', 'body', 'commitOID'], submitReview),
  updatePullRequestReview: mutation<{ pullRequestReviewId: string; body: string }>(
    ['pullRequestReviewId', 'body'],
    (model, { pullRequestReviewId, body }) => {
      const review = nodeOf(model, pullRequestReviewId, 'PullRequestReview');
      editReview(model, review, model.bot, body);
      return { pullRequestReview: postObject(model, review) };
    },
  ),
  dismissPullRequestReview: mutation<{ pullRequestReviewId: string; message: string }>(
    ['pullRequestReviewId', 'message'],
    (model, { pullRequestReviewId, message }) => {
      const review = nodeOf(model, pullRequestReviewId, 'PullRequestReview');
      dismissReview(model, review, model.bot, message);
      return { pullRequestReview: postObject(model, review) };
    },
  ),
  requestReviews: mutation<RequestInput>(['pullRequestId', 'userIds', 'teamIds', 'union'], request),
};
