import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { joinAddress } from '../addresses.ts';
import { malformed } from '../errors.ts';
import { expectShape, type Http } from '../http.ts';
import type { Listing, MavenSource, Question, Release } from '../types.ts';

// The parser gives an empty element as an empty string.
const versions = z.union([
  z.literal('').transform(() => []),
  z.object({ version: z.array(z.string()) }).transform(({ version }) => version),
]);
const document = z.object({ metadata: z.object({ versioning: z.object({ versions }) }) });

async function parseXml(text: string, url: string): Promise<unknown> {
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({ parseTagValue: false, processEntities: false, isArray: (name) => name === 'version' });
  try {
    return parser.parse(text, true);
  } catch {
    throw malformed(url, 'not XML');
  }
}

export async function listMaven({ source }: Question<MavenSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const folder = joinAddress(
    addresses.maven,
    [...source.group.split('.'), source.artifact].map(encodeURIComponent).join('/'),
  );
  const { url, text } = await http.send(`${folder}/maven-metadata.xml`);
  const { metadata } = expectShape(await parseXml(text, url), document, url);
  async function dateOf({ name }: Release): Promise<string | undefined> {
    const pom = [name, `${source.artifact}-${name}.pom`].map(encodeURIComponent).join('/');
    return (await http.send(`${folder}/${pom}`, { method: 'HEAD' })).headers.get('last-modified') ?? undefined;
  }
  return { releases: metadata.versioning.versions.map((name) => ({ name })), dateOf };
}
