import { isWithinPin, pinInName } from '../pins.ts';
import type { Release, UpdateRequest } from '../types.ts';
import { compareReleases, numbersOf, partsOf, precedesFinal } from '../version-order.ts';
import type { Page } from './index-page.ts';
import { releasesAmong, type VersionedFolder, valueOfFolder, versionedFolder } from './names.ts';

interface Folder {
  name: string;
  value: string;
}

const NEWEST_FOLDERS = 4;
const MOST_FOLDERS = 24;

/** Those beside today's that stand for something higher, best first. */
function newerFolders({ entries }: Page, today: VersionedFolder): Folder[] {
  return [...new Set(entries.map(({ name }) => name))]
    .flatMap((name) => {
      const value = valueOfFolder(name, today);
      // A file may lie beside the folder of its name.
      const isFile = /\.[a-z]{2,}\d?$/i.test(name) && !precedesFinal(value ?? '');
      return value && !isFile && compareReleases(value, today.value) > 0 ? [{ name, value }] : [];
    })
    .sort(
      (one, other) =>
        Number(precedesFinal(one.value)) - Number(precedesFinal(other.value)) ||
        compareReleases(other.value, one.value),
    );
}

/** The newest few, the newest of today's series, and any that a pin or a person asks for. */
function worthReading(folders: readonly Folder[], { name, version, pin, to }: UpdateRequest): Folder[] {
  const [major, minor] = numbersOf(version);
  const series = [`${major}`, `${major}.${minor}`, pin ?? pinInName(name, version)];
  const newestOfSeries = series.map((each) => folders.find(({ value }) => each && isWithinPin(value, each)));
  return folders.filter(
    (folder, index) =>
      index < NEWEST_FOLDERS || newestOfSeries.includes(folder) || (to && isWithinPin(to, folder.value)),
  );
}

/**
 * Follows today's path down from a folder, and wherever a name in it stands for a version, the newer ones beside it.
 * `doubt` says why something newer may have been missed.
 */
export async function walkFolders(
  path: string,
  request: UpdateRequest,
  read: (folder: string) => Promise<Page>,
): Promise<{ releases: Release[]; doubt: string | undefined }> {
  const { version } = request;
  const names = path.split('/');
  let doubt: string | undefined;
  let left = MOST_FOLDERS;

  async function visit(folder: string, depth: number): Promise<Release[]> {
    const name = names[depth] as string;
    const isFile = depth === names.length - 1;
    const today = isFile ? undefined : versionedFolder(name, version);
    if (!isFile && !today) return visit(`${folder}${name}/`, depth + 1);
    const page = await read(folder);
    if (page.isPartial) doubt ??= 'further pages were not read';
    if (!today)
      return releasesAmong(
        page.entries.map(({ name, date }) => ({ path: folder + name, date })),
        path,
        version,
      );

    const isListed = page.entries.some((entry) => entry.name === name);
    if (!isListed && path.startsWith(folder)) return [];
    const found = isListed ? await visit(`${folder}${name}/`, depth + 1) : [];
    const newer = newerFolders(page, today);
    const chosen = worthReading(newer, request).slice(0, Math.max(0, left));
    left -= chosen.length;
    for (const next of newer) {
      const inside = chosen.includes(next) ? await visit(`${folder}${next.name}/`, depth + 1) : [];
      found.push(...inside);
      if (inside.length === 0 && !partsOf(next.value).tail)
        doubt ??= `the folder ${folder}${next.name} is newer, but no file like ${names.at(-1)} was found there`;
    }
    return found;
  }
  const releases = await visit('', 0);
  // A version may lie in the folder of its prerelease too.
  const isTwin = ({ name, isPrerelease }: Release): boolean =>
    Boolean(isPrerelease) && releases.some((other) => other.name === name && !other.isPrerelease);
  return { releases: releases.filter((release) => !isTwin(release)), doubt };
}
