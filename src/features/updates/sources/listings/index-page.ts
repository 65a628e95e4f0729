import { decoded } from '../addresses.ts';
import type { Http, Reply } from '../http.ts';

/** What an index page links to. Untrusted. */
export interface Page {
  /** By the last name in each link. */
  entries: { name: string; date: string | undefined }[];
  /** Further pages were left unread. */
  isPartial: boolean;
}

const MOST_PAGES = 10;
const LINK = /<(?:a|link)\s[^<>]{0,2000}>/gi;
const MONTHS = 'JanFebMarAprMayJunJulAugSepOctNovDec';
/** As Apache, nginx, its fancy index and lighttpd write it. */
const DATE = /(?<![\w.-])(?:(\d{4})-(\d\d|[A-Z][a-z]{2})-(\d\d)|(\d\d)-([A-Z][a-z]{2})-(\d{4})) (\d\d:\d\d)/;

function attributeOf(tag: string, name: 'href' | 'rel'): string | undefined {
  const found = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i').exec(tag);
  return (found?.[1] ?? found?.[2] ?? found?.[3])
    ?.trim()
    .replace(/&#(x[\da-f]{2}|\d{2,3});/gi, (_, code: string) => String.fromCharCode(Number(`0${code}`)))
    .replaceAll('&amp;', '&');
}

function dateIn(row: string): string | undefined {
  const found = DATE.exec(row);
  if (!found) return undefined;
  const [year, month = '', day] = found[1] ? found.slice(1, 4) : found.slice(4, 7).reverse();
  const number = /\d/.test(month) ? month : String(MONTHS.indexOf(month) / 3 + 1).padStart(2, '0');
  const date = `${year}-${number}-${day}T${found[7]}:00Z`;
  return Date.parse(date) ? date : undefined;
}

function read({ text, headers }: Reply): { entries: Page['entries']; next: string | undefined } {
  const html = text
    .split('<!--')
    .map((part, index) => (index === 0 ? part : part.slice(part.indexOf('-->') + 1)))
    .join('');
  // Only in a server's own index is the date after a link sure to be that file's.
  const isDated = /<(?:title|h[12])>\s*Index of|<td class="date">/i.test(html);
  const links = [...html.matchAll(LINK)];
  let next = /<([^<>]+)>\s*;\s*rel="?next\b/.exec(headers.get('link') ?? '')?.[1];
  const entries = links.flatMap(({ 0: tag, index }, position) => {
    const href = attributeOf(tag, 'href');
    if (href && /\bnext\b/i.test(attributeOf(tag, 'rel') ?? '')) next ??= href;
    const name = href?.split(/[?#]/)[0]?.split('/').findLast(Boolean);
    if (!name) return [];
    const row = html.slice(index + tag.length, Math.min(links[position + 1]?.index ?? Infinity, index + 2000));
    return [{ name: decoded(name), date: isDated ? dateIn(row) : undefined }];
  });
  return { entries, next };
}

/** Reads a folder's page, and those that it says come next on the same server. */
export async function readIndex(url: string, http: Http): Promise<Page> {
  const pages: Page['entries'][] = [];
  const seen = new Set<string>();
  for (let address = url; !seen.has(address); ) {
    seen.add(address);
    const { entries, next } = read(await http.send(address));
    pages.push(entries);
    if (next === undefined) break;
    const following = URL.canParse(next, address) ? new URL(next, address) : undefined;
    if (following?.origin !== new URL(url).origin || seen.size === MOST_PAGES)
      return { entries: pages.flat(), isPartial: true };
    address = following.href;
  }
  return { entries: pages.flat(), isPartial: false };
}
