import * as z from 'zod';
import type { GitHubSource } from '../types.ts';
import type { GitHubLister } from './github.ts';

/** A change of upstream's own, by its commit, its pull request or both. */
export interface UpstreamChange {
  commit: string | undefined;
  pull: string | undefined;
}

const comparison = z.object({ status: z.enum(['ahead', 'identical', 'behind', 'diverged']) });
const pullRequest = z.object({ merged: z.boolean(), merge_commit_sha: z.string().nullish() });

/** Whether the change is in the history of a tag or commit; undefined if GitHub does not say. */
export async function isInHistory(
  github: GitHubLister,
  source: GitHubSource,
  ref: string,
  { commit, pull }: UpstreamChange,
): Promise<boolean | undefined> {
  const asked = pull ? await github.read(source, `pulls/${pull}`, pullRequest).catch(() => undefined) : undefined;
  if (asked?.merged === false && !commit) return false;
  // A squashed pull request leaves none of its own commits behind.
  const landed = (asked?.merged && asked.merge_commit_sha) || commit;
  if (!landed) return undefined;
  const range = [landed, ref].map(encodeURIComponent).join('...');
  const found = await github.read(source, `compare/${range}?per_page=1`, comparison).catch(() => undefined);
  return found && (found.status === 'ahead' || found.status === 'identical');
}
