import type { Pull, Reviewer } from '../rules/facts.ts';
import type { Call } from './client.ts';
import type { MergeMethod } from './repository.ts';

// Every write the bot can make. They are plain data, so a dry run can describe them without sending them.

export function addLabels(pull: Pull, labels: string[]): Call {
  return {
    doing: `add ${labels.length === 1 ? 'the label' : 'the labels'} ${labels.map((name) => `"${name}"`).join(', ')}`,
    request: 'POST /repos/{owner}/{repo}/issues/{issue_number}/labels',
    parameters: { issue_number: pull.number, labels },
  };
}

export function removeLabel(pull: Pull, name: string): Call {
  return {
    doing: `remove the label "${name}"`,
    request: 'DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}',
    parameters: { issue_number: pull.number, name },
  };
}

export function requestReviews(pull: Pull, from: Reviewer[]): Call {
  const reviewers = from.flatMap((reviewer) => (reviewer.kind === 'user' ? [reviewer.login] : []));
  const teams = from.flatMap((reviewer) => (reviewer.kind === 'team' ? [reviewer.slug] : []));
  return {
    doing: `ask ${[...reviewers, ...teams].join(', ')} to review`,
    request: 'POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers',
    parameters: { pull_number: pull.number, reviewers, team_reviewers: teams },
  };
}

export function postReply(pull: Pull, body: string, about: string): Call {
  return {
    doing: `reply to ${about}`,
    request: 'POST /repos/{owner}/{repo}/issues/{issue_number}/comments',
    parameters: { issue_number: pull.number, body },
  };
}

export function editReply(commentId: number, body: string, about: string): Call {
  return {
    doing: `update the reply to ${about}`,
    request: 'PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}',
    parameters: { comment_id: commentId, body },
  };
}

export function react(subjectId: string, content: string): Call {
  return {
    doing: `react with ${content.toLowerCase().replace('_', ' ')}`,
    request: 'mutation($input: AddReactionInput!) { addReaction(input: $input) { clientMutationId } }',
    parameters: { input: { subjectId, content } },
  };
}

/** The head guard makes GitHub refuse if anything was pushed since we looked. */
export function land(pull: Pull, method: MergeMethod): Call {
  const input = { pullRequestId: pull.nodeId, expectedHeadOid: pull.head.commit };
  const commit = pull.head.commit.slice(0, 7);
  if (pull.queue === 'none') {
    return {
      doing: `merge ${commit}`,
      request: 'mutation($input: MergePullRequestInput!) { mergePullRequest(input: $input) { clientMutationId } }',
      parameters: { input: { ...input, mergeMethod: method.toUpperCase() } },
    };
  }
  return {
    doing: `add ${commit} to the merge queue`,
    request: 'mutation($input: EnqueuePullRequestInput!) { enqueuePullRequest(input: $input) { clientMutationId } }',
    parameters: { input },
  };
}
