import type { PullSummary } from '../github/index.ts';
import { withoutMarkers } from './result.ts';
import type { Expectation } from './schema.ts';

function listed(names: string[]): string {
  return JSON.stringify([...names].sort());
}

/** One line for each part of the expectation that the pull request does not meet. */
export function unmetExpectations(expect: Expectation, pull: PullSummary): string[] {
  const { state, labels = [], without = [], reviewers, comments, says } = expect;
  const unmet: string[] = [];
  if (state !== undefined && pull.state !== state) unmet.push(`state: expected ${state}, found ${pull.state}`);
  for (const label of labels) {
    if (!pull.labels.includes(label)) unmet.push(`labels: expected "${label}", found ${listed(pull.labels)}`);
  }
  for (const label of without) {
    if (pull.labels.includes(label)) unmet.push(`without: "${label}" is present`);
  }
  if (reviewers !== undefined && listed(reviewers) !== listed(pull.reviewers)) {
    unmet.push(`reviewers: expected ${listed(reviewers)}, found ${listed(pull.reviewers)}`);
  }
  if (comments !== undefined && pull.comments.length !== comments) {
    unmet.push(`comments: expected ${comments} from the bot, found ${pull.comments.length}`);
  }
  if (says !== undefined) {
    const pattern = new RegExp(says, 'i');
    const said = [...pull.comments, ...pull.reviews].map(withoutMarkers);
    if (!said.some((body) => pattern.test(body))) unmet.push(`says: nothing the bot wrote matches ${pattern}`);
  }
  return unmet;
}
