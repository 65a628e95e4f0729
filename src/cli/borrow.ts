import { borrowedTree } from '../core/map/borrowed-tree.ts';
import { GitHubClient } from '../github/client/client.ts';
import { GitHubError } from '../github/client/errors.ts';
import { ask, type Tree } from '../map/tree.ts';
import type { Borrow } from '../map/types.ts';
import { warn } from './progress.ts';
import { githubToken } from './token.ts';

export function warnOfUnread(repository: string, cause: string): void {
  warn(
    `The lists of ${repository} were not read, so answers may be incomplete. ${cause} Name a checkout of it with --borrowed DIR.`,
  );
}

/** Without a token, or with GitHub out of reach, says so; the answers that need the list are then incomplete. */
export async function borrowThroughGitHub(borrow: Borrow): Promise<Tree | undefined> {
  const { GITHUB_API_URL, GITHUB_GRAPHQL_URL } = process.env;
  const { repository } = borrow;
  const token = githubToken();
  let cause = 'There is no token in GITHUB_TOKEN or GH_TOKEN.';
  try {
    if (token) {
      const apiUrl = GITHUB_API_URL || 'https://api.github.com';
      const tree = borrowedTree(
        new GitHubClient({ apiUrl, graphqlUrl: GITHUB_GRAPHQL_URL, token, repository }),
        borrow,
      );
      if (await ask(tree, () => tree.list(''))) return tree;
      cause = `It has no ${borrow.ref ?? 'default branch'}.`;
    }
  } catch (error) {
    if (!(error instanceof GitHubError)) throw error;
    cause = error.message;
  }
  warnOfUnread(repository, cause);
  return undefined;
}
