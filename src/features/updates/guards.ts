import { posix } from 'node:path';
import { parseHash } from '../../nix/hash/encodings.ts';
import { isAt } from './paths.ts';
import type { Recipe } from './plan/recipe.ts';
import { fits } from './plan/rules.ts';
import { pinInName } from './sources/pins.ts';
import { projectNameOf } from './sources/refs.ts';
import type { VersionRules } from './sources/types.ts';
import { compareReleases, isSafeVersion, precedesFinal, snapshotIn } from './sources/version-order.ts';
import { objectionsTo, withWayToTake } from './sources/version-rules.ts';
import { fail, Stop, skip } from './stop.ts';
import type { ChangedFile } from './types.ts';

const LITTER =
  /(^|\/)(result(-\w+)?|nohup\.out|update-git-commits\.txt|sed\w{6}|tmp\.\w{6,}|(node_modules|__pycache__)\/.*)$|(\.(orig|rej|bak|tmp|log|swp|cmp|zip|tgz|tar(\.\w+)?)|~)$/;
// Whoever changes these changes what runs with the repository's secrets.
const NEVER_CHANGED = /^\.github\/|(^|\/)\.git(attributes|modules)$/;

/** Where an update may change files. */
export interface Reach {
  folder: string;
  /** Declared by an update script. */
  paths: readonly string[];
  /** Configured for a generator. */
  globs: readonly string[];
}

function isStray({ path, before, after }: ChangedFile, { folder, paths, globs }: Reach): boolean {
  if (NEVER_CHANGED.test(path) || (!before && LITTER.test(path))) return true;
  const target = after?.mode === '120000' ? after.content.toString() : '';
  if (target.startsWith('/') || posix.join(posix.dirname(path), target).startsWith('..')) return true;
  const isDeclared = [folder, ...paths].some((place) => isAt(path, place));
  return !isDeclared && !globs.some((glob) => fits(glob, path));
}

export function guardFiles(files: readonly ChangedFile[], reach: Reach, log?: string): void {
  const stray = files.filter((file) => isStray(file, reach)).map(({ path }) => path);
  const more = stray.length > 3 ? ` and ${stray.length - 3} more` : '';
  if (stray.length > 0) fail(`it left stray changes: ${stray.slice(0, 3).join(', ')}${more}`, log);
}

export function guardDirection(from: string, to: string, log?: string): void {
  if (!isSafeVersion(to)) fail(`the new version ${JSON.stringify(to.slice(0, 80))} is not a plain version`, log);
  const order = compareReleases(to, from);
  if (order < 0) fail(`it would go down from ${from} to ${to}`, log);
  if (order === 0) skip(`files changed, but the version stayed at ${from}`);
}

/** Holds a version that a program chose against the package's rules, unless a person asked for it. */
export function guardRules(name: string, { download }: Recipe, from: string, to: string, rules: VersionRules): void {
  if (rules.to === to) return;
  if (rules.to !== undefined) skip(`its own program chooses the version, and chose ${to} instead of ${rules.to}`);
  const project = typeof download === 'string' ? '' : projectNameOf(download.source);
  const [objection] = objectionsTo([to], { ...rules, pin: rules.pin ?? pinInName(name, from, project) });
  const isEarly = !rules.takesPrereleases && precedesFinal(to) && !precedesFinal(from) && !snapshotIn(to);
  const reason = objection ?? (isEarly ? `${to} is a prerelease` : undefined);
  if (reason) throw new Stop('skipped', withWayToTake(reason, name, to), undefined, { to });
}

/** A program that moves the source must give it a real hash too. */
export function guardSource({ download: old }: Recipe, { download: fresh }: Recipe, log?: string): void {
  if (typeof old === 'string' || typeof fresh === 'string' || old.hash === undefined) return;
  const isBlank = fresh.hashAttribute === undefined;
  const digest = fresh.hash === undefined ? undefined : (parseHash(fresh.hash) ?? parseHash(fresh.hash, 'sha256'));
  if (isBlank || digest?.bytes.every((byte) => byte === 0))
    fail('it left a placeholder for the hash of the source', log);
  if (old.address !== fresh.address && old.hash === fresh.hash) fail('it moved the source but kept the old hash', log);
}
