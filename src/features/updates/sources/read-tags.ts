import { memo } from '../../../support/memo.ts';
import { type TagPattern, versionOf } from './tag-pattern.ts';
import type { Release } from './types.ts';
import { compareReleases, hasPrereleaseWord, partsOf } from './version-order.ts';
import { versionsByPattern } from './version-rules.ts';

export const DAY_MS = 86_400_000;
const BARE_NUMBER = /(?<=^(?:[rv]|release-)?)\d{2,}(?:-\d+)*$/i;

export interface Candidate {
  version: string;
  release: Release;
}

export interface Reading extends Candidate {
  /**
   * `own`: spelled as today's tag is. `renamed`: spelled anew, but plainly the same project. `unknown`: in a style
   * that began after today's tag. `sibling`: in one that was there all along. `excluded` by the package's pattern.
   */
  style: 'own' | 'renamed' | 'unknown' | 'sibling' | 'excluded';
}

export interface Reader {
  current: Candidate;
  /** How today's tag spells today's version, if it does. */
  pattern: TagPattern | undefined;
  /** The package's own regular expression for its tags. */
  tagPattern?: string | undefined;
  /** The package's name, and then upstream's. */
  names: readonly [string, string];
  /** Called only where a date decides something, as it may cost a request. */
  dateOf: (release: Release) => string | undefined;
}

/** By how many days `date` came before `other`; NaN if either is unknown. */
export function daysBefore(date: string | undefined, other: string | undefined): number {
  return (Date.parse(other ?? '') - Date.parse(date ?? '')) / DAY_MS;
}

/** Leaves out what comes before the numbers, which a change of style may add or drop. */
export function compareCandidates(one: Candidate, other: Candidate): number {
  const [first = '', second = ''] = [one, other].map(({ version }) => version.replace(/^\D+/, ''));
  return compareReleases(first, second);
}

/** What a prefix names: `cli` for `cli-v`, and nothing for `v` or `release-`. */
function stemOf(prefix: string): string {
  return prefix
    .toLowerCase()
    .replace(/(?<![a-z])(?:(?:releases?|rel|version|ver|v|r)[^a-z\d]*)+$/, '')
    .replace(/[^a-z\d]/g, '');
}

function withoutV(prefix: string): string {
  return prefix.replace(/v[._-]?$/i, '');
}

/** Finds the version in a tag of any style. The style is the tag's prefix, and its suffix if that is not today's. */
function split(tag: string, { current, pattern }: Reader): (TagPattern & { version: string }) | undefined {
  // Beside dotted versions, a number after a word is mostly a build's, but a bare date or revision is a release's.
  const undotted = (current.version.includes('.') ? BARE_NUMBER : /(?<!\d)\d+(?:-\d+)*$/).exec(tag);
  const found = /(?<!\d)\d+(?:\.\d+)+/.exec(tag) ?? /(?<![a-uw-z\d])\d+(?:_\d+)+/i.exec(tag) ?? undotted;
  if (!found) return undefined;
  const prefix = tag.slice(0, found.index);
  const suffix = pattern?.suffix && tag.endsWith(pattern.suffix) ? pattern.suffix : '';
  const dot = found[0].includes('_') ? '_' : '.';
  const version = versionOf(tag, { prefix, dot, suffix });
  return version ? { prefix, dot, suffix, version } : undefined;
}

/** Without dates to go by, a style is old if it has a version that is no higher than today's. */
function wasThereAllAlong(tags: readonly Candidate[], { current, dateOf }: Reader): boolean {
  if (tags.some(({ release }) => daysBefore(release.date, current.release.date) > 0)) return true;
  const first = tags.reduce((lowest, tag) => (compareCandidates(tag, lowest) < 0 ? tag : lowest));
  const isHigher = tags.some((tag) => compareCandidates(tag, current) > 0);
  const [date, today] = [first, current].map(({ release }) => (isHigher ? dateOf(release) : release.date));
  const days = daysBefore(date, today);
  return days ? days > 0 : compareCandidates(first, current) <= 0;
}

function styleOf({ prefix, suffix }: TagPattern, tags: readonly Candidate[], reader: Reader): Reading['style'] {
  const { current, pattern, tagPattern } = reader;
  const [name, project] = reader.names.map(stemOf);
  const [stem, ownStem] = [stemOf(prefix), stemOf(pattern?.prefix ?? '')];
  const isWhole = ownStem === '' || ownStem === project;
  const isRenumbered = current.version.includes('.') && tags.every(({ version }) => !version.includes('.'));
  const isKin =
    !isRenumbered &&
    suffix === pattern?.suffix &&
    (stem === ownStem || stem === name || (isWhole && (!stem || stem === project)));
  if (!isKin) return tagPattern || hasPrereleaseWord(prefix) || wasThereAllAlong(tags, reader) ? 'sibling' : 'unknown';
  // Projects take up and drop the `v` at will, and some tag each release in two ways.
  const isAlias =
    withoutV(prefix) === withoutV(pattern.prefix) ||
    tags.some(({ version, release }) => version === current.version && release.commit === current.release.commit);
  const isSibling = isAlias
    ? tags.some((tag) => compareCandidates(tag, current) > 0 && daysBefore(tag.release.date, current.release.date) > 1)
    : wasThereAllAlong(tags, reader);
  if (isSibling) return 'sibling';
  return tagPattern ? 'excluded' : 'renamed';
}

/** The version that each tag stands for, and whose it is. Tags that hold no version are left out. */
export function readTags(releases: readonly Release[], reader: Reader): Reading[] {
  const { current, pattern, tagPattern } = reader;
  const { lead } = partsOf(current.version);
  const names = releases.map(({ name }) => name);
  const matched = tagPattern ? versionsByPattern(tagPattern, names) : [];
  const readings: Reading[] = [];
  const others = new Map<string, { style: TagPattern; tags: Candidate[] }>();
  for (const [index, release] of releases.entries()) {
    const byPattern = lead === 'v' ? matched[index] : matched[index]?.replace(/^v(?=\d)/, '');
    const [version] = [byPattern, pattern && versionOf(release.name, pattern)].filter(
      (read) => read && /\d/.test(read) && partsOf(read).lead === lead,
    );
    if (version) {
      readings.push({ version, release, style: tagPattern && !byPattern ? 'excluded' : 'own' });
      continue;
    }
    const found = split(release.name, reader);
    if (!found) continue;
    const group = memo(others, `${found.prefix} ${found.suffix}`, () => ({ style: found, tags: [] }));
    group.tags.push({ version: found.version, release });
  }
  for (const { style: spelling, tags } of others.values()) {
    const style = styleOf(spelling, tags, reader);
    for (const tag of tags) readings.push({ ...tag, style });
  }
  return readings;
}
