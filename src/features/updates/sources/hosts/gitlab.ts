import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { addressOfHost, joinAddress } from '../addresses.ts';
import type { Http } from '../http.ts';
import type { HostedSource, Listing, Question, Release } from '../types.ts';
import { commitHash, readPages, timestamp } from './forge.ts';

const commit = z.object({ id: commitHash, committed_date: timestamp });

const tag = z
  .object({
    name: z.string(),
    commit: commit.nullable(),
    created_at: timestamp.nullish(),
    release: z.unknown().optional(),
  })
  .transform(
    (each): Release => ({
      name: each.name,
      commit: each.commit?.id,
      date: each.created_at ?? each.commit?.committed_date,
      hasNotes: Boolean(each.release),
    }),
  );

const head = z
  .tuple([commit], z.unknown())
  .transform(([{ id, committed_date }]) => ({ commit: id, date: committed_date }));

export async function listGitLab(question: Question<HostedSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const { source, snapshot, isCurrent } = question;
  const project = encodeURIComponent(`${source.owner}/${source.repo}`);
  const base = joinAddress(addressOfHost(source.host, addresses), `api/v4/projects/${project}/repository`);
  const tags = await readPages(http, `${base}/tags?per_page=100`, tag, isCurrent);
  const branch = snapshot?.branch ? `&ref_name=${encodeURIComponent(snapshot.branch)}` : '';
  return { ...tags, head: snapshot && (await http.json(`${base}/commits?per_page=1${branch}`, head)) };
}
