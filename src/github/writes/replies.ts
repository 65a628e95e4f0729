import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import type { Call } from '../client/client.ts';

// A reply and the reaction to its command travel in one request.

export interface Reaction {
  subjectId: string;
  content: 'EYES' | 'ROCKET' | 'THUMBS_UP' | 'THUMBS_DOWN' | 'CONFUSED';
}

function withReaction(doing: string, type: string, field: string, input: object, reaction?: Reaction): Call {
  if (!reaction) return { doing, request: `mutation($input: ${type}!) { ${field} }`, parameters: { input } };
  const request = `mutation($reaction: AddReactionInput!, $input: ${type}!) {
    addReaction(input: $reaction) { clientMutationId }
    ${field}
  }`;
  return { doing, request, parameters: { input, reaction } };
}

/** Its answer lists the latest comments, so that a run sees at once whether another was quicker. */
export function postReply(pull: Pull, body: string, about: string, reaction?: Reaction): Call {
  const field = `addComment(input: $input) {
    subject { ... on PullRequest { comments(last: 30) { nodes { id body viewerDidAuthor } } } }
  }`;
  return withReaction(`reply to ${about}`, 'AddCommentInput', field, { subjectId: pull.nodeId, body }, reaction);
}

const comment = z.object({ id: z.string(), body: z.string(), viewerDidAuthor: z.boolean() });

/** Our own among them, oldest first. */
export const ownComments: z.ZodType<{ nodeId: string; body: string }[]> = z
  .object({ addComment: z.object({ subject: z.object({ comments: z.object({ nodes: z.array(comment) }) }) }) })
  .transform(({ addComment }) =>
    addComment.subject.comments.nodes.flatMap(({ id, body, viewerDidAuthor }) =>
      viewerDidAuthor ? [{ nodeId: id, body }] : [],
    ),
  );

export function editReply(id: string, body: string, about: string, reaction?: Reaction): Call {
  const field = 'updateIssueComment(input: $input) { clientMutationId }';
  return withReaction(`update the reply to ${about}`, 'UpdateIssueCommentInput', field, { id, body }, reaction);
}

export function deleteReply(id: string): Call {
  const field = 'deleteIssueComment(input: $input) { clientMutationId }';
  return withReaction('delete a duplicate or outdated reply', 'DeleteIssueCommentInput', field, { id });
}
