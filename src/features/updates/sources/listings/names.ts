import { patternIn, type TagPattern, versionOf } from '../tag-pattern.ts';
import type { Release } from '../types.ts';
import { compareReleases, hasPrereleaseWord, numbersOf, partsOf } from '../version-order.ts';

// How the names of files and folders on a download site spell versions.

/** A file on a site. Untrusted. */
export interface Entry {
  /** From the folder that was asked about. */
  path: string;
  date?: string | undefined;
}

/** A folder that is named after a release or a series, as `3.2`, `v6.x` and `tool-3.2.1` are. */
export interface VersionedFolder {
  pattern: TagPattern;
  value: string;
}

const ARCHIVE = /\.(?:tar(?:\.(?:gz|xz|bz2|zstd?|lz|lzma))?|tgz|tbz2?|txz|zip|7z)$/;
/** The standard environment unpacks each of these, so that one may take another's place. */
const TARBALL = /(?<=\.)(?:tar\.(?:gz|xz|bz2)|tgz)$/;
const PLAIN = /^[\w.+-]+$/;
/** As in `1.9-docs` and `1.9.x86_64`, but not `1.9-patch1` or `1.9a`. */
const FLAVOUR = /^[._+-](?!(?:patch|pl|post|rev|fix|update)[._-]?\d)(?:[a-z]{2}|x86|x64|i\d86|\d\d-?bit)/i;

/** How a name spells the whole version, if it does so exactly once. */
export function spellingIn(name: string, version: string): TagPattern | undefined {
  const pattern = patternIn(name, version);
  const isOnce = pattern && !(version.includes('.') && patternIn(pattern.prefix, version));
  return isOnce ? pattern : undefined;
}

export function versionedFolder(name: string, version: string): VersionedFolder | undefined {
  const numbers = partsOf(version).numbers.split('.');
  const series = numbers.map((_, index) => numbers.slice(0, numbers.length - index).join('.'));
  for (const value of [version, ...series, /^v?(\d+(?:\.\d+)+)$/.exec(name)?.[1]]) {
    const pattern = value ? patternIn(name, value) : undefined;
    if (!value || !pattern) continue;
    // A lone digit is as often part of a name, as in `x11` or `gtk3`.
    const isLoose =
      /^\d{1,2}$/.test(value) && !(/(?:^|[-_ ])v?$/i.test(pattern.prefix) && /^(?:\.x)?$/i.test(pattern.suffix));
    if (!isLoose) return { pattern, value };
  }
  return undefined;
}

/** The version or series that a folder beside today's stands for. */
export function valueOfFolder(name: string, { pattern, value }: VersionedFolder): string | undefined {
  const found = versionOf(name, pattern);
  return found && PLAIN.test(found) && /\d/.test(found) && partsOf(found).lead === partsOf(value).lead
    ? found
    : undefined;
}

function baseOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The version in a file's name, and how far the name is from today's: 0 alike, 1 packed otherwise, 2 another kind. */
function readName(name: string, pattern: TagPattern): [version: string, distance: number] | undefined {
  const ending = ARCHIVE.exec(name)?.[0];
  const stem = pattern.suffix.replace(ARCHIVE, '');
  const suffixes = ending && stem !== pattern.suffix ? [pattern.suffix, stem + ending, ending] : [pattern.suffix];
  for (const [distance, suffix] of suffixes.entries()) {
    const version = versionOf(name, { ...pattern, suffix });
    if (version && PLAIN.test(version)) return [version, distance + (distance > 0 && !TARBALL.test(name) ? 0.5 : 0)];
  }
  return undefined;
}

/** Today's name in another case or with another mark before the version, where that began after today's release. */
function respellings(entries: readonly Entry[], own: TagPattern, version: string): TagPattern[] {
  const stemOf = (prefix: string): string => prefix.replace(/[-_.]v?$/i, '').toLowerCase();
  const isNew = new Map<string, boolean>();
  for (const { path } of entries) {
    const prefix = /^.+?[-_.]v?(?=\d)/i.exec(baseOf(path))?.[0];
    if (!prefix || prefix === own.prefix || stemOf(prefix) !== stemOf(own.prefix)) continue;
    const [found] = readName(baseOf(path), { ...own, prefix }) ?? [];
    const isHigher = found && compareReleases(partsOf(found).numbers, partsOf(version).numbers) > 0;
    if (found) isNew.set(prefix, Boolean(isHigher) && isNew.get(prefix) !== false);
  }
  return [...isNew].flatMap(([prefix, isSo]) => (isSo ? [{ ...own, prefix }] : []));
}

/**
 * One release for each version among the files, with the file most like today's. Files of another kind count too, so
 * that a project that changed how it packs or names them does not look current.
 */
export function releasesAmong(entries: readonly Entry[], today: string, version: string): Release[] {
  const own = spellingIn(baseOf(today), version);
  const folders = today
    .split('/')
    .slice(0, -1)
    .map((name) => spellingIn(name, version));
  const { lead, tail } = partsOf(version);
  const best = new Map<string, [Release, number]>();
  const respelled = own ? respellings(entries, own, version) : [];
  function read(path: string): [string, number] | undefined {
    const spelling = respelled.find(
      ({ prefix }) => baseOf(path).startsWith(prefix) && /^\d/.test(baseOf(path).slice(prefix.length)),
    );
    const renamed = spelling && readName(baseOf(path), spelling);
    if (renamed) return [renamed[0], renamed[1] + 0.25];
    if (own) return readName(baseOf(path), own);
    const depth = folders.findLastIndex(Boolean);
    const found = versionOf(path.split('/').at(depth - folders.length - 1) ?? '', folders[depth] as TagPattern);
    return found && PLAIN.test(found) && baseOf(path) === baseOf(today) ? [found, 0] : undefined;
  }
  for (const { path, date } of entries) {
    const [name, distance = 0] = read(path) ?? [];
    if (!name || !/\d/.test(name) || partsOf(name).lead !== lead) continue;
    const isPrerelease = hasPrereleaseWord(path.slice(0, -baseOf(path).length)) && !hasPrereleaseWord(today);
    const rank = distance + (isPrerelease ? 3 : 0);
    if (rank < (best.get(name)?.[1] ?? Infinity)) best.set(name, [{ name, path, date, isPrerelease }, rank]);
  }
  const all = [...best.values()].map(([release]) => release);
  const plain = new Set(
    all
      .map(({ name }) => partsOf(name))
      .filter((parts) => parts.tail === tail)
      .map(({ numbers }) => numbers),
  );
  return all.filter(({ name }) => {
    const parts = partsOf(name);
    const isFlavour = parts.tail !== tail && FLAVOUR.test(parts.tail) && !hasPrereleaseWord(parts.tail);
    return !isFlavour || !plain.has(parts.numbers) || FLAVOUR.test(tail);
  });
}

/** GNOME and X.org number the prereleases of 1.21 as 1.20.90 or 1.20.99.901. */
export function isNinety(name: string, version: string): boolean {
  const today = numbersOf(version);
  return numbersOf(name).some((part, index) => index > 0 && /^9\d\d?$/.test(String(part)) && (today[index] ?? 0) < 80);
}

/** What a package may have written out that has to change for it to fetch `to` in place of `from`. */
export function changesOfPath(from: string, to: string): [old: string, fresh: string][] {
  const [old, fresh] = [from, to].map((path) => path.split('/').reverse()) as [string[], string[]];
  const [packing, newPacking] = [from, to].map((path) => TARBALL.exec(path)?.[0]);
  const isAlike = (packing && newPacking) || ARCHIVE.exec(from)?.[0] === ARCHIVE.exec(to)?.[0];
  const names = old.map((name, index) => [name, fresh[index]]).slice(isAlike ? 0 : 1);
  const series = old.slice(1).map((name, index) => [name, fresh[index + 1] ?? ''].map((each) => partsOf(each).numbers));
  return [...names, ...series, [packing, newPacking]].filter(
    (pair): pair is [string, string] => pair[0] !== pair[1] && pair.every((word) => word && PLAIN.test(word)),
  );
}
