import type { Addresses } from '../../../../config/sections/addresses.ts';
import { memo } from '../../../../support/memo.ts';
import { joinAddress } from '../addresses.ts';
import { SourceError } from '../errors.ts';
import type { Http } from '../http.ts';
import { locate, type Mirrors } from '../mirrors.ts';
import type { DirectorySource, Listing, SourceForgeSource, UpdateRequest } from '../types.ts';
import { walkFolders } from './folders.ts';
import { type Page, readIndex } from './index-page.ts';
import { type Entry, isNinety, releasesAmong } from './names.ts';
import { readFeed } from './sourceforge.ts';

const MOST_MIRRORS = 4;
/** The feed is newest first, and has no pages but a length. */
const FEED_LENGTHS = [500, 5000];
const NUMBERS_NINETIES = /^mirror:\/\/(?:gnome|xorg)\/|^https?:\/\/(?:[^/]+\.)?(?:gnome|x|xorg\.freedesktop)\.org\//;

function noSource(place: string, path: string): SourceError {
  return new SourceError('no-source', `${place} does not list today's ${path}, so it cannot tell what is newer`);
}

function isLasting(error: unknown): boolean {
  return error instanceof SourceError && error.kind !== 'outage' && error.kind !== 'rate-limit';
}

/** Lists files on index pages and on SourceForge. One instance serves one run, and asks for no page twice. */
export class DownloadSites {
  readonly #http: Http;
  readonly #addresses: Addresses;
  readonly #mirrors: Mirrors;
  readonly #pages: Map<string, Promise<Page>> = new Map();
  readonly #feeds: Map<string, Promise<Entry[]>> = new Map();

  constructor(http: Http, addresses: Addresses, mirrors: Mirrors) {
    this.#http = http;
    this.#addresses = addresses;
    this.#mirrors = mirrors;
  }

  /** Takes the first mirror that lists today's version. */
  async listDirectory(source: DirectorySource, request: UpdateRequest): Promise<Listing> {
    const [first, ...others] = locate(source.url, this.#mirrors);
    if (!first) throw new SourceError('no-source', `no list of mirrors says where ${source.url} is`);
    // Apache's mirrors drop a release once it is superseded, and only its archive keeps them all.
    others.sort((one, other) => Number(other.includes('archive')) - Number(one.includes('archive')));
    let outage: unknown;
    for (const root of [first, ...others].slice(0, MOST_MIRRORS)) {
      try {
        const listing = await this.#listAt(this.#addressOf(root), source, request);
        if (listing.releases.some(({ name }) => name === request.version)) return listing;
      } catch (error) {
        if (!isLasting(error)) outage ??= error;
      }
    }
    throw outage ?? noSource(source.url, source.path);
  }

  async listSourceForge({ project, folder, path }: SourceForgeSource, { version }: UpdateRequest): Promise<Listing> {
    const feed = joinAddress(this.#addresses.sourceforge, `projects/${project}/rss`);
    for (const limit of FEED_LENGTHS) {
      const url = `${feed}?path=${encodeURIComponent(folder?.replace(/(?<=.)\/$/, '') ?? '/').replaceAll('%2F', '/')}&limit=${limit}`;
      const files = await memo(this.#feeds, url, () => readFeed(url, this.#http)).catch((error) => {
        if (error instanceof SourceError && error.kind === 'not-found') return [];
        throw error;
      });
      const inside = files.filter((file) => file.path.startsWith(folder ?? '/'));
      const entries = inside.map((file) => ({ ...file, path: file.path.slice((folder ?? '/').length) }));
      const today = entries.findLast((file) => `/${file.path}`.endsWith(`/${path}`));
      const releases = releasesAmong(entries, today?.path ?? path, version);
      if (releases.some(({ name }) => name === version))
        return {
          releases: folder ? releases : releases.map((each) => ({ ...each, path: each.path?.split('/').at(-1) })),
        };
      if (files.length < limit) break;
    }
    throw noSource(`the SourceForge project ${project}`, path);
  }

  #addressOf(url: string): string {
    const { host, pathname } = new URL(url);
    const { hosts } = this.#addresses;
    return Object.hasOwn(hosts, host) ? joinAddress(hosts[host] as string, pathname.slice(1)) : url;
  }

  async #listAt(root: string, source: DirectorySource, request: UpdateRequest): Promise<Listing> {
    const at = (path: string): string => joinAddress(root, path.split('/').map(encodeURIComponent).join('/'));
    const read = (folder: string): Promise<Page> =>
      memo(this.#pages, at(folder), () => readIndex(at(folder), this.#http)).catch((error) => {
        if (isLasting(error)) return { entries: [], isPartial: false };
        throw error;
      });
    const { releases, doubt } = await walkFolders(source.path, request, read);
    const hasNineties = NUMBERS_NINETIES.test(source.url);
    return {
      releases: releases.map((each) =>
        hasNineties && isNinety(each.name, request.version) ? { ...each, isPrerelease: true } : each,
      ),
      doubt: doubt && `at ${source.url}, ${doubt}`,
      dateOf: async ({ path = '' }) =>
        (await this.#http.send(at(path), { method: 'HEAD' })).headers.get('last-modified') ?? undefined,
    };
  }
}
