import type { Pull, Reviewer } from '../rules/facts.ts';
import type { Call } from './client.ts';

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
