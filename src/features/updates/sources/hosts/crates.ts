import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { joinAddress } from '../addresses.ts';
import { type Http, parseJson } from '../http.ts';
import type { Listing, NamedSource, Question } from '../types.ts';

const entry = z.object({ vers: z.string(), yanked: z.boolean(), pubtime: z.string().nullish() });

function folderOf(name: string): string {
  if (name.length < 3) return String(name.length);
  return name.length === 3 ? `3/${name[0]}` : `${name.slice(0, 2)}/${name.slice(2, 4)}`;
}

/** Reads Cargo's sparse index, which unlike the crates.io API may be asked more than once a second. */
export async function listCrates(
  { source }: Question<NamedSource>,
  http: Http,
  addresses: Addresses,
): Promise<Listing> {
  const name = encodeURIComponent(source.name.toLowerCase());
  const { url, text } = await http.send(joinAddress(addresses.crates, `${folderOf(name)}/${name}`));
  const entries = text.split('\n').flatMap((line) => (line.trim() ? [parseJson({ url, text: line }, entry)] : []));
  return {
    releases: entries.map(({ vers, yanked, pubtime }) => ({
      name: vers,
      date: pubtime ?? undefined,
      isWithdrawn: yanked,
    })),
  };
}
