import { decoded } from '../addresses.ts';
import type { DirectorySource, SourceForgeSource } from '../types.ts';
import { spellingIn, versionedFolder } from './names.ts';

/** Archives of the past, stores with no index pages, and registries whose folders hold only a part of a project. */
const NO_INDEX =
  /^(?:mirror:\/\/(?:cpan|cran|bioc|hackage|luarocks|dub|(?:test)?pypi|maven|sageupstream|texhistoric|gentoo|osdn)|https?:\/\/(?:[^/]+\.)?(?:archive\.org|googleapis\.com|amazonaws\.com|google\.com|dropbox\.com|github(?:usercontent)?\.com|bitbucket\.org|launchpad\.net|rubygems\.org|vsassets\.io|sr\.ht|(?:meta)?cpan\.org|snapshot\.debian\.org))\//;
/** A folder that holds one upload, or only what has been superseded. */
const DEAD_END = /^(?:[\da-f-]{32,}|[a-z]{0,3}\d{5,}|old(?:er)?(?:[-_]?(?:releases|versions|files))?|attic|obsolete)$/i;

const SOURCEFORGE_PATH =
  /^(?:mirror:\/\/sourceforge|https?:\/\/(?:(?:pr)?downloads?|(?:[\w-]+\.)?dl)\.(?:sourceforge|sf)\.net)\/+(?:(projects?)\/|sourceforge\/)?([\w.-]+)\/(.+)$/;
const SOURCEFORGE_PAGE =
  /^https?:\/\/(?:www\.)?(?:sourceforge|sf)\.net\/(projects)\/([\w.-]+)\/files\/(.+?)(?:\/download)?$/;

/** Splits a path before the first name that changes with the version. */
function split(path: string, version: string): { folder: string; path: string } | undefined {
  const names = path.split('/').filter(Boolean);
  const plain = names.map(decoded);
  const start = plain.findIndex((name, index) => index === plain.length - 1 || versionedFolder(name, version));
  const isDeadEnd = plain.slice(0, -1).some((name) => DEAD_END.test(name) && !versionedFolder(name, version));
  if (isDeadEnd || !plain.some((name) => spellingIn(name, version))) return undefined;
  return {
    folder: names
      .slice(0, start)
      .map((name) => `${name}/`)
      .join(''),
    path: plain.slice(start).join('/'),
  };
}

function onSourceForge([, isWhole, project = '', rest = '']: string[], version: string): SourceForgeSource | undefined {
  const place = split(rest, version);
  if (place && isWhole) return { kind: 'sourceforge', project, folder: `/${decoded(place.folder)}`, path: place.path };
  // In the short form SourceForge finds a file by its name alone.
  const name = decoded(rest.slice(rest.lastIndexOf('/') + 1));
  return spellingIn(name, version) && { kind: 'sourceforge', project, path: name };
}

/** Where the other versions of a file would be listed, going by its address alone. */
export function listingOfUrl(url: string, version: string): DirectorySource | SourceForgeSource | undefined {
  if (/[?#]/.test(url) || version.includes('unstable') || !/\d/.test(version) || NO_INDEX.test(url)) return undefined;
  const project = SOURCEFORGE_PATH.exec(url) ?? SOURCEFORGE_PAGE.exec(url);
  if (project) return onSourceForge(project, version);
  const [, site, rest = ''] = /^((?:https?|mirror):\/\/[^/@]+\/)(.+)$/.exec(url) ?? [];
  const place = split(rest, version);
  return site && place ? { kind: 'directory', url: site + place.folder, path: place.path } : undefined;
}
