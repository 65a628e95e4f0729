import type { Reviewer } from '../../facts/facts.ts';
import type { Call } from '../client/client.ts';

// Labels are added and removed one by one, never as a set, so that one a person adds meanwhile survives.

export interface NewLabel {
  name: string;
  color: string;
  description: string;
}

export function createLabel({ name, color, description }: NewLabel): Call {
  return {
    doing: `create the label "${name}"`,
    request: 'POST /repos/{owner}/{repo}/labels',
    parameters: { name, color, description },
  };
}

export function addLabels(number: number, labels: string[]): Call {
  return {
    doing: `add ${labels.length === 1 ? 'the label' : 'the labels'} ${labels.map((name) => `"${name}"`).join(', ')}`,
    request: 'POST /repos/{owner}/{repo}/issues/{issue_number}/labels',
    parameters: { issue_number: number, labels },
  };
}

export function removeLabel(number: number, name: string): Call {
  return {
    doing: `remove the label "${name}"`,
    request: 'DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}',
    parameters: { issue_number: number, name },
  };
}

function reviewRequests(method: string, number: number, from: Reviewer[], doing: (names: string) => string): Call {
  const reviewers = from.flatMap((reviewer) => (reviewer.kind === 'user' ? [reviewer.login] : []));
  const teams = from.flatMap((reviewer) => (reviewer.kind === 'team' ? [reviewer.slug] : []));
  return {
    doing: doing([...reviewers, ...teams].join(', ')),
    request: `${method} /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers`,
    parameters: { pull_number: number, reviewers, team_reviewers: teams },
  };
}

export function requestReviews(number: number, from: Reviewer[]): Call {
  return reviewRequests('POST', number, from, (names) => `ask ${names} to review`);
}

export function withdrawRequests(number: number, from: Reviewer[]): Call {
  return reviewRequests('DELETE', number, from, (names) => `withdraw the review request to ${names}`);
}

export function postComment(number: number, body: string, doing: string): Call {
  return {
    doing,
    request: 'POST /repos/{owner}/{repo}/issues/{issue_number}/comments',
    parameters: { issue_number: number, body },
  };
}

export function closePull(number: number): Call {
  return {
    doing: 'close it',
    request: 'PATCH /repos/{owner}/{repo}/pulls/{pull_number}',
    parameters: { pull_number: number, state: 'closed' },
  };
}

export function closeIssue(number: number): Call {
  return {
    doing: 'close it as not planned',
    request: 'PATCH /repos/{owner}/{repo}/issues/{issue_number}',
    parameters: { issue_number: number, state: 'closed', state_reason: 'not_planned' },
  };
}
