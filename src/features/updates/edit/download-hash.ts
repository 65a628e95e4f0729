import type { Algorithm } from '../../../nix/hash/encodings.ts';
import { HashError, Unavailable, UnsupportedArchive } from '../../../nix/hash/errors.ts';
import { hashUrl } from '../../../nix/hash/hash.ts';
import type { Download } from '../plan/downloads.ts';
import { locate, type Mirrors } from '../sources/mirrors.ts';
import { Stop } from '../stop.ts';

const ATTEMPTS = 3;
const MARKUP_FILE = /\.(?:x?html?|php|xml|svg|md)$/i;
const BINARY_FILE = /\.(?:tar|t?[gx]z|t?bz2?|zst|lz|zip|7z|jar|war|whl|crate|gem|deb|rpm|dmg|exe|appimage)$/i;

/** Where upkeep can get the very bytes that the fetcher would; nowhere if only Nix can tell the result. */
export function directUrlsOf(download: Download | undefined, mirrors: Mirrors): string[] {
  return download?.isPlain ? download.urls.flatMap((url) => locate(url, mirrors)) : [];
}

/** Servers answer for a missing file with a page of their own, often with the status 200. */
function refusePage(start: Buffer, url: string, unpack: boolean): void {
  const { pathname } = new URL(url);
  const text = start.toString().trimStart();
  const isPage = /^(?:<\?xml[^>]*>\s*|<!--[^>]*>\s*)*<(?:!doctype html|html|head|body)\b/i.test(text);
  if (isPage && (unpack || !MARKUP_FILE.test(pathname))) throw new HashError('the server sent a web page in its place');
  if (BINARY_FILE.test(pathname) && /^(?:<[a-z?!]|\{\s*"|$)/i.test(text))
    throw new HashError('the server sent a message in its place');
}

/** As a fetcher does, it takes the first address that answers. An archive that only Nix can unpack is a result. */
export async function hashDownload(
  download: Download,
  urls: readonly string[],
  timeoutMs: number,
  sleep: (milliseconds: number) => Promise<void>,
): Promise<string | UnsupportedArchive> {
  const { unpack, stripRoot, hashAttribute } = download;
  const algorithm: Algorithm = hashAttribute === 'sha512' || hashAttribute === 'sha1' ? hashAttribute : 'sha256';
  const errors = new Map<string, string>();
  let left = urls;
  for (let attempt = 0; attempt < ATTEMPTS && left.length > 0; attempt++) {
    if (attempt > 0) await sleep(attempt * 1000);
    const unavailable: string[] = [];
    for (const url of left) {
      try {
        const checkStart = (start: Buffer): void => refusePage(start, url, unpack);
        return await hashUrl(url, { unpack, stripRoot, algorithm, timeoutMs, checkStart });
      } catch (error) {
        const { cause, message } = error as Error;
        if (cause instanceof UnsupportedArchive) return cause;
        if (cause instanceof Unavailable) unavailable.push(url);
        errors.set(url, message);
      }
    }
    left = unavailable;
  }
  const [first, ...others] = errors.values();
  throw new Stop('failed', `the new source cannot be hashed: ${first}`, others.join('\n'), {
    isOutage: left.length > 0 || undefined,
  });
}
