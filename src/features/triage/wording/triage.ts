import { code, codeList } from '../../../facts/markdown.ts';

export function wordMention(logins: readonly string[]): string {
  const names = logins.map((login) => `@${login}`).join(' ');
  return (
    `${names}: this changes something that you look after, and a review would be welcome. ` +
    'GitHub does not let me send you a review request, so I am mentioning you instead.'
  );
}

export function wordIssueMention(logins: readonly string[], packages: readonly string[]): string {
  const names = logins.map((login) => `@${login}`).join(' ');
  return `${names}: going by its title, this issue is about ${codeList(packages)}, which you look after. Could you take a look?`;
}

export function wordLanded(branch: string): string {
  return (
    `Thank you! This change is already in ${code(branch)}, so merging it would change nothing, and I am closing it. ` +
    'If there is more to come, reopen it and I will leave it open.'
  );
}

export function wordOverCap(count: number, limit: number): string {
  return `Nobody was pinged: ${count} reviewers are more than the limit of ${limit} (reviews.limit).`;
}
