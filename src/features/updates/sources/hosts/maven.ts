import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { joinAddress } from '../addresses.ts';
import { expectShape, type Http, parseXml } from '../http.ts';
import type { Listing, MavenSource, Question, Release } from '../types.ts';

// The parser gives an empty element as an empty string.
const versions = z.union([
  z.literal('').transform(() => []),
  z.object({ version: z.array(z.string()) }).transform(({ version }) => version),
]);
const document = z.object({ metadata: z.object({ versioning: z.object({ versions }) }) });

export async function listMaven({ source }: Question<MavenSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const folder = joinAddress(
    addresses.maven,
    [...source.group.split('.'), source.artifact].map(encodeURIComponent).join('/'),
  );
  const { url, text } = await http.send(`${folder}/maven-metadata.xml`);
  const { metadata } = expectShape(await parseXml({ text, url }, 'version'), document, url);
  async function dateOf({ name }: Release): Promise<string | undefined> {
    const pom = [name, `${source.artifact}-${name}.pom`].map(encodeURIComponent).join('/');
    return (await http.send(`${folder}/${pom}`, { method: 'HEAD' })).headers.get('last-modified') ?? undefined;
  }
  return { releases: metadata.versioning.versions.map((name) => ({ name })), dateOf };
}
