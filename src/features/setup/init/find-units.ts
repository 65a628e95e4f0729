import { posix } from 'node:path';
import { ENTRY_FILES } from '../../../map/layout.ts';
import { HAS_META, type NixFile, namesMaintainers, ranked, topOf } from './survey.ts';

// From the Nix files of a tree to the patterns of its packages or modules.

export interface Units {
  kind: 'nixpkgs' | 'packages' | 'modules';
  patterns: string[];
  /** Those that show how maintainers are written. */
  files: NixFile[];
}

export const FOR_PACKAGES = /(^|\/)(pkgs|packages)(\/|$)/;
/** Shared code, which nobody should gain the right to merge. */
const NO_UNITS = /^(lib|maintainers|ci|scripts|flake)$/;
const BUILDS = /\b(pname|src|meta(\.\w+)?)\s*=|\bmkDerivation\b|\boverride(Attrs)?\b/;
const MOST = 0.8;
const SEVERAL = 5;
const LONGEST_LIST = 150;

export function isEntry(path: string): boolean {
  return ENTRY_FILES.includes(posix.basename(path));
}

export function mayBeUnit(path: string): boolean {
  const [top = '', group = '', ...rest] = path.split('/');
  const isShared = !FOR_PACKAGES.test(top) && rest.length > 0 && NO_UNITS.test(group);
  return group !== '' && !NO_UNITS.test(top) && !isShared;
}

function isDerivation({ text }: NixFile): boolean {
  return /\bpname\b|\bmkDerivation\b/.test(text) && HAS_META.test(text);
}

/** In runs that leave a pattern short enough for the configuration. */
function inRuns(names: readonly string[]): string[][] {
  const runs: string[][] = [];
  for (const name of names) {
    const last = runs.at(-1);
    if (last && [...last, name].join().length <= LONGEST_LIST) last.push(name);
    else runs.push([name]);
  }
  return runs;
}

function anyOf(names: readonly string[]): string[] {
  return inRuns(names).map((run) => (run.length > 1 ? `{${run.join(',')}}` : run.join()));
}

function inside(folder: string, files: readonly NixFile[]): NixFile[] {
  return files.filter(({ path }) => path.startsWith(`${folder}/`));
}

function entryOf(folder: string, files: readonly NixFile[]): NixFile | undefined {
  return ENTRY_FILES.map((name) => files.find(({ path }) => path === `${folder}/${name}`)).find(Boolean);
}

function subfoldersOf(folder: string, files: readonly NixFile[]): [string, NixFile[]][] {
  const deeper = files.filter(({ path }) => posix.dirname(path) !== folder);
  const byName = ranked(deeper, ({ path }) => `${folder}/${path.slice(folder.length + 1).split('/')[0]}`);
  return byName.sort(([one], [other]) => (one < other ? -1 : 1));
}

/** Its `default.nix` builds nothing itself, and only gathers the folders beside it. */
function isLoader(folder: string, files: readonly NixFile[]): boolean {
  const entry = entryOf(folder, files);
  if (!entry || entry.path.endsWith('/package.nix') || BUILDS.test(entry.text) || namesMaintainers(entry)) return false;
  return subfoldersOf(folder, files).filter((child) => entryOf(...child)).length > 1;
}

interface Shelf {
  folder: string;
  /** Which of the folders in it are units. */
  glob: string;
}

/** The folders, at any depth, whose own folders are units. */
function shelvesIn(folder: string, files: readonly NixFile[]): Shelf[] {
  const children = subfoldersOf(folder, files);
  const loaders = children.filter((child) => isLoader(...child));
  const units = children.filter((child) => entryOf(...child) && !loaders.includes(child));
  const deeper = children.filter((child) => !units.includes(child)).flatMap((child) => shelvesIn(...child));
  const isMeant = FOR_PACKAGES.test(folder) || units.some(([, own]) => own.some(namesMaintainers));
  // With too many to name, a loader is listed as a package whose maintainers are not known.
  const [names, ...more] = inRuns(loaders.map(([path]) => posix.basename(path)));
  const glob = names && more.length === 0 ? `!(${names.join('|')})` : '*';
  return units.length > 0 && isMeant ? [{ folder, glob }, ...deeper] : deeper;
}

function folderPatterns(top: string, files: readonly NixFile[]): string[] {
  const shelves = shelvesIn(top, files);
  const alike = ranked(shelves, ({ folder, glob }) => `${posix.dirname(folder)}\n${glob}`).map(([, each]) => each);
  return alike
    .flatMap((siblings) => {
      const [{ folder, glob }] = siblings as [Shelf];
      const parent = posix.dirname(folder);
      const isAll =
        siblings.length >= SEVERAL && siblings.length === subfoldersOf(parent, inside(parent, files)).length;
      const names = isAll ? ['*'] : anyOf(siblings.map((each) => posix.basename(each.folder)));
      return names.map((name) => posix.join(parent, name, glob));
    })
    .sort();
}

/** Whole folders wherever there are any, and single files only where many packages are nothing more. */
function packagePatterns(top: string, all: readonly NixFile[], telling: readonly NixFile[]): string[] {
  const folders = folderPatterns(top, all);
  const single = telling.filter(({ path }) => {
    const folder = posix.dirname(path);
    const isGathered =
      folder === top || FOR_PACKAGES.test(posix.basename(folder)) || isLoader(folder, inside(folder, all));
    return !isEntry(path) && (isGathered || !all.some((file) => isEntry(file.path) && isBetween(top, file.path, path)));
  });
  if (single.length <= telling.length * (1 - MOST) && folders.length > 0) return folders;
  const parents = [...new Set(single.map(({ path }) => posix.dirname(path)))].sort();
  const files = parents.map((parent) => `${parent}/*.nix`);
  return [...folders, ...files];
}

/** Whether the folder of `entry` lies below `top` and around `path`. */
function isBetween(top: string, entry: string, path: string): boolean {
  const folder = posix.dirname(entry);
  return folder !== top && path.startsWith(`${folder}/`);
}

/** Empty for a file that a pattern of folders finds by itself. */
function fileNameOf(path: string): string {
  return isEntry(path) ? '' : posix.basename(path);
}

/** For files of one name at one depth: a wildcard for each unit's folder, and wherever else they differ. */
function shapeOf({ path }: NixFile, alike: readonly NixFile[]): string {
  const folders = path.split('/').slice(0, -1);
  const globs = folders.map((_, at) => {
    const usual = ranked(alike, (file) => file.path.split('/')[at] ?? '')[0];
    return usual && at < folders.length - 1 && usual[1].length >= alike.length * MOST ? usual[0] : '*';
  });
  return posix.join(...globs, fileNameOf(path));
}

/** One folder for each if nearly all are so; otherwise one file for each. */
function modulePatterns(top: string, all: readonly NixFile[], naming: readonly NixFile[]): string[] {
  const nested = naming.filter(({ path }) => posix.dirname(path) !== top);
  const [[, alike] = ['', []]] = ranked(nested, ({ path }) => `${path.split('/').length} ${fileNameOf(path)}`);
  const [first] = alike;
  // One name in several folders is a convention; in one folder it is chance.
  const isConvention = first && (alike.length > 1 || ['', 'meta.nix'].includes(fileNameOf(first.path)));
  if (isConvention && alike.length >= naming.length * MOST) return [shapeOf(first, alike)];
  if (naming.every(({ path }) => isEntry(path))) return folderPatterns(top, all);
  const groups = subfoldersOf(top, all)
    .map(([folder]) => posix.basename(folder))
    .filter((name) => !NO_UNITS.test(name));
  if (groups.length === 0 || nested.length === 0) return [`${top}/*.nix`];
  // A file at the top is shared code, unless it has maintainers of its own.
  const atTop = naming.filter((file) => !nested.includes(file) && !isEntry(file.path));
  // Never a plain name, which would give the file its whole folder.
  const runs = inRuns(atTop.map(({ path }) => posix.basename(path, '.nix')));
  const names = atTop.length > nested.length ? ['*'] : runs.map((run) => `@(${run.join('|')})`);
  return [...anyOf(groups).map((group) => `${top}/${group}/**`), ...names.map((name) => `${top}/${name}.nix`)];
}

function unitsIn(top: string, telling: NixFile[], files: readonly NixFile[]): Units {
  const all = inside(top, files);
  return FOR_PACKAGES.test(top) || telling.filter(isDerivation).length > telling.length / 2
    ? { kind: 'packages', patterns: packagePatterns(top, all, telling), files: telling }
    : { kind: 'modules', patterns: modulePatterns(top, all, telling), files: telling };
}

/** Each package has a top-level folder to itself. */
function unitsAtRoot(tops: [string, NixFile[]][], files: readonly NixFile[]): Units | undefined {
  const own = tops.filter(
    ([top, telling]) => telling.some(({ path }) => posix.dirname(path) === top) && entryOf(top, files),
  );
  const telling = own.flatMap(([, each]) => each);
  const total = tops.flatMap(([, each]) => each).length;
  if (own.length < 3 || telling.length < total * MOST || (tops[0]?.[1].length ?? 0) > total / 2) return undefined;
  const kind = telling.filter(isDerivation).length > telling.length / 2 ? 'packages' : 'modules';
  return { kind, patterns: ['*'], files: telling };
}

/** By top-level folder, the fullest first. `telling` are the files that are sure to be units. */
export function findUnits(telling: readonly NixFile[], files: readonly NixFile[]): Units[] {
  const tops = ranked(
    telling.filter(({ path }) => mayBeUnit(path)),
    ({ path }) => topOf(path),
  );
  const atRoot = unitsAtRoot(tops, files);
  if (atRoot) return [atRoot];
  // A few files elsewhere are as often templates or samples.
  return tops
    .filter(([, each], index) => index === 0 || each.length >= SEVERAL)
    .map(([top, each]) => unitsIn(top, each, files))
    .filter(({ patterns }) => patterns.length > 0);
}
