import { posix } from 'node:path';
import type { ConfigInput } from '../../../config/schema.ts';
import { defaultLayout, defaultOwners, ENTRY_FILES, packageFolderOf } from '../../../map/layout.ts';
import { type OwnersFile, ownersOf, readOwners } from '../../../map/readers/codeowners/owners-file.ts';
import type { Tree } from '../../../map/tree.ts';
import { detectFormat } from './detect-format.ts';
import { findHelpers } from './find-helpers.ts';
import { captures, type NixFile, namesMaintainers, nixPaths, ranked, readNix } from './survey.ts';

export type LayoutKeys = NonNullable<ConfigInput['layout']>;

export interface DetectedLayout {
  kind: 'nixpkgs' | 'packages' | 'modules' | 'owners' | 'format' | 'unknown';
  /** Only those that differ from the defaults. */
  keys: LayoutKeys;
  /** Top-level folders with files that name maintainers and belong to no package, the fullest first. */
  outside?: { folder: string; files: number }[];
  /** An owners file from which no packages follow. */
  folderless?: string | undefined;
}

interface Units {
  kind: 'nixpkgs' | 'packages' | 'modules';
  pattern: string;
  files: NixFile[];
}

const BY_NAME = 'pkgs/by-name';
const SAMPLE = 300;
const MOST = 0.8;
const HAS_META = /\bmeta(\.\w+)?\s*=/;
const NO_UNITS = /^(lib|maintainers|ci|scripts|flake)$/;

function isEntry(path: string): boolean {
  return ENTRY_FILES.includes(posix.basename(path));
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
    ? { kind: 'nixpkgs', pattern: `${BY_NAME}/*/*`, files }
    : { kind: 'packages', pattern: `${BY_NAME}/*`, files };
}

/** One folder for each, at one depth, if nearly all are so; otherwise one file for each. */
function unitsOf(top: string, files: NixFile[]): Units {
  const arePackages = /^(pkgs|packages)$/.test(top) || files.filter(isDerivation).length > files.length / 2;
  const kind = arePackages ? 'packages' : 'modules';
  const nested = files.filter(({ path }) => path.split('/').length > 2);
  const [[shape, alike] = ['', []]] = ranked(
    nested,
    ({ path }) => `${posix.dirname(posix.dirname(path))}/*/${isEntry(path) ? '' : posix.basename(path)}`,
  );
  if (alike.length >= files.length * MOST && /\/(meta\.nix)?$/.test(shape)) {
    return { kind, pattern: shape.replace(/\/$/, ''), files: alike };
  }
  if (nested.length === files.length && files.every(({ path }) => isEntry(path))) {
    const names = ranked(files, ({ path }) => posix.basename(path));
    return { kind, pattern: `${top}/**/${names[0]?.[0]}`, files };
  }
  // Files at the top, and a lib beside the modules, are shared code: nobody should gain the right to merge them.
  const groups = [...new Set(nested.map(({ path }) => path.split('/')[1] ?? ''))].filter(
    (name) => !NO_UNITS.test(name),
  );
  if (groups.length === 0 || nested.length < files.length / 2) return { kind, pattern: `${top}/*.nix`, files };
  return { kind, pattern: `${top}/${groups.length > 1 ? `{${groups.join(',')}}` : groups[0]}/**`, files };
}

function isDerivation({ text }: NixFile): boolean {
  return /\bpname\b/.test(text) && HAS_META.test(text);
}

function mayBeUnit(path: string): boolean {
  return path.includes('/') && !NO_UNITS.test(topOf(path));
}

function findUnits(files: NixFile[]): Units | undefined {
  const inFolders = files.filter(({ path }) => mayBeUnit(path));
  const [largest] = ranked(inFolders, ({ path }) => topOf(path));
  return largest && unitsOf(...largest);
}

function topOf(path: string): string {
  return path.split('/')[0] ?? '';
}

/** A list of everyone that a script compiles from the modules is no source. */
function findList(tree: Tree): NixFile | undefined {
  const likely = nixPaths(tree, '', 3).filter((path) =>
    /(^|\/)(maintainer[\w-]*|(lib|maintainers)\/default)\.nix$/.test(path),
  );
  return [defaultLayout.maintainerList, ...likely]
    .map((path) => readNix(tree, path))
    .find(({ text }) => /\bgithubId\s*=/.test(text));
}

function namesOutsiders(files: NixFile[], list: NixFile): boolean {
  const listed = new Set(captures([list], /([\w'-]+)"?\s*=\s*\{/g));
  const bare = captures(files, /\bwith\s+[\w.]*maintainers;\s*\[([\w\s'-]*)\]/g).flatMap((text) => text.split(/\s+/));
  const dotted = captures(files, /\bmaintainers\.([\w'-]+)/g);
  return [...bare, ...dotted].some((handle) => handle && handle !== 'nix' && !listed.has(handle));
}

function listKeys(list: NixFile, files: NixFile[]): LayoutKeys {
  const listNames = [...new Set(captures(files, /(?<![\w.])((?:\w+\.)*lib\.(?:\w+\.)*maintainers)\b/g))]
    .filter((name) => !/^(.*pkgs\.)?lib\.maintainers$/.test(name) && !name.includes('.meta.'))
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
  if (naming.filter(({ text }) => HAS_META.test(text)).length >= naming.length / 2) return {};
  const calls = ranked(captures(naming, /^(lib(?:\.\w+){2,}) (?:rec )?\{/gm), String);
  const wrappers = calls.filter(([, uses]) => uses.length >= naming.length / 20).map(([name]) => name);
  return { maintainersAt: 'maintainers', ...(wrappers.length > 0 && { wrappers }) };
}

function isNixpkgs(tree: Tree): boolean {
  return Boolean(tree.list('pkgs/top-level')?.has('all-packages.nix') && tree.list('lib'));
}

function nixLayout(tree: Tree, { kind, pattern, files }: Units, lender: string): DetectedLayout {
  const list = findList(tree);
  const borrows = !isNixpkgs(tree) && (!list || namesOutsiders(files, list));
  const keys = {
    ...(kind !== 'nixpkgs' && { packages: [pattern] }),
    ...(list && !isNixpkgs(tree) && listKeys(list, files)),
    ...placeKeys(files),
    ...(borrows && { borrow: { repository: lender } }),
  };
  return { kind, keys };
}

/** The folders that the owners file names one by one, such as `/services/mail/`, give `services/*`. */
function ownersLayout(tree: Tree, rules: OwnersFile): DetectedLayout | undefined {
  const folders = rules
    .map(({ pattern }) => pattern.join('/').replace(/^\*\*\/|(\/\*)?\/\*\*$/g, ''))
    .filter(
      (folder) => /^\w[\w./-]*$/.test(folder) && tree.list(folder) && ownersOf(rules, `${folder}/file`).length > 0,
    );
  const parents = [...new Set(folders.map((folder) => posix.dirname(folder)))].filter((parent) => parent !== '.');
  const packages = parents.length > 0 ? parents.map((parent) => `${parent}/*`) : [...new Set(folders)];
  return packages.length > 0 ? { kind: 'owners', keys: { packages, ownersFile: rules[0]?.file } } : undefined;
}

/** A pattern that takes every file in a tree of modules also takes news entries, tables and functions. */
function withoutHelpers(detected: DetectedLayout, files: NixFile[]): DetectedLayout {
  const { packages = [], ...others } = detected.keys;
  const [pattern] = packages;
  if (detected.kind !== 'modules' || !pattern?.endsWith('/**')) return detected;
  const layout = { ...defaultLayout, packages };
  const exclude = findHelpers(
    topOf(pattern),
    files.filter(({ path }) => packageFolderOf(layout, path)),
  );
  return exclude.length > 0 ? { ...detected, keys: { packages, exclude, ...others } } : detected;
}

/** They are only named: adding one gives people the right to merge there. A lone file is most often a template. */
function withOutside(detected: DetectedLayout, naming: NixFile[]): DetectedLayout {
  const layout = { ...defaultLayout, packages: detected.keys.packages ?? defaultLayout.packages };
  const tops = layout.packages.map(topOf);
  const left = naming.filter(({ path }) => {
    const [top = '', group = '', ...rest] = path.split('/');
    const isShared = tops.includes(top) && (rest.length === 0 || NO_UNITS.test(group));
    return mayBeUnit(path) && !isShared && !packageFolderOf(layout, path);
  });
  const groups = ranked(left, ({ path }) => topOf(path)).filter(([, files]) => files.length > 1);
  return { ...detected, outside: groups.map(([folder, files]) => ({ folder, files: files.length })) };
}

/** A guess from the text of the files; `upkeep map` shows how good it is. `lender` has the list to borrow. */
export async function detectLayout(tree: Tree, lender: string): Promise<DetectedLayout> {
  const named = byName(tree);
  // In nixpkgs, leaving the rest to committers is policy, and reading it all is slow.
  if (named && isNixpkgs(tree)) return nixLayout(tree, named, lender);
  const paths = nixPaths(tree).filter((path) => !named || !path.startsWith(`${BY_NAME}/`));
  const files = paths.map((path) => readNix(tree, path));
  const naming = files.filter(namesMaintainers);
  const maintained = named ?? findUnits(naming);
  if (maintained) return withOutside(withoutHelpers(nixLayout(tree, maintained, lender), files), naming);
  const other = await detectFormat(tree);
  if (other?.isSure) return { kind: 'format', keys: other.keys };
  const rules = await readOwners(tree, defaultOwners);
  const owned = ownersLayout(tree, rules);
  if (owned) return owned;
  const bare = findUnits(files.filter(({ path }) => isEntry(path) && /^(pkgs|packages)\/.+\//.test(path)));
  if (bare) return nixLayout(tree, bare, lender);
  return other ? { kind: 'format', keys: other.keys } : { kind: 'unknown', keys: {}, folderless: rules[0]?.file };
}
