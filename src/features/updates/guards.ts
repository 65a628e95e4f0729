import { posix } from 'node:path';
import { parseHash } from '../../nix/hash/encodings.ts';
import { compareVersions } from '../../nix/language/versions.ts';
import { isAt } from './paths.ts';
import type { Recipe } from './plan/recipe.ts';
import { fits } from './plan/rules.ts';
import { isSafeVersion } from './sources/choose-version.ts';
import { isWithinPin, pinInName } from './sources/pins.ts';
import { fail, skip } from './stop.ts';
import type { ChangedFile } from './types.ts';

const LITTER =
  /(^|\/)(result(-\w+)?|nohup\.out|update-git-commits\.txt|sed\w{6}|tmp\.\w{6,}|(node_modules|__pycache__)\/.*)$|(\.(orig|rej|bak|tmp|log|swp|cmp|zip|tgz|tar(\.\w+)?)|~)$/;
// Whoever changes these changes what runs with the repository's secrets.
const NEVER_CHANGED = /^\.github\/|(^|\/)\.git(attributes|modules)$/;
const SNAPSHOT_DATE = /unstable-(\d{4}-\d\d-\d\d)$/;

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

/** Two snapshots are in the order of their dates, whatever release they are named after. */
export function guardDirection(from: string, to: string, log?: string): void {
  if (!isSafeVersion(to)) fail(`the new version ${JSON.stringify(to.slice(0, 80))} is not a plain version`, log);
  const [old, fresh] = [from, to].map((version) => SNAPSHOT_DATE.exec(version)?.[1]);
  const order = old && fresh && old !== fresh ? compareVersions(fresh, old) : compareVersions(to, from);
  if (order < 0) fail(`it would go down from ${from} to ${to}`, log);
  if (order === 0) skip(`files changed, but the version stayed at ${from}`);
}

export function guardPin(name: string, from: string, to: string, configured: string | undefined): void {
  const pin = configured ?? pinInName(name, from);
  if (pin !== undefined && !isWithinPin(to, pin)) skip(`${to} is outside the series ${pin} that it is pinned to`);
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
