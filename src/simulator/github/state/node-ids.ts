import type { Account } from './account.ts';
import { type Item, isBot, isReview, type Post } from './records.ts';

export function nodeId(type: string, key: string | number): string {
  return `${type}_${Buffer.from(String(key)).toString('base64url')}`;
}

export function accountId(account: Account): string {
  return nodeId(isBot(account) ? 'Bot' : 'User', account.id);
}

export function itemId({ kind, number }: Item): string {
  return nodeId(kind === 'pull' ? 'PullRequest' : 'Issue', number);
}

export function postId(post: Post): string {
  return nodeId(isReview(post) ? 'PullRequestReview' : 'IssueComment', post.id);
}

/** Also reads GitHub's legacy ids of accounts and teams, which are `04:User123` in base64. */
export function parseNodeId(id: string): [type: string, key: string] | undefined {
  const [, type, key] = /^([A-Za-z]+)_(.+)$/.exec(id) ?? [];
  if (type && key) return [type, Buffer.from(key, 'base64url').toString()];
  const [, legacy, number] = /^0\d:(User|Bot|Team)(\d+)$/.exec(Buffer.from(id, 'base64').toString()) ?? [];
  return legacy && number && btoa(`0${legacy.length}:${legacy}${number}`) === id ? [legacy, number] : undefined;
}
