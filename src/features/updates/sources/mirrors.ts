/** Where files are really fetched from. */
export interface Mirrors {
  /** The servers behind each `mirror://` name, best first, as the tree lists them. */
  sites: ReadonlyMap<string, readonly string[]>;
  /** The configured starts of addresses, and what to put in their place. */
  redirects: Readonly<Record<string, string>>;
}

export const NO_MIRRORS: Mirrors = { sites: new Map(), redirects: {} };

/** The fetchers for these two registries need no list. */
const REGISTRIES: ReadonlyMap<string, readonly string[]> = new Map([
  ['pypi', ['https://files.pythonhosted.org/packages/source/']],
  ['maven', ['https://repo1.maven.org/maven2/']],
]);

function redirected(url: string, { redirects }: Mirrors): string | undefined {
  const [prefix] = Object.keys(redirects)
    .filter((start) => url.startsWith(start))
    .sort((one, other) => other.length - one.length);
  return prefix === undefined ? undefined : redirects[prefix] + url.slice(prefix.length);
}

function expanded(url: string, { sites }: Mirrors): string[] {
  const [, site, path] = /^mirror:\/\/([^/]+)\/(.*)$/s.exec(url) ?? [];
  return site ? (REGISTRIES.get(site) ?? sites.get(site) ?? []).map((server) => server + path) : [url];
}

/** The web addresses that an address stands for, in the order in which to try them. */
export function locate(url: string, mirrors: Mirrors): string[] {
  const configured = redirected(url, mirrors);
  const all = configured ? [configured] : expanded(url, mirrors).map((each) => redirected(each, mirrors) ?? each);
  return [...new Set(all)].filter((each) => /^https?:/.test(each) && URL.canParse(each));
}
