import { posix } from 'node:path';
import picomatch from 'picomatch';
import type { Layout, Manifest, Syntax } from './types.ts';

export const defaultLayout: Layout = {
  packages: ['pkgs/by-name/*/*'],
  maintainerList: 'maintainers/maintainer-list.nix',
  teamList: 'maintainers/team-list.nix',
  syncedTeams: 'maintainers/github-teams.json',
};

export const defaultOwners: string[] = ['ci/OWNERS', '.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS'];

export type FormatName = 'nix' | 'codeowners' | 'manifest' | 'botmeta' | 'component-owners' | 'prow';

/** The reader that a layout asks for. Every other `format` is a preset for a manifest. */
export function formatOf({ format, manifest, ownersFile }: Layout): FormatName {
  if (format === 'botmeta' || format === 'component-owners' || format === 'prow') return format;
  if (manifest) return 'manifest';
  return ownersFile ? 'codeowners' : 'nix';
}

/** Its patterns are plain globs of the packages' paths, at any depth, and say nothing of Nix files. */
function hasPlainPatterns({ format, manifest }: Layout): boolean {
  return format !== undefined || manifest !== undefined;
}

/** By the ending of its file, unless it is named. */
export function syntaxOf({ syntax, file = [] }: Manifest): Syntax {
  const ending = /\.(json|ya?ml|toml)$/.exec([file].flat()[0] ?? '')?.[1];
  return syntax ?? (ending === 'yml' ? 'yaml' : ((ending ?? 'text') as Syntax));
}

/** An owners file and its like say who maintains a package, but not what version it has. */
export function hasVersions(layout: Layout): boolean {
  return isNix(layout) || layout.manifest?.version !== undefined;
}

/** Updates, hashes and some checks know no other kind of package. */
export function isNix(layout: Layout): boolean {
  return formatOf(layout) === 'nix';
}

export const ENTRY_FILES = ['package.nix', 'default.nix'];

/** One entry of `layout.packages`. A package's "folder" is its file where the pattern names files by a wildcard. */
export interface Pattern {
  /** What it matches: folders, files of one name that stand for their folder, or any Nix files. */
  kind: 'folders' | 'entries' | 'files';
  segments: string[];
  /** The segments before the first wildcard. */
  base: string;
  isDeep: boolean;
  /** False for what `layout.exclude` takes out. */
  matches(path: string): boolean;
}

/** Bounds the work for a path of thousands of segments. */
const DEEPEST_NESTING = 32;

const compiled: WeakMap<Layout, Pattern[]> = new WeakMap();
const commonBases: WeakMap<Layout, string> = new WeakMap();
const included: WeakMap<Layout, Pattern['matches']> = new WeakMap();

/** An excluded folder takes with it all that is inside. */
function without(matches: Pattern['matches'], exclude: readonly string[]): Pattern['matches'] {
  if (exclude.length === 0) return matches;
  const isExcluded = picomatch([...exclude], { dot: true });
  return (path) =>
    matches(path) && !path.split('/').some((_, last, segments) => isExcluded(segments.slice(0, last + 1).join('/')));
}

function patternOf(written: string, exclude: readonly string[]): Pattern {
  const glob = /(^|\/)\*\*$/.test(written) ? `${written}/*.nix` : written;
  const segments = glob.split('/');
  const namesFiles = picomatch.scan(posix.basename(glob)).isGlob ? 'files' : 'entries';
  return {
    kind: glob.endsWith('.nix') ? namesFiles : 'folders',
    segments,
    base: picomatch.scan(glob).base,
    isDeep: segments.includes('**'),
    matches: without(picomatch(glob), exclude),
  };
}

function plainPatternOf(glob: string, exclude: readonly string[]): Pattern {
  const segments = glob.split('/');
  const wildcard = segments.findIndex((segment) => picomatch.scan(segment).isGlob);
  const base = segments.slice(0, wildcard).join('/');
  const fits = without(picomatch(glob), exclude);
  return {
    kind: 'folders',
    segments,
    base,
    isDeep: segments.includes('**'),
    matches: (path) => path !== base && fits(path),
  };
}

export function isExcluded(layout: Layout, path: string): boolean {
  const isIncluded = included.get(layout) ?? without(() => true, layout.exclude ?? []);
  included.set(layout, isIncluded);
  return !isIncluded(path);
}

/** The folders around a path, from the outermost in. */
export function foldersAbove(path: string): string[] {
  const segments = path.split('/').slice(0, -1).slice(0, DEEPEST_NESTING);
  return segments.map((_, last) => segments.slice(0, last + 1).join('/'));
}

export function patternsOf(layout: Layout): Pattern[] {
  let patterns = compiled.get(layout);
  if (!patterns) {
    patterns = layout.packages.map((written) =>
      (hasPlainPatterns(layout) ? plainPatternOf : patternOf)(written, layout.exclude ?? []),
    );
    compiled.set(layout, patterns);
  }
  return patterns;
}

/** The package that a matching path stands for. A `default.nix` stands for its folder. */
export function folderOfMatch({ kind }: Pattern, path: string): string {
  const isEntry = kind === 'entries' || (kind === 'files' && path.endsWith('/default.nix'));
  return isEntry ? posix.dirname(path) : path;
}

/** The place to which a pattern gives a file. */
function claimOf(pattern: Pattern, path: string, segments: readonly string[]): string | undefined {
  const { kind, isDeep } = pattern;
  if (kind === 'files' || isDeep) return pattern.matches(path) ? folderOfMatch(pattern, path) : undefined;
  const depth = pattern.segments.length - (kind === 'entries' ? 1 : 0);
  const folder = segments.slice(0, depth).join('/');
  return segments.length > depth && matchOf(pattern, folder) ? folder : undefined;
}

/** The places of packages that a file may belong to, whether or not one is there, from the outermost in. */
export function placesAround(layout: Layout, path: string): string[] {
  if (hasPlainPatterns(layout)) return [...foldersAbove(path), path].filter((place) => isPackageFolder(layout, place));
  const segments = path.split('/');
  const patterns = patternsOf(layout);
  const claims = patterns.flatMap((pattern) => claimOf(pattern, path, segments) ?? []);
  if (patterns.length === 1 || claims.length === 0) return claims;
  const outermost = Math.min(...claims.map(({ length }) => length));
  // A package that has only its own file still keeps the rest of its folder from a package around it.
  const between = foldersAbove(path).filter((folder) => folder.length > outermost && isPackageFolder(layout, folder));
  return [...new Set([...claims, ...between])].sort((one, other) => one.length - other.length);
}

/** The outermost place of a package around a file. Only a tree tells whose file it is: see `Reader.foldersOf`. */
export function packageFolderOf(layout: Layout, path: string): string | undefined {
  return placesAround(layout, path)[0];
}

/** The path by which a pattern would take in this package. */
function matchOf(pattern: Pattern, folder: string): string | undefined {
  const isFile = folder.endsWith('.nix');
  const path = {
    folders: folder,
    entries: `${folder}/${pattern.segments.at(-1)}`,
    files: isFile ? folder : `${folder}/default.nix`,
  }[pattern.kind];
  return pattern.matches(path) ? path : undefined;
}

/** Undefined for a plain folder, which most layouts have nothing but. */
function filePatternOf(layout: Layout, folder: string): Pattern | undefined {
  const patterns = patternsOf(layout);
  if (patterns.every(({ kind }) => kind === 'folders')) return undefined;
  const fitting = patterns.filter((candidate) => matchOf(candidate, folder));
  // A pattern of folders would take a file's name for a folder's.
  const pattern = fitting.find(({ kind }) => kind === 'files' && folder.endsWith('.nix')) ?? fitting[0];
  return pattern?.kind === 'folders' ? undefined : pattern;
}

export function isPackageFolder(layout: Layout, folder: string): boolean {
  return patternsOf(layout).some((pattern) => matchOf(pattern, folder));
}

/** The files that may define the package in a folder, in order of preference. */
export function entryFilesOf(layout: Layout, folder: string): string[] {
  if (hasPlainPatterns(layout))
    return [layout.format === 'prow' ? 'OWNERS' : (layout.manifest?.file ?? [])]
      .flat()
      .map((file) => `${folder}/${file}`);
  const pattern = filePatternOf(layout, folder);
  return pattern ? [matchOf(pattern, folder) as string] : ENTRY_FILES.map((file) => `${folder}/${file}`);
}

/** What the paths of all packages start with, up to a slash. */
function commonBase(layout: Layout): string {
  const known = commonBases.get(layout);
  if (known !== undefined) return known;
  const [first = '', ...others] = patternsOf(layout).map(({ base }) => `${base}/`);
  const shared = foldersAbove(first).findLast((folder) => others.every((base) => base.startsWith(`${folder}/`)));
  const base = shared ? `${shared}/` : '';
  commonBases.set(layout, base);
  return base;
}

/** With plain patterns, a name is the path below what all of them share. */
export function folderNamed(layout: Layout, name: string): string {
  return commonBase(layout) + name;
}

/** Where last segments would clash, as in `programs/git` and `services/git`, the name is the path below the base. */
export function nameOf(layout: Layout, folder: string): string {
  if (hasPlainPatterns(layout)) return folder.slice(commonBase(layout).length);
  const pattern = filePatternOf(layout, folder);
  const last = folder.slice(folder.lastIndexOf('/') + 1);
  if (!pattern || (pattern.kind === 'entries' && !pattern.isDeep)) return last;
  return (posix.relative(`/${pattern.base}`, `/${folder}`) || last).replace(/\.nix$/, '');
}

/** Packages are folders, and are written and called as in nixpkgs. */
export function isPlainLayout(layout: Layout): boolean {
  const { borrow, listNames, maintainersAt, wrappers } = layout;
  return (
    !(borrow || listNames || maintainersAt || wrappers) && patternsOf(layout).every(({ kind }) => kind === 'folders')
  );
}

/** The layout of the repository that this one borrows from. */
export function borrowedLayout({ borrow }: Layout): Layout {
  return { ...defaultLayout, maintainerList: borrow?.maintainerList ?? defaultLayout.maintainerList };
}
