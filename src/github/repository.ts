import { z } from 'zod';
import type { MergeEvidence, Pull } from '../rules/facts.ts';
import type { GitHubClient } from './client.ts';
import { failedWith } from './errors.ts';

export type MergeMethod = 'merge' | 'squash' | 'rebase';

export interface Repository {
  botLogin: string;
  defaultBranch: { name: string; commit: string };
  /** The first that the repository allows. */
  mergeMethod: MergeMethod;
}

export async function readRepository(client: GitHubClient): Promise<Repository> {
  const request = `query($owner: String!, $name: String!) {
    viewer { login }
    repository(owner: $owner, name: $name) {
      mergeCommitAllowed squashMergeAllowed defaultBranchRef { name target { oid } }
    }
  }`;
  const { viewer, repository } = await client.query(
    { doing: `read ${client.owner}/${client.name}`, request },
    z.object({
      viewer: z.object({ login: z.string() }),
      repository: z.object({
        mergeCommitAllowed: z.boolean(),
        squashMergeAllowed: z.boolean(),
        defaultBranchRef: z.object({ name: z.string(), target: z.object({ oid: z.string() }) }),
      }),
    }),
  );
  return {
    botLogin: viewer.login,
    defaultBranch: { name: repository.defaultBranchRef.name, commit: repository.defaultBranchRef.target.oid },
    mergeMethod: repository.mergeCommitAllowed ? 'merge' : repository.squashMergeAllowed ? 'squash' : 'rebase',
  };
}

/** The activity log is the one place where GitHub itself dates an ordinary push. */
export async function readLastPush(client: GitHubClient, head: Pull['head']): Promise<MergeEvidence['lastPush']> {
  if (!head.repository) return undefined;
  const [owner, repo] = head.repository.split('/');
  try {
    const [latest] = await client.get(
      {
        doing: `read the pushes to ${head.repository}`,
        request: 'GET /repos/{owner}/{repo}/activity',
        parameters: { owner, repo, ref: `refs/heads/${head.branch}`, per_page: 1 },
      },
      z.array(z.object({ after: z.string(), timestamp: z.string() })),
    );
    return latest && { commit: latest.after, at: Date.parse(latest.timestamp) };
  } catch (error) {
    if (failedWith(error, 'not-found', 'forbidden')) return undefined;
    throw error;
  }
}
