import { compareVersions } from '../../../nix/language/versions.ts';
import { isWithinPin } from './pins.ts';
import { type TagPattern, tagOf, versionOf } from './tag-pattern.ts';
import type { Release } from './types.ts';

export interface Candidate {
  version: string;
  release: Release;
}

export interface Wanted {
  version: string;
  pattern: TagPattern;
  pin?: string | undefined;
  needsNotes?: boolean | undefined;
}

export interface Choice {
  /** Best first. */
  candidates: Candidate[];
  /** Why the newest of the other releases was passed over, if a person might disagree. */
  doubt: string | undefined;
}

interface Parts {
  /** What comes before the first digit, as in `r123`. */
  lead: string;
  numbers: string;
  tail: string;
}

export const DAY_MS = 86_400_000;

const PRERELEASE =
  /(?<![a-z])(?:alpha|beta|rc|cr|ea|pre|prerelease|preview|dev|devel|canary|nightly|next|snapshot|test|testing|unstable|experimental|insiders?|milestone|m(?=\d))(?![a-z])/i;

/** Inert in a Nix string, a branch name, a title and a shell. */
export function isSafeVersion(text: string): boolean {
  return /^[A-Za-z0-9][\w.+-]{0,79}$/.test(text) && !/\.\.|\.$|\.lock$/.test(text);
}

function isSafeTag(text: string): boolean {
  return /^[\w@][\w.+@/-]{0,199}$/.test(text) && !text.includes('..');
}

function partsOf(version: string): Parts {
  const [, lead = version, numbers = '', tail = ''] = /^(\D*)(\d+(?:\.\d+)*)(.*)$/s.exec(version) ?? [];
  return { lead, numbers, tail };
}

/** `-r2` and `-r10` have one shape, and so have the patch letters of `1.1.1w` and `1.1.1x`. */
function shapeOf(tail: string): string {
  return tail.replace(/\d+/g, '0').replace(/^[a-z]$/, 'a');
}

/** A date among version numbers, a build number among dotted ones, and the like. */
function isForeign(next: Parts, current: Parts): boolean {
  const [isDotted, wasDotted] = [next, current].map(({ numbers }) => numbers.includes('.'));
  const [major, oldMajor] = [Number.parseInt(next.numbers, 10), Number.parseInt(current.numbers, 10)];
  if (!isDotted && !wasDotted) return next.numbers.length > current.numbers.length + 1;
  return major > (isDotted || oldMajor > 9 ? oldMajor * 2 + 10 : oldMajor + 1);
}

function isPrerelease({ version, release }: Candidate): boolean {
  return Boolean(release.isPrerelease) || PRERELEASE.test(partsOf(version).tail);
}

/** A package on a prerelease may take that release's next one, or go on in the form that it has. */
function isUnwantedPrerelease(next: Candidate, current: Candidate): boolean {
  if (!isPrerelease(next)) return false;
  if (!isPrerelease(current)) return true;
  const [one, other] = [partsOf(next.version), partsOf(current.version)];
  return one.numbers !== other.numbers && shapeOf(one.tail) !== shapeOf(other.tail);
}

function doubtAbout(next: Candidate, current: Candidate, wanted: Wanted): string | undefined {
  const { version, release } = next;
  const [parts, old] = [partsOf(version), partsOf(current.version)];
  if (wanted.pin && !isWithinPin(version, wanted.pin)) return `${version} is outside the pin ${wanted.pin}`;
  if (isForeign(parts, old)) return `${version} is not numbered like ${current.version}`;
  if (parts.tail && !isPrerelease(next) && shapeOf(parts.tail) !== shapeOf(old.tail)) {
    return `${version} has a suffix that ${current.version} lacks`;
  }
  if (compareVersions(version, current.version) <= 0) return `Nix orders ${version} before ${current.version}`;
  return wanted.needsNotes && !release.hasNotes ? `${version} is tagged but has no release files yet` : undefined;
}

/** By how many days `release` came before `current`; NaN if either has no date. */
function daysBefore(release: Release, current: Release): number {
  return (Date.parse(current.date ?? '') - Date.parse(release.date ?? '')) / DAY_MS;
}

function newerThan(current: Candidate, releases: readonly Release[], pattern: TagPattern): Candidate[] {
  const old = partsOf(current.version);
  const newer = releases.flatMap((release): Candidate[] => {
    const version = versionOf(release.name, pattern);
    if (!version || release.isWithdrawn || !isSafeVersion(version) || !isSafeTag(release.name)) return [];
    const { lead, numbers, tail } = partsOf(version);
    if (lead !== old.lead || !numbers || isUnwantedPrerelease({ version, release }, current)) return [];
    // A higher number from long before is left over from an abandoned scheme.
    if (daysBefore(release, current.release) > 365) return [];
    const isItsFinal = numbers === old.numbers && !tail && PRERELEASE.test(old.tail);
    return isItsFinal || compareVersions(version, current.version) > 0 ? [{ version, release }] : [];
  });
  return newer.sort(
    (one, other) =>
      Number(isPrerelease(one)) - Number(isPrerelease(other)) || compareVersions(other.version, one.version),
  );
}

/** Notices a project that took up or dropped the `v`, whose package would otherwise look current for ever. */
function doubtAboutPrefix(current: Candidate, releases: readonly Release[], wanted: Wanted): string | undefined {
  const { prefix } = wanted.pattern;
  const pattern = { ...wanted.pattern, prefix: prefix.endsWith('v') ? prefix.slice(0, -1) : `${prefix}v` };
  const found = newerThan(current, releases, pattern).find((next) => !doubtAbout(next, current, wanted));
  return found && `the tag ${found.release.name} has another prefix than ${current.release.name}`;
}

/** The releases that could replace the current version. */
export function chooseVersions(releases: readonly Release[], wanted: Wanted): Choice {
  const name = tagOf(wanted.version, wanted.pattern);
  const current = { version: wanted.version, release: releases.find((release) => release.name === name) ?? { name } };
  const candidates: Candidate[] = [];
  let doubt: string | undefined;
  for (const next of newerThan(current, releases, wanted.pattern)) {
    const reason = doubtAbout(next, current, wanted);
    if (!reason) candidates.push(next);
    else if (!(daysBefore(next.release, current.release) > 0)) doubt ??= reason;
  }
  return { candidates, doubt: doubt ?? doubtAboutPrefix(current, releases, wanted) };
}
