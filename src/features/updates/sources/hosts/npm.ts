import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { compareVersions } from '../../../../nix/language/versions.ts';
import { joinAddress } from '../addresses.ts';
import type { Http } from '../http.ts';
import type { Listing, NamedSource, Question } from '../types.ts';

const record = z.object({
  'dist-tags': z.object({ latest: z.string().optional() }).optional(),
  versions: z.record(z.string(), z.object({ deprecated: z.unknown().optional() })),
  time: z.record(z.string(), z.unknown()).optional(),
});

export async function listNpm(question: Question<NamedSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const url = joinAddress(addresses.npm, encodeURIComponent(question.source.name).replace(/^%40/, '@'));
  // The abbreviated record is far smaller, but has no dates.
  const accept = question.needsDates ? 'application/json' : 'application/vnd.npm.install-v1+json, application/json';
  const { versions, time, 'dist-tags': tags } = await http.json(url, record, { headers: { accept } });
  const releases = Object.entries(versions).map(([name, { deprecated }]) => ({
    name,
    date: typeof time?.[name] === 'string' ? time[name] : undefined,
    // What lies beyond `latest` was published under another tag, such as `next`.
    isPrerelease: tags?.latest !== undefined && compareVersions(name, tags.latest) > 0,
    isWithdrawn: Boolean(deprecated),
  }));
  return { releases };
}
