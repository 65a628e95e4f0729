import { isRegex } from '../../../config/fields.ts';
import { force, type Value } from '../../../nix/language/values.ts';
import { projectOf } from '../sources/refs.ts';
import { sourceOfRepository } from '../sources/source-of-url.ts';
import type { Source, VersionRules } from '../sources/types.ts';
import { numbersOf } from '../sources/version-order.ts';
import { at, knownNames, textAt } from './values.ts';

/** What a call of one of nixpkgs' stock updaters asks for, where upkeep can do all of it by itself. */
export interface StockTerms {
  rules: VersionRules;
  /** The attribute that it updates, if it names one. */
  attrPath?: string | undefined;
  /** The repository whose tags it reads, if it names one. */
  url?: string | undefined;
  /** Stay in today's major and minor version. */
  isFrozen?: boolean | undefined;
}

/** Undefined for a value that upkeep has no equal of. */
type ReadArgument = (value: Value) => Partial<StockTerms> | undefined;

const NINETY_MINOR = String.raw`^\d+\.9\d\d?(\D|$)`;
const NINETY_PATCH = String.raw`^\d+\.\d+\.(9\d|\d{3})`;

const GNOME_POLICIES: Record<string, VersionRules> = {
  tagged: {},
  none: { takesPrereleases: true },
  'odd-unstable': { oddMinorsUnstable: true, ignoredVersions: [NINETY_MINOR] },
  'ninety-micro-unstable': { ignoredVersions: [NINETY_PATCH] },
};

function text(read: (text: string) => Partial<StockTerms> | undefined): ReadArgument {
  return (value) => (value === null || value === '' ? {} : typeof value === 'string' ? read(value) : undefined);
}

function flag(terms: Partial<StockTerms>): ReadArgument {
  return (value) => (value === true ? terms : value === false ? {} : undefined);
}

/** The updaters use Python's and grep's expressions, most of which mean the same here. */
function isPortable(pattern: string): boolean {
  return isRegex(pattern) && !/\[:\w+:\]|\\[AZz<>]/.test(pattern);
}

function pattern(read: (pattern: string) => VersionRules): ReadArgument {
  return text((written) => (isPortable(written) ? { rules: read(written) } : undefined));
}

function preferenceOf(value: string): VersionRules | undefined {
  const [isBranch, branch] = /^branch(?:=(.+))?$/.exec(value) ?? [];
  if (isBranch) return { tracksBranch: true, branch: branch === 'HEAD' ? undefined : branch };
  return value === 'stable' ? {} : value === 'unstable' ? { takesPrereleases: true } : undefined;
}

function nixUpdateRules(words: string[]): VersionRules | undefined {
  const rules: VersionRules = {};
  while (words.length > 0) {
    const [, option, attached] = /^([^=]*)(?:=(.*))?$/s.exec(words.shift() as string) ?? [];
    if (option === '--use-github-releases') {
      rules.needsNotes = true;
      continue;
    }
    const value = attached ?? words.shift() ?? '';
    const isPattern = (option === '--version-regex' || option === '-vr') && value.includes('(') && isPortable(value);
    const read = isPattern ? { tagPattern: value } : option === '--version' && preferenceOf(value);
    if (!read) return undefined;
    Object.assign(rules, read);
  }
  if (!rules.tracksBranch || !rules.tagPattern) return rules;
  // On a branch the pattern reads the snapshot's name instead of a tag.
  return rules.tagPattern.includes('(0-unstable') ? { ...rules, tagPattern: undefined, isUnnumbered: true } : undefined;
}

function extraArgs(value: Value): Partial<StockTerms> | undefined {
  const words = Array.isArray(value) ? value.map(force) : undefined;
  const rules = words?.every((word) => typeof word === 'string') ? nixUpdateRules(words) : undefined;
  return rules && { rules };
}

const attrPath = text((attrPath) => ({ attrPath }));
const url = text((url) => ({ url }));
const tagPrefix = text((tagPrefix) => ({ rules: { tagPrefix } }));

const UPDATERS: Record<string, Record<string, ReadArgument>> = {
  'nix-update-script': { attrPath, extraArgs },
  gitUpdater: {
    attrPath,
    url,
    'rev-prefix': tagPrefix,
    'rev-suffix': text((tagSuffix) => ({ rules: { tagSuffix } })),
    allowedVersions: pattern((allowedVersions) => ({ allowedVersions })),
    ignoredVersions: pattern((ignored) => ({ ignoredVersions: [ignored] })),
    'odd-unstable': flag({ rules: { oddMinorsUnstable: true } }),
    'patchlevel-unstable': flag({ rules: { ignoredVersions: [NINETY_PATCH] } }),
  },
  unstableGitUpdater: {
    url,
    tagPrefix,
    branch: text((branch) => ({ rules: { branch } })),
    hardcodeZeroVersion: flag({ rules: { isUnnumbered: true } }),
    shallowClone: flag({}),
  },
  'gnome.updateScript': {
    attrPath,
    packageName: text(() => ({})),
    versionPolicy: text((name) => (Object.hasOwn(GNOME_POLICIES, name) ? { rules: GNOME_POLICIES[name] } : undefined)),
    freeze: flag({ isFrozen: true }),
  },
};

/** Undefined for any other script, and for a stock updater with an argument that only it can honour. */
export function stockTermsOf(script: Value): StockTerms | undefined {
  const updater = textAt(script, '__updater') ?? '';
  const args = at(script, 'args');
  const [known, names] = [Object.hasOwn(UPDATERS, updater) ? UPDATERS[updater] : undefined, knownNames(args)];
  if (!known || !names) return undefined;
  let terms: StockTerms = { rules: updater === 'unstableGitUpdater' ? { tracksBranch: true } : {} };
  for (const name of names) {
    const read = Object.hasOwn(known, name) ? known[name]?.(at(args, name)) : undefined;
    if (!read) return undefined;
    const ignoredVersions = [terms, read].flatMap(({ rules }) => rules?.ignoredVersions ?? []);
    terms = { ...terms, ...read, rules: { ...terms.rules, ...read.rules, ignoredVersions } };
  }
  return terms;
}

/**
 * Where a stock updater looks and by which rules, given the source of the package's download. Undefined if it is
 * sent to another attribute or repository than the package's own.
 */
export function standInFor(
  { rules, attrPath, url, isFrozen }: StockTerms,
  { name, version }: { name: string; version: string | null },
  own: Source | undefined,
): { source: Source | undefined; rules: VersionRules } | undefined {
  const named = url === undefined ? undefined : sourceOfRepository(url);
  const fetchesRef = own && 'ref' in own;
  const isElsewhere = named && fetchesRef && projectOf(named).toLowerCase() !== projectOf(own).toLowerCase();
  if ((attrPath ?? name) !== name || isElsewhere) return undefined;
  const series = isFrozen && version ? numbersOf(version).slice(0, 2) : [];
  return { source: own ?? named, rules: series.length === 2 ? { ...rules, pin: series.join('.') } : rules };
}
