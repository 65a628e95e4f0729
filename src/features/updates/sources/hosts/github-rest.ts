import * as z from 'zod';
import { joinAddress } from '../addresses.ts';
import { SourceError } from '../errors.ts';
import type { Http } from '../http.ts';
import type { GitHubSource, Head, Listing, Question, Release } from '../types.ts';
import { commitHash, readPages, restHead, restRelease, withNotes } from './forge.ts';

const tag = z
  .object({ name: z.string(), commit: z.object({ sha: commitHash }) })
  .transform(({ name, commit }): Release => ({ name, commit: commit.sha }));

async function list(
  { source, snapshot, isCurrent }: Question<GitHubSource>,
  http: Http,
  api: string,
): Promise<Listing> {
  const base = joinAddress(api, `repos/${[source.owner, source.repo].map(encodeURIComponent).join('/')}`);
  function commitAt(ref: string | undefined): Promise<Head> {
    return http.json(`${base}/commits?per_page=1${ref ? `&sha=${encodeURIComponent(ref)}` : ''}`, restHead);
  }
  // These tags are not in order of date, so a newer one may follow the current one.
  const tags = await readPages(http, `${base}/tags?per_page=100`, tag, () => false);
  const notes = await readPages(http, `${base}/releases?per_page=100`, restRelease, isCurrent);
  return {
    releases: withNotes(tags.releases, notes.releases),
    head: snapshot && (await commitAt(snapshot.branch)),
    isPartial: tags.isPartial,
    dateOf: async ({ commit }) => commit && (await commitAt(commit)).date,
  };
}

/** GraphQL needs a token. Without one, each repository costs two of the 60 requests that GitHub allows an hour. */
export async function listGitHubAnonymously(
  question: Question<GitHubSource>,
  http: Http,
  api: string,
): Promise<Listing> {
  try {
    return await list(question, http, api);
  } catch (error) {
    if (!(error instanceof SourceError) || error.kind !== 'rate-limit') throw error;
    throw new SourceError('rate-limit', `${error.message}; set GITHUB_TOKEN for a higher limit`);
  }
}
