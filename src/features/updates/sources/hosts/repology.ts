import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { compareVersions } from '../../../../nix/language/versions.ts';
import { joinAddress } from '../addresses.ts';
import type { Http } from '../http.ts';
import type { Listing, NamedSource, Question } from '../types.ts';

const packages = z.array(z.object({ version: z.string(), status: z.string() }));

/** The other statuses mark development versions and those that Repology itself does not believe. */
const TRUSTED = new Set(['newest', 'unique', 'outdated', 'legacy']);

export async function listRepology(
  question: Question<NamedSource>,
  http: Http,
  addresses: Addresses,
): Promise<Listing> {
  const url = joinAddress(
    addresses.repology,
    `api/v1/project/${encodeURIComponent(question.source.name.toLowerCase())}`,
  );
  // Repology asks for no more than one request a second.
  const found = await http.json(url, packages, { pauseMs: 1000 });
  const newest = found.filter(({ status }) => status === 'newest' || status === 'unique');
  const names = new Set(found.filter(({ status }) => TRUSTED.has(status)).map(({ version }) => version));
  // An outdated development version is "outdated" too, and may lie beyond the newest release.
  const releases = [...names].map((name) => ({
    name,
    isPrerelease: newest.every(({ version }) => compareVersions(name, version) > 0),
  }));
  return { releases };
}
