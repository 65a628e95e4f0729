import { compareVersions } from '../../../nix/language/versions.ts';

export interface Parts {
  /** What comes before the first digit, as in `r123`. */
  lead: string;
  numbers: string;
  tail: string;
}

export interface Snapshot {
  /** The last release before it, or `0`. */
  release: string;
  day: string;
}

const PRERELEASE =
  /(?<![a-z])(?:alpha|beta|rc|cr|ea|pre|prerelease|preview|dev|devel|canary|nightly|next|snapshot|test|testing|unstable|experimental|insiders?|milestone|m(?=\d))(?![a-z])/i;
/** As in `1.0b3`. Elsewhere it marks a build, so it counts only where that does no harm. */
const SHORT_PRERELEASE = /^[._-]?[ab]\d/i;

/** Inert in a Nix string, a branch name, a title and a shell. */
export function isSafeVersion(text: string): boolean {
  return /^[A-Za-z0-9][\w.+-]{0,79}$/.test(text) && !/\.\.|\.$|\.lock$/.test(text);
}

export function partsOf(version: string): Parts {
  const [, lead = version, numbers = '', tail = ''] = /^(\D*)(\d+(?:\.\d+)*)(.*)$/s.exec(version) ?? [];
  return { lead, numbers, tail };
}

export function numbersOf(version: string): number[] {
  return partsOf(version).numbers.split('.').map(Number);
}

/** Reads `1.2-unstable-2026-01-31`, and the older form with no release in front. */
export function snapshotIn(version: string): Snapshot | undefined {
  const [, release = '0', day] = /^(?:(.+)-)?unstable-(\d{4}-\d\d-\d\d)$/.exec(version) ?? [];
  return day ? { release, day } : undefined;
}

export function hasPrereleaseWord(text: string): boolean {
  return PRERELEASE.test(text);
}

/** Whether the version leads up to the release of its numbers, as `2.0-rc1` and `2.0b3` do to 2.0. */
export function precedesFinal(version: string): boolean {
  const { tail } = partsOf(snapshotIn(version)?.release ?? version);
  return PRERELEASE.test(tail) || SHORT_PRERELEASE.test(tail);
}

function compareDotted(one: Parts, other: Parts): number {
  if (one.lead !== other.lead || !one.numbers.includes('.') || !other.numbers.includes('.')) return 0;
  const [first = [], second = []] = [one, other].map(({ numbers }) => numbers.split('.').map(BigInt));
  for (let index = 0; index < Math.max(first.length, second.length); index++) {
    const [a, b] = [first[index] ?? 0n, second[index] ?? 0n];
    if (a !== b) return a < b ? -1 : 1;
  }
  return 0;
}

/**
 * Nix's order, except that a prerelease precedes its release, two snapshots are in the order of their days, and the
 * dotted numbers decide first, however long they are: Nix puts `3.1-2` after `3.1.1`.
 */
export function compareReleases(one: string, other: string): number {
  const [day, otherDay] = [one, other].map((version) => snapshotIn(version)?.day);
  if (day && otherDay && day !== otherDay) return compareVersions(day, otherDay);
  const [numbers, otherNumbers] = [one, other].map((version) => partsOf(version).numbers.replace(/(?:\.0+)+$/, ''));
  const maturity = Number(precedesFinal(other)) - Number(precedesFinal(one));
  return (
    compareDotted(partsOf(one), partsOf(other)) || (numbers === otherNumbers && maturity) || compareVersions(one, other)
  );
}
