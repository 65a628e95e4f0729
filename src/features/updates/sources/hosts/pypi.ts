import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { joinAddress } from '../addresses.ts';
import type { Http } from '../http.ts';
import type { Listing, NamedSource, Question } from '../types.ts';

const file = z.object({ yanked: z.boolean().optional(), upload_time_iso_8601: z.string().optional() });
const project = z.object({ releases: z.record(z.string(), z.array(file)) });

export async function listPypi({ source }: Question<NamedSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const normalised = source.name.toLowerCase().replace(/[-_.]+/g, '-');
  const reply = await http.json(joinAddress(addresses.pypi, `pypi/${encodeURIComponent(normalised)}/json`), project);
  const releases = Object.entries(reply.releases).map(([name, files]) => ({
    name,
    date: files[0]?.upload_time_iso_8601,
    // PEP 440 writes alpha and beta as one letter, which elsewhere marks a later patch.
    isPrerelease: /\d[ab]\d/.test(name),
    isWithdrawn: files.every(({ yanked }) => yanked),
  }));
  return { releases };
}
