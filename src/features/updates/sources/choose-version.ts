import { type Candidate, compareCandidates, daysBefore, type Reader, type Reading, readTags } from './read-tags.ts';
import type { Release, VersionRules } from './types.ts';
import { hasPrereleaseWord, isSafeVersion, numbersOf, partsOf, precedesFinal } from './version-order.ts';
import { objectionsTo } from './version-rules.ts';

export interface Wanted extends Reader, VersionRules {
  /** Milliseconds since the epoch. */
  now: number;
}

/** A release that is, or may be, newer than today's. */
export interface Offer extends Reading {
  /** Why it is left to a person. */
  doubt: string | undefined;
  /** Hardly anybody wants it, so it is no news. */
  isQuiet: boolean;
}

/** A respin or a patch of the release with the same numbers, rather than a variant of it. */
const FOLLOW_UP =
  /^(?:[a-z]|-\d\d?|[._-]?(?:p|pl|post|patch|fix|hotfix)[.-]?\d{0,2})$|[._-](?:stable|final|release|rtm|ga)$/i;
/** Tags that are made together may be some hours apart, in any order. */
const SAME_TIME_DAYS = 1;
const YEAR_DAYS = 365;

/** A tag in today's style adds only its version to what the package holds already. */
export function isSafe({ version, release: { name }, style }: Reading, { tagPattern }: Reader): boolean {
  const isKnownText = style === 'own' && !tagPattern;
  return isSafeVersion(version) && (isKnownText || (/^[\w@][\w.+@/=-]{0,199}$/.test(name) && !name.includes('..')));
}

/** `-r2` and `-r10` have one shape, and so have `-1` and `-1.1`, and the patch letters of `1.1.1w` and `1.1.1x`. */
function shapeOf(version: string): string {
  const { tail } = partsOf(version);
  return tail.replace(/\d+(?:\.\d+)*/g, '0').replace(/^[a-z]$/, 'a');
}

/** A date among version numbers, a build number among dotted ones, and the like. */
function isForeign(next: string, current: string): boolean {
  const [[major = 0, minor], [oldMajor = 0, oldMinor]] = [numbersOf(next), numbersOf(current)];
  if (minor === undefined && oldMinor === undefined) return String(major).length > String(oldMajor).length + 1;
  return major > (minor !== undefined || oldMajor > 9 ? oldMajor * 2 + 10 : oldMajor + 1);
}

/** Projects do move to numbers such as 26.1. A year in full is not enough, as it also names nightly builds. */
function isNamedForItsYear({ version, release }: Candidate, now: number): boolean {
  const [major = 0, minor] = numbersOf(version);
  return minor !== undefined && Math.abs(2000 + major - new Date(release.date ?? now).getUTCFullYear()) <= 1;
}

function isPrerelease({ version, release }: Candidate): boolean {
  return Boolean(release.isPrerelease) || hasPrereleaseWord(partsOf(version).tail);
}

/** A package on a prerelease may take that release's next one, or go on in the form that it has. */
function isUnwantedPrerelease(next: Candidate, current: Candidate): boolean {
  if (!isPrerelease(next)) return false;
  if (!isPrerelease(current) && !precedesFinal(current.version)) return true;
  const isSameRelease = partsOf(next.version).numbers === partsOf(current.version).numbers;
  return !isSameRelease && shapeOf(next.version) !== shapeOf(current.version);
}

function hasStrangeSuffix(next: Candidate, current: Candidate): boolean {
  const { tail } = partsOf(next.version);
  if (!tail || isPrerelease(next) || shapeOf(next.version) === shapeOf(current.version)) return false;
  return !FOLLOW_UP.test(tail) && !(precedesFinal(next.version) && precedesFinal(current.version));
}

/** Where two versions part, each one's number there, and whether `lower` goes on with more than zeros. */
function forkOf(lower: string, higher: string): { at: number; low: number; high: number; isPatch: boolean } {
  const [one, other] = [numbersOf(lower), numbersOf(higher)];
  const at = one.findIndex((number, index) => number !== other[index]);
  return { at, low: one[at] ?? 0, high: other[at] ?? 0, isPatch: at < 0 || one.slice(at + 1).some(Boolean) };
}

/** Some projects count in decimals, so that 1.4 follows 1.31. */
function mayBeDecimal(lower: string, higher: string): boolean {
  const { low, high, isPatch } = forkOf(lower, higher);
  return !isPatch && String(low) > String(high);
}

/** A patch to an old series may follow a newer series. Any other release that follows a higher one supersedes it. */
function isSuperseded(next: Candidate, { current, dateOf }: Wanted): boolean {
  const { low, high, isPatch } = forkOf(current.version, next.version);
  const isWorthAsking = high > low + 1 && mayBeDecimal(current.version, next.version);
  const [date, today] = [next, current].map(({ release }) => (isWorthAsking ? dateOf(release) : release.date));
  return !isPatch && daysBefore(date, today) > SAME_TIME_DAYS;
}

/** Lower by its number, but later by its date, in a way that no patch to an old series explains. */
function isRenumbered({ version, release, style }: Reading, current: Candidate): boolean {
  if (!(daysBefore(current.release.date, release.date) > SAME_TIME_DAYS)) return false;
  return style === 'unknown' || mayBeDecimal(version, current.version) || isForeign(current.version, version);
}

function isNewer(next: Reading, { current, takesPrereleases }: Wanted): boolean {
  if (next.style === 'sibling' || next.release.isWithdrawn) return false;
  const order = compareCandidates(next, current);
  if (order <= 0 && !takesPrereleases && isUnwantedPrerelease(next, current)) return false;
  if (order <= 0) return (order < 0 || next.style === 'unknown') && isRenumbered(next, current);
  // A number of another form says nothing about which is newer, and then the date decides.
  const isOdd = isForeign(next.version, current.version) || hasStrangeSuffix(next, current);
  return !(isOdd && daysBefore(next.release.date, current.release.date) > 0);
}

function whyTooOld({ version, release }: Candidate, current: Candidate): string | undefined {
  if (!(daysBefore(release.date, current.release.date) > YEAR_DAYS)) return undefined;
  return `${version} has a higher number than ${current.version}, but came out over a year before it`;
}

/** Today's version patches a series that was there before this release, as a long-term series is. */
function succeedsSeries(next: Candidate, current: Candidate, readings: readonly Reading[]): boolean {
  const { at, isPatch } = forkOf(current.version, next.version);
  const seriesOf = ({ version }: Candidate): string => String(numbersOf(version).slice(0, at + 1));
  const isEarlier = (other: Reading): boolean =>
    other.style === 'own' && daysBefore(other.release.date, next.release.date) > 0;
  return isPatch && readings.some((other) => isEarlier(other) && seriesOf(other) === seriesOf(current));
}

/** A prerelease, or what is left over from a numbering that the project has given up. */
function quietDoubtAbout(next: Reading, readings: readonly Reading[], wanted: Wanted): string | undefined {
  const { current, takesPrereleases } = wanted;
  if (!takesPrereleases && isUnwantedPrerelease(next, current)) return `${next.version} is a prerelease`;
  const reason = whyTooOld(next, current);
  return reason && !succeedsSeries(next, current, readings) ? reason : undefined;
}

function doubtAbout(next: Reading, objection: string | undefined, wanted: Wanted): string | undefined {
  const { version, release, style } = next;
  const { current } = wanted;
  if (!isSafe(next, wanted)) return 'upstream has a newer tag with characters that are not safe to write';
  if (style === 'unknown' && !wanted.pattern)
    return `cannot tell how upstream's tags spell the version ${current.version}`;
  if (style === 'unknown') return `the tag ${release.name} is in a style that began after ${current.release.name}`;
  if (style === 'excluded') return `the tag ${release.name} does not fit this package's tag pattern`;
  if (objection) return objection;
  if (compareCandidates(next, current) < 0)
    return `${version} came out after ${current.version}, but has a lower number`;
  if (isForeign(version, current.version) && !isNamedForItsYear(next, wanted.now))
    return `${version} is not numbered like ${current.version}`;
  if (hasStrangeSuffix(next, current)) return `${version} has a suffix that ${current.version} lacks`;
  const tooOld = whyTooOld(next, current);
  if (tooOld) return tooOld;
  if (isSuperseded(next, wanted))
    return `${version} has a higher number than ${current.version}, but came out before it`;
  return wanted.needsNotes && !release.hasNotes ? `${version} is tagged but has no release files yet` : undefined;
}

/** What goes on as before comes first, and a stable release before a prerelease. */
function rankOf(next: Reading, { current, takesPrereleases }: Wanted): number {
  const isBreak = next.style !== 'own' || isForeign(next.version, current.version);
  return 2 * Number(!takesPrereleases && isPrerelease(next)) + Number(isBreak);
}

/** Everything that may be newer than today's version, best first. */
export function offersAmong(readings: readonly Reading[], wanted: Wanted): Offer[] {
  const newer = readings
    .filter((next) => isNewer(next, wanted))
    .sort((one, other) => rankOf(one, wanted) - rankOf(other, wanted) || compareCandidates(other, one));
  const objections = objectionsTo(
    newer.map(({ version }) => version),
    wanted,
  );
  return newer.map((next, index) => {
    const quiet = quietDoubtAbout(next, readings, wanted);
    const doubt = quiet && isSafe(next, wanted) ? quiet : doubtAbout(next, objections[index], wanted);
    return { ...next, doubt, isQuiet: quiet !== undefined };
  });
}

/** The best release that raises no doubt. */
export function bestAmong(releases: readonly Release[], wanted: Wanted): Offer | undefined {
  return offersAmong(readTags(releases, wanted), wanted).find(({ doubt }) => !doubt);
}

/**
 * What to propose in turn if each one before is declined. Closing 1.3 also declines the 1.2 before it, but closing
 * 2.0 leaves the last release of today's series, and nothing declines a release that was still to come.
 */
export function fallbacksFrom(best: Candidate, others: readonly Candidate[], current: Candidate): Candidate[] {
  const chain = [best];
  for (const next of others) {
    const [major] = numbersOf(next.version);
    const isOwnSeries = major === numbersOf(current.version)[0];
    const isOpen = chain.every(
      ({ version, release }) =>
        daysBefore(release.date, next.release.date) > 0 || (isOwnSeries && numbersOf(version)[0] !== major),
    );
    if (isOpen) chain.push(next);
  }
  return chain.slice(1);
}
