import { BOT, type PullState } from '../github/model.ts';
import type { Expectation } from './load.ts';

export interface PullSummary {
  number: number;
  state: PullState['state'];
  labels: string[];
  reviewers: string[];
  comments: string[];
  reviews: string[];
}

export function summarise(pull: PullState): PullSummary {
  function byBot(posts: PullState['comments']): string[] {
    return posts.filter(({ author }) => author === BOT).map(({ body }) => body);
  }
  return {
    number: pull.number,
    state: pull.state,
    labels: [...pull.labels].sort(),
    reviewers: [...pull.users, ...pull.teams].sort(),
    comments: byBot(pull.comments),
    reviews: byBot(pull.reviews),
  };
}

export function unmet(expected: Expectation, pull: PullSummary | undefined): string[] {
  if (!pull) return Object.keys(expected).length > 0 ? ['no pull request was opened'] : [];
  const failures: string[] = [];
  function compare(what: string, wanted: unknown, actual: unknown): void {
    const [one, other] = [JSON.stringify(wanted), JSON.stringify(actual)];
    if (wanted !== undefined && one !== other) failures.push(`${what}: expected ${one}, found ${other}`);
  }
  compare('state', expected.state, pull.state);
  compare('reviewers', expected.reviewers?.toSorted(), pull.reviewers);
  compare('comments', expected.comments, pull.comments.length);
  for (const name of expected.labels ?? []) if (!pull.labels.includes(name)) failures.push(`"${name}" is missing`);
  for (const name of expected.without ?? []) if (pull.labels.includes(name)) failures.push(`"${name}" is present`);
  const { says } = expected;
  if (says && ![...pull.comments, ...pull.reviews].some((body) => new RegExp(says, 'i').test(body))) {
    failures.push(`the bot never said "${says}"`);
  }
  return failures;
}
