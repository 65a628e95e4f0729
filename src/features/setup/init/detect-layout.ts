import { posix } from 'node:path';
import { stringify } from 'yaml';
import type { ConfigInput } from '../../../config/schema.ts';
import { defaultLayout, defaultOwners, ENTRY_FILES, foldersAbove, packageFolderOf } from '../../../map/layout.ts';
import { type OwnersFile, ownersOf, readOwners } from '../../../map/readers/codeowners/owners-file.ts';
import type { Tree } from '../../../map/tree.ts';
import { detectFormat } from './detect-format.ts';
import { findHelpers } from './find-helpers.ts';
import { FOR_PACKAGES, findUnits, isEntry, mayBeUnit, type Units } from './find-units.ts';
import { captures, HAS_META, isSource, type NixFile, namesMaintainers, ranked, readNix, topOf } from './survey.ts';

export type LayoutKeys = NonNullable<ConfigInput['layout']>;

export interface DetectedLayout {
  kind: 'nixpkgs' | 'packages' | 'modules' | 'owners' | 'format' | 'unknown';
  /** Only those that differ from the defaults. */
  keys: LayoutKeys;
  /** The Nix files that name maintainers. */
  naming?: string[];
  /** Layouts that would serve too small a part of the tree to be taken unasked. */
  offers?: Offer[];
  /** An owners file from which no packages follow. */
  folderless?: string | undefined;
  /** As in `DetectedFormat`. */
  hasLoginLikeNames?: boolean | undefined;
}

export interface Offer {
  keys: LayoutKeys;
  /** The part of the tree that it serves, from 0 to 1. */
  share: number;
}

const BY_NAME = 'pkgs/by-name';
const SAMPLE = 300;
const IN_CONFIG = /\bconfig\.meta(\.maintainers)?\s*=|^( *)config = \{\n(?:\2 .*\n|\n)*?\2 {2}meta(\.maintainers)? =/m;
const LEAST_OF_NIX_FILES = 0.25;
/** An owners file says outright who looks after what, so less will do. */
const LEAST_OF_ALL_FILES = 0.1;

/** As it can be pasted into the configuration. */
export function layoutLine(keys: LayoutKeys): string {
  return `layout: ${stringify(keys, { collectionStyle: 'flow', lineWidth: 0 }).trim()}`;
}

function byName(tree: Tree): Units | undefined {
  const children = [...(tree.list(BY_NAME) ?? [])].filter(([, kind]) => kind === 'directory');
  if (children.length === 0) return undefined;
  const isSharded = children.every(
    ([name]) => name.length <= 2 && !tree.list(`${BY_NAME}/${name}`)?.has('package.nix'),
  );
  const paths = children.slice(0, SAMPLE).flatMap(([name]) => {
    const inside = isSharded ? [...(tree.list(`${BY_NAME}/${name}`)?.keys() ?? [])].slice(0, 5) : [''];
    return inside.flatMap((folder) => ENTRY_FILES.map((file) => posix.join(BY_NAME, name, folder, file)));
  });
  const files = paths.map((path) => readNix(tree, path)).filter(({ text }) => text);
  return isSharded
    ? { kind: 'nixpkgs', patterns: [`${BY_NAME}/*/*`], files }
    : { kind: 'packages', patterns: [`${BY_NAME}/*`], files };
}

/** A list of everyone that a script compiles from the modules is no source. */
function findList(tree: Tree, paths: readonly string[]): NixFile | undefined {
  const likely = paths.filter(
    (path) =>
      isSource(path) &&
      path.split('/').length <= 3 &&
      /(^|\/)(maintainer[\w-]*|(lib|maintainers)\/default)\.nix$/.test(path),
  );
  return [defaultLayout.maintainerList, ...likely]
    .map((path) => readNix(tree, path))
    .find(({ text }) => /\bgithubId\s*=/.test(text));
}

function handlesIn(list: NixFile): Set<string> {
  return new Set(captures([list], /([\w'-]+)"?\s*=\s*\{/g).filter((name) => name !== 'maintainers'));
}

function namesOutsiders(files: NixFile[], list: NixFile): boolean {
  const listed = handlesIn(list);
  const bare = captures(files, /\bwith\s+[\w.]*maintainers;\s*\[([\w\s'-]*)\]/g).flatMap((text) => text.split(/\s+/));
  const dotted = captures(files, /\bmaintainers\.([\w'-]+)/g);
  return [...bare, ...dotted].some((handle) => handle && handle !== 'nix' && !listed.has(handle));
}

/** The arguments from which a file takes people of the list, as `team` in `[ team.first ]` or `with team; [ first ]`. */
function argumentsHolding(listed: Set<string>, file: NixFile): string[] {
  const given = /^\s*(?:\w+\s*@\s*)?\{([^}]*)\}/.exec(file.text.replace(/\/\*.*?\*\//gs, ''))?.[1]?.split(/[\s,]+/);
  const found = captures([file], /\bmaintainers\s*=((?:\s*with\s[^;]*;)?[^;]*);/g).flatMap((value) => {
    const scope = /^\s*with\s+([\w.]+)/.exec(value)?.[1];
    return (value.match(/[\w'.-]+/g) ?? []).flatMap((name) => {
      const steps = name.split('.');
      return listed.has(steps.pop() ?? '') ? steps.join('.') || (scope ?? []) : [];
    });
  });
  return found.filter((name) => given?.includes(name.split('.')[0] ?? ''));
}

function listKeys(list: NixFile, files: NixFile[]): LayoutKeys {
  const listed = handlesIn(list);
  const byName = captures(files, /(?<![\w.])((?:\w+\.)*\w*[lL]ib\.(?:\w+\.)*maintainers)\b/g);
  const listNames = [...new Set([...byName, ...files.flatMap((file) => argumentsHolding(listed, file))])]
    .filter((name) => !/^(.*(pkgs|stdenv)\.)?lib(\.maintainers|\.teams)?$/.test(name) && !name.includes('.meta.'))
    .sort();
  return {
    ...(list.path !== defaultLayout.maintainerList && { maintainerList: list.path }),
    ...(/\bmaintainers\s*=/.test(list.text) && { listAttribute: 'maintainers' }),
    ...(listNames.length > 0 && { listNames }),
  };
}

/** For units that name their maintainers outside `meta`, perhaps as the argument of a function in `lib`. */
function placeKeys(files: NixFile[]): LayoutKeys {
  const naming = files.filter(namesMaintainers);
  if (naming.filter(({ text }) => IN_CONFIG.test(text)).length > naming.length / 2)
    return { maintainersAt: 'config.meta.maintainers' };
  if (naming.filter(({ text }) => HAS_META.test(text)).length >= naming.length / 2) return {};
  const calls = ranked(captures(naming, /^(lib(?:\.\w+){2,}) (?:rec )?\{/gm), String);
  const wrappers = calls.filter(([, uses]) => uses.length >= naming.length / 20).map(([name]) => name);
  return { maintainersAt: 'maintainers', ...(wrappers.length > 0 && { wrappers }) };
}

function isNixpkgs(tree: Tree): boolean {
  return Boolean(tree.list('pkgs/top-level')?.has('all-packages.nix') && tree.list('lib'));
}

/** Modules that write every maintainer as text need no list, and no builder either. */
function needsNoList({ kind, files }: Units): boolean {
  const lists = captures(files, /\b(?:maintainers|teams)\s*=([^;]*);/g);
  return (
    kind === 'modules' &&
    lists.some((list) => list.includes('"')) &&
    lists.every((list) => /^\s*\[(\s*"[^"]*")*\s*\]\s*$/.test(list))
  );
}

/** What a pattern takes in that is no unit: the file that gathers the others, shared folders at the root, and helpers. */
function excludedFrom({ kind, patterns }: Units, files: NixFile[], paths: readonly string[]): string[] {
  return patterns.flatMap((pattern) => {
    if (pattern.endsWith('/*.nix'))
      return paths.filter((path) => isEntry(path) && posix.dirname(path) === posix.dirname(pattern));
    if (pattern === '*')
      return paths
        .filter((path) => /^[^/]+\/[^/]+$/.test(path) && isEntry(path) && !(mayBeUnit(path) && isSource(path)))
        .map(topOf);
    return kind === 'modules' && pattern.endsWith('/**') ? findHelpers(topOf(pattern), takenBy([pattern], files)) : [];
  });
}

function takenBy(packages: string[], files: NixFile[]): NixFile[] {
  const layout = { ...defaultLayout, packages };
  return files.filter(({ path }) => packageFolderOf(layout, path));
}

/** Further folders join the first where maintainers are the rule there too, and are written in the same place. */
function alike([first, ...others]: Units[], files: NixFile[]): Units[] {
  if (!first) return [];
  const place = placeKeys(first.files).maintainersAt;
  const fitting = others.filter(
    (units) =>
      placeKeys(units.files).maintainersAt === place &&
      units.files.length >= takenBy(units.patterns, files).length * LEAST_OF_NIX_FILES,
  );
  return [first, ...fitting];
}

function nixLayout(
  tree: Tree,
  paths: readonly string[],
  all: Units[],
  others: NixFile[],
  lender: string,
): DetectedLayout {
  const kind = all.find((units) => units.kind !== 'modules')?.kind ?? 'modules';
  const files = all.flatMap((units) => units.files);
  const exclude = all.flatMap((units) => excludedFrom(units, others, paths));
  const list = findList(tree, paths);
  const borrows = !isNixpkgs(tree) && !all.every(needsNoList) && (!list || namesOutsiders(files, list));
  const keys = {
    ...(kind !== 'nixpkgs' && { packages: all.flatMap(({ patterns }) => patterns) }),
    ...(exclude.length > 0 && { exclude }),
    ...(list && !isNixpkgs(tree) && listKeys(list, files)),
    ...placeKeys(files),
    ...(borrows && { borrow: { repository: lender } }),
  };
  return { kind, keys };
}

/** The folders that the owners file names one by one, such as `/services/mail/`, give `services/*`. */
function ownersLayout(tree: Tree, rules: OwnersFile, paths: readonly string[]): Offer | undefined {
  const folders = rules
    .map(({ pattern }) => pattern.join('/').replace(/^\*\*\/|(\/\*)?\/\*\*$/g, ''))
    .filter(
      (folder) => /^\w[\w./-]*$/.test(folder) && tree.list(folder) && ownersOf(rules, `${folder}/file`).length > 0,
    );
  const nested = folders.filter((folder) => folder.includes('/'));
  const named = new Set(nested.length > 0 ? nested : folders);
  if (named.size === 0) return undefined;
  const packages = [...new Set(nested.length > 0 ? nested.map((folder) => `${posix.dirname(folder)}/*`) : named)];
  const owned = paths.filter((path) => foldersAbove(path).some((folder) => named.has(folder)));
  return { keys: { packages, ownersFile: rules[0]?.file }, share: owned.length / paths.length };
}

/** A guess from the text of the files at `paths`; `upkeep map` shows how good it is. `lender` has the list to borrow. */
export async function detectLayout(tree: Tree, paths: readonly string[], lender: string): Promise<DetectedLayout> {
  const named = byName(tree);
  // In nixpkgs, leaving the rest to committers is policy, and reading it all is slow.
  if (named && isNixpkgs(tree)) return nixLayout(tree, paths, [named], [], lender);
  const files = paths
    .filter((path) => isSource(path) && !(named && path.startsWith(`${BY_NAME}/`)))
    .map((path) => readNix(tree, path));
  const telling = files.filter((file) => mayBeUnit(file.path) && namesMaintainers(file));
  const naming = [...(named?.files.filter(namesMaintainers) ?? []), ...telling].map(({ path }) => path);
  if (named) return { ...nixLayout(tree, paths, [named], files, lender), naming };

  const offers: Offer[] = [];
  const units = alike(findUnits(telling, files), files);
  if (units.length > 0) {
    const guess = nixLayout(tree, paths, units, files, lender);
    const patterns = guess.keys.packages ?? [];
    const share = takenBy(patterns, files).length / files.length;
    // A folder called `pkgs` holds packages, however much else there is.
    const isPlain = share >= LEAST_OF_NIX_FILES || patterns.every((pattern) => FOR_PACKAGES.test(pattern));
    if (isPlain && takenBy(patterns, telling).length >= telling.length / 2) return { ...guess, naming };
    offers.push({ keys: guess.keys, share });
  }
  const other = await detectFormat(tree, paths);
  const format = other && { kind: 'format' as const, keys: other.keys, hasLoginLikeNames: other.hasLoginLikeNames };
  if (format && other.isSure) return format;
  const rules = await readOwners(tree, defaultOwners);
  const owned = ownersLayout(tree, rules, paths);
  if (owned && owned.share >= LEAST_OF_ALL_FILES) return { kind: 'owners', keys: owned.keys };
  const recipes = files.filter(({ path }) => /^(pkgs|packages)\//.test(path) && !/^[^/]+\/default\.nix$/.test(path));
  const bare = findUnits(recipes, files).slice(0, 1);
  if (bare.length > 0) return { ...nixLayout(tree, paths, bare, files, lender), naming };
  if (format) return format;
  if (owned) offers.unshift(owned);
  return { kind: 'unknown', keys: {}, offers, folderless: owned ? undefined : rules[0]?.file };
}
