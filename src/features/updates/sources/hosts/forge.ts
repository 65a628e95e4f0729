import * as z from 'zod';
import { SourceError } from '../errors.ts';
import { type Http, type HttpRequest, parseJson } from '../http.ts';
import type { Release } from '../types.ts';

// What the forges have in common.

export const MAX_PAGES = 10;

export const commitHash = z.string().regex(/^(?:[\da-f]{40}|[\da-f]{64})$/);
export const timestamp = z.string().refine((text) => !Number.isNaN(Date.parse(text)));

export interface Pages {
  releases: Release[];
  isPartial: boolean;
}

/** Reads numbered pages until the one that holds a name that `isLast` accepts. `url` already has a query. */
export async function readPages(
  http: Http,
  url: string,
  item: z.ZodType<Release>,
  isLast: (name: string) => boolean,
  request?: HttpRequest,
): Promise<Pages> {
  const releases: Release[] = [];
  for (let page = 1; page <= MAX_PAGES; page++) {
    // The address in the Link header is not followed: a server could point it, and a token, anywhere.
    const reply = await http.send(`${url}&page=${page}`, request);
    const batch = parseJson(reply, z.array(item));
    releases.push(...batch);
    const hasMore = /rel="?next/.test(reply.headers.get('link') ?? '') || Boolean(reply.headers.get('x-next-page'));
    if (!hasMore || batch.some(({ name }) => isLast(name))) return { releases, isPartial: false };
  }
  return { releases, isPartial: true };
}

/** A project may turn its release pages off and still have tags. */
export function noReleasePages(error: unknown): Pages {
  const isOff = error instanceof SourceError && (error.kind === 'not-found' || error.kind === 'refused');
  if (isOff) return { releases: [], isPartial: false };
  throw error;
}

/** Lays the flags and dates of release pages over their tags. */
export function withNotes(tags: readonly Release[], notes: readonly Release[]): Release[] {
  const byName = new Map(tags.map((tag) => [tag.name, tag]));
  for (const note of notes) {
    const tag = byName.get(note.name);
    if (note.isWithdrawn && (!tag || tag.hasNotes)) continue;
    byName.set(note.name, {
      ...note,
      commit: tag?.commit ?? note.commit,
      date: note.date ?? tag?.date,
      hasNotes: true,
    });
  }
  return [...byName.values()];
}

/** A release in the REST form that Gitea took over from GitHub. */
export const restRelease = z
  .object({ tag_name: z.string(), draft: z.boolean(), prerelease: z.boolean(), published_at: timestamp.nullish() })
  .transform(
    (release): Release => ({
      name: release.tag_name,
      date: release.published_at ?? undefined,
      isPrerelease: release.prerelease,
      isWithdrawn: release.draft,
    }),
  );

/** Likewise, a list of commits of which the first is wanted. */
export const restHead = z
  .tuple([z.object({ sha: commitHash, commit: z.object({ committer: z.object({ date: timestamp }) }) })], z.unknown())
  .transform(([{ sha, commit }]) => ({ commit: sha, date: commit.committer.date }));
