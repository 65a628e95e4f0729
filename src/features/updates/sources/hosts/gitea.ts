import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { addressOfHost, joinAddress } from '../addresses.ts';
import type { Http } from '../http.ts';
import type { HostedSource, Listing, Question, Release } from '../types.ts';
import { commitHash, noReleasePages, readPages, restHead, restRelease, timestamp, withNotes } from './forge.ts';

const tag = z
  .object({ name: z.string(), commit: z.object({ sha: commitHash, created: timestamp.optional() }) })
  .transform(({ name, commit }): Release => ({ name, commit: commit.sha, date: commit.created }));

export async function listGitea(question: Question<HostedSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const { source, snapshot, isCurrent } = question;
  const project = [source.owner, source.repo].map(encodeURIComponent).join('/');
  const base = joinAddress(addressOfHost(source.host, addresses), `api/v1/repos/${project}`);
  const tags = await readPages(http, `${base}/tags?limit=50`, tag, isCurrent);
  const notes = await readPages(http, `${base}/releases?limit=50`, restRelease, isCurrent).catch(noReleasePages);
  const branch = snapshot?.branch ? `&sha=${encodeURIComponent(snapshot.branch)}` : '';
  const head = snapshot && (await http.json(`${base}/commits?limit=1&stat=false${branch}`, restHead));
  return { releases: withNotes(tags.releases, notes.releases), head, isPartial: tags.isPartial };
}
