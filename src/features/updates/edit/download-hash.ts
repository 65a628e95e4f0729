import type { Algorithm } from '../../../nix/hash/encodings.ts';
import { UnsupportedArchive } from '../../../nix/hash/errors.ts';
import { hashUrl } from '../../../nix/hash/hash.ts';
import type { Download } from '../plan/downloads.ts';
import { fail } from '../stop.ts';

const MIRRORS = {
  'mirror://pypi/': 'https://files.pythonhosted.org/packages/source/',
  'mirror://maven/': 'https://repo1.maven.org/maven2/',
};

function redirect(url: string, mirrors: Readonly<Record<string, string>>): string {
  const [prefix] = Object.keys(mirrors)
    .filter((start) => url.startsWith(start))
    .sort((one, other) => other.length - one.length);
  return prefix === undefined ? url : mirrors[prefix] + url.slice(prefix.length);
}

/** Where upkeep can get the very bytes that the fetcher would; nowhere if only Nix can tell the result. */
export function directUrlsOf(download: Download | undefined, mirrors: Readonly<Record<string, string>>): string[] {
  if (!download?.isPlain) return [];
  return download.urls.map((url) => redirect(url, { ...MIRRORS, ...mirrors })).filter((url) => /^https?:/.test(url));
}

/** As a fetcher does, it takes the first address that answers. An archive that only Nix can unpack is a result. */
export async function hashDownload(
  download: Download,
  urls: readonly string[],
  timeoutMs: number,
): Promise<string | UnsupportedArchive> {
  const { unpack, stripRoot, hashAttribute } = download;
  const algorithm: Algorithm = hashAttribute === 'sha512' || hashAttribute === 'sha1' ? hashAttribute : 'sha256';
  const errors: string[] = [];
  for (const url of urls) {
    try {
      return await hashUrl(url, { unpack, stripRoot, algorithm, timeoutMs });
    } catch (error) {
      const { cause, message } = error as Error;
      if (cause instanceof UnsupportedArchive) return cause;
      errors.push(message);
    }
  }
  return fail(`the new source cannot be hashed: ${errors[0]}`, errors.slice(1).join('\n'));
}
