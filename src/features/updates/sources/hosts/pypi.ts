import * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { memo } from '../../../../support/memo.ts';
import { joinAddress } from '../addresses.ts';
import { SourceError } from '../errors.ts';
import { type Http, parseJson } from '../http.ts';
import type { Listing, NamedSource, Question, Release } from '../types.ts';

const SIMPLE_JSON = 'application/vnd.pypi.simple.v1+json';

/** `yanked` may hold the reason. */
const upload = z.object({ yanked: z.union([z.boolean(), z.string()]).optional(), 'upload-time': z.string().nullish() });
const simpleProject = z.object({
  files: z.array(upload.extend({ filename: z.string() })),
  versions: z.array(z.string()).default([]),
});
const olderUpload = z
  .object({ yanked: z.boolean().optional(), upload_time_iso_8601: z.string().optional() })
  .transform(({ yanked, upload_time_iso_8601 }) => ({ yanked, 'upload-time': upload_time_iso_8601 }));
const olderProject = z.object({ releases: z.record(z.string(), z.array(olderUpload)) });

type Upload = z.output<typeof upload>;

function normalised(text: string): string {
  return text.toLowerCase().replace(/[-_.]+/g, '-');
}

/** A file's name starts with the project's, in any spelling. A wheel or an egg has more after the version. */
function versionOfFile(filename: string, project: string): string | undefined {
  const rest = new RegExp(`^${project.replace(/[^a-z\d]+/g, '[-_.]+')}-(.+)`, 'i').exec(filename)?.[1] ?? '';
  return (/^([^-]+)-.*\.(?:whl|egg)$/.exec(rest) ?? /^(.+?)\.(?:tar(?:\.\w+)?|t[gbx]z|zip)$/.exec(rest))?.[1];
}

function uploadsIn({ files, versions }: z.output<typeof simpleProject>, project: string): [string, Upload[]][] {
  const spellings = new Map(versions.map((version) => [normalised(version), version]));
  const uploads = new Map<string, Upload[]>(versions.map((version) => [version, []]));
  for (const file of files) {
    const version = versionOfFile(file.filename, project);
    if (version) memo(uploads, spellings.get(normalised(version)) ?? version, () => []).push(file);
  }
  return [...uploads];
}

/** The Simple API, or the older JSON API of a mirror that has only that, or has the Simple API only as HTML. */
async function readUploads(project: string, http: Http, address: string): Promise<[string, Upload[]][]> {
  const name = encodeURIComponent(project);
  const reply = await http
    .send(joinAddress(address, `simple/${name}/`), { headers: { accept: SIMPLE_JSON } })
    .catch((error: unknown) => {
      if (error instanceof SourceError && (error.kind === 'not-found' || error.kind === 'refused')) return undefined;
      throw error;
    });
  if (reply && !reply.text.trimStart().startsWith('<')) return uploadsIn(parseJson(reply, simpleProject), project);
  return Object.entries((await http.json(joinAddress(address, `pypi/${name}/json`), olderProject)).releases);
}

export async function listPypi({ source }: Question<NamedSource>, http: Http, addresses: Addresses): Promise<Listing> {
  const releases = (await readUploads(normalised(source.name), http, addresses.pypi)).map(
    ([name, uploads]): Release => ({
      name,
      date: uploads.flatMap((each) => each['upload-time'] ?? []).sort()[0],
      // PEP 440 writes alpha and beta as one letter, which elsewhere marks a later patch.
      isPrerelease: /\d[ab]\d/.test(name),
      isWithdrawn: uploads.every(({ yanked }) => yanked),
    }),
  );
  return { releases };
}
