import { createContext, Script } from 'node:vm';
import { SourceError } from './errors.ts';
import { isWithinPin } from './pins.ts';
import type { VersionRules } from './types.ts';
import { numbersOf } from './version-order.ts';

const MATCH_TIMEOUT_MS = 2000;

let matcher: { context: object; script: Script } | undefined;

/** A package's pattern meets a stranger's tags, on which it could backtrack for ever. */
function matchEach(pattern: string, texts: readonly string[]): (RegExpExecArray | null)[] {
  matcher ??= { context: createContext(), script: new Script('texts.map((text) => pattern.exec(text))') };
  Object.assign(matcher.context, { pattern: new RegExp(pattern), texts });
  try {
    return matcher.script.runInContext(matcher.context, { timeout: MATCH_TIMEOUT_MS });
  } catch {
    throw new SourceError('refused', `the pattern ${pattern} takes too long on what upstream lists`);
  }
}

/** For each tag, the pattern's groups joined by dots, as nix-update reads them; nothing if it does not match. */
export function versionsByPattern(pattern: string, tags: readonly string[]): (string | undefined)[] {
  return matchEach(`^(?:${pattern})`, tags).map((found) => found?.slice(1).filter(Boolean).join('.') || undefined);
}

/** For each version, what the package's rules have against it. */
export function objectionsTo(versions: readonly string[], rules: VersionRules): (string | undefined)[] {
  const { pin, ignoredVersions = [], allowedVersions, oddMinorsUnstable } = rules;
  const ignored = ignoredVersions.map((pattern) => matchEach(pattern, versions));
  const allowed = allowedVersions ? matchEach(allowedVersions, versions) : undefined;
  return versions.map((version, index) => {
    if (pin && !isWithinPin(version, pin)) return `${version} is outside the pin ${pin}`;
    if (ignored.some((found) => found[index]) || allowed?.[index] === null)
      return `${version} is among the versions that this package ignores`;
    const isOdd = oddMinorsUnstable && (numbersOf(version)[1] ?? 0) % 2 === 1;
    return isOdd ? `${version} has an odd minor number, which marks it as unstable` : undefined;
  });
}

/** The reason for holding a version, with the way to take it. */
export function withWayToTake(reason: string, name: string, version: string): string {
  return `${reason}; to take it, run: upkeep update ${name} --to ${version}`;
}
