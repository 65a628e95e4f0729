import { posix } from 'node:path';
import { packageFolderOf } from '../../../map/layout.ts';
import { orUnknown, type Tree } from '../../../map/tree.ts';
import type { Layout, PackageFacts } from '../../../map/types.ts';
import { ranked } from './survey.ts';

// The wider rights to merge that a repository's habits suggest. `init` only offers them.

export interface Teamwork {
  companions: string[];
  /** By key under `merge`, what suggests it. */
  keys: Partial<Record<'jointConsent' | 'peerApproval' | 'keepApprovals', string>>;
}

export const NO_TEAMWORK: Teamwork = { companions: [], keys: {} };

interface Entry {
  path: string;
  isFolder: boolean;
}

const NAMED_AFTER_PACKAGES = /^(tests?|specs?|docs?|documentation|examples?)$/;
const NEWS = /^(news(fragments)?|change(s|log)(\.d|s)?|\.changeset|\.chloggen|releasenotes)$/i;
const PLAIN_NAME = /^[\w.-]+$/;
const FEWEST = 3;
const DEEPEST = 5;
const USUAL_SHARE = 0.25;

function entriesIn(tree: Tree, folder: string, depth: number): Entry[] {
  return [...(tree.list(folder) ?? [])].flatMap(([name, kind]) => {
    // Such a name would be read as a pattern.
    if (!PLAIN_NAME.test(name) || ['.git', '.github', 'node_modules'].includes(name)) return [];
    const entry = { path: posix.join(folder, name), isFolder: kind === 'directory' };
    return [entry, ...(entry.isFolder && depth > 1 ? entriesIn(tree, entry.path, depth - 1) : [])];
  });
}

/** A name may have slashes, as in `programs/git`. */
function readingsOf({ path, isFolder }: Entry, names: ReadonlySet<string>): { folder: string; ending: string }[] {
  const extension = isFolder ? '' : posix.extname(path);
  const segments = path.slice(0, path.length - extension.length).split('/');
  return segments.flatMap((_, start) =>
    start > 0 && names.has(segments.slice(start).join('/'))
      ? [{ folder: segments.slice(0, start).join('/'), ending: isFolder ? '/**' : extension }]
      : [],
  );
}

/** Folders of tests or documentation in which a good share of the entries are named after packages. */
function namedPatterns(tree: Tree, entries: Entry[], names: ReadonlySet<string>): string[] {
  const readings = entries.flatMap((entry) => readingsOf(entry, names));
  return ranked(readings, ({ folder, ending }) => `${folder}/{name}${ending}`).flatMap(([pattern, found]) => {
    const size = tree.list(found[0]?.folder ?? '')?.size ?? 0;
    return found.length >= Math.max(FEWEST, size * USUAL_SHARE) ? [pattern] : [];
  });
}

/** The commonest kind of file in a folder of news, in the subfolder that has most of them or at any depth. */
function newsPattern(folder: string, files: Entry[]): string[] {
  const entries = files.filter(({ path }) => !/^(\.|readme|template|config)/i.test(posix.basename(path)));
  const [[extension, alike] = ['', []]] = ranked(entries, ({ path }) => posix.extname(path));
  if (alike.length < FEWEST) return [];
  const [[place, there] = ['', []]] = ranked(alike, ({ path }) => posix.dirname(path));
  const isArchive = /\/\d+$/.test(place) || there.length < alike.length / 2;
  return [`${isArchive ? `${folder}/**` : place}/*${extension}`];
}

function findCompanionPatterns(tree: Tree, layout: Layout, names: ReadonlySet<string>): string[] {
  function inside(folder: string): Entry[] {
    const entries = entriesIn(tree, folder, DEEPEST);
    return entries.filter(({ path, isFolder }) => !packageFolderOf(layout, isFolder ? `${path}/file` : path));
  }
  function foldersLike(name: RegExp, depth: number): string[] {
    const folders = entriesIn(tree, '', depth).flatMap(({ path, isFolder }) =>
      isFolder && name.test(posix.basename(path)) ? path : [],
    );
    return folders.filter((folder) => !folders.some((other) => folder.startsWith(`${other}/`)));
  }
  const named = namedPatterns(tree, foldersLike(NAMED_AFTER_PACKAGES, 2).flatMap(inside), names);
  const news = foldersLike(NEWS, 3)
    .filter((folder) => !/^tests?\//.test(folder))
    .flatMap((folder) =>
      newsPattern(
        folder,
        inside(folder).filter(({ isFolder }) => !isFolder),
      ),
    );
  return [...named, ...news];
}

const UPDATES_BRANCHES = ['.mergify.yml', '.github/mergify.yml', '.kodiak.toml', '.github/.kodiak.toml'];
const GUIDES = ['CONTRIBUTING.md', '.github/CONTRIBUTING.md', 'docs/CONTRIBUTING.md'];

function whyBranchesMove(tree: Tree): string | undefined {
  function holds(path: string, pattern: RegExp): boolean {
    const text = orUnknown(() => tree.read(path));
    return typeof text === 'string' && pattern.test(text);
  }
  const settings = holds('.github/settings.yml', /^\s*strict:\s*true/m) ? '.github/settings.yml' : undefined;
  const updater = settings ?? UPDATES_BRANCHES.find((path) => holds(path, /update|rebase/));
  if (updater) return `${updater} keeps branches up to date`;
  const guide = GUIDES.find((path) => holds(path, /\b(rebas|squash)/i));
  return guide && `${guide} speaks of rebasing or squashing`;
}

export function suggestTeamwork(tree: Tree, layout: Layout, packages: readonly PackageFacts[]): Teamwork {
  if (packages.length === 0) return NO_TEAMWORK;
  const shared = packages.filter(({ maintainers, logins = [] }) => maintainers.length + logins.length > 1);
  const isUsual = shared.length >= Math.max(FEWEST, packages.length * USUAL_SHARE);
  const agreesByOwner = layout.ownersFile !== undefined || ['bazel-registry', 'prow'].includes(layout.format ?? '');
  const moves = whyBranchesMove(tree);
  return {
    companions: findCompanionPatterns(tree, layout, new Set(packages.map(({ name }) => name))),
    keys: {
      ...(agreesByOwner && { jointConsent: 'with this kind of map, each owner usually approves their own part' }),
      ...(isUsual && { peerApproval: `${shared.length} of ${packages.length} packages have several maintainers` }),
      ...(moves && { keepApprovals: moves }),
    },
  };
}

const MEANINGS: Record<keyof Teamwork['keys'], string> = {
  jointConsent: 'The maintainers of several packages may merge together',
  peerApproval: "A second maintainer's approval may stand for a committer's",
  keepApprovals: 'Approvals may outlast a push that leaves the change as it was',
};

/** Commented lines that continue the `layout` key. */
export function companionsOffer({ companions }: Teamwork): string {
  if (companions.length === 0) return '';
  const patterns = companions.map((pattern) => JSON.stringify(pattern)).join(', ');
  return `  # Maintainers may merge these files with their package, if you switch this on.\n  # companions: [${patterns}]\n`;
}

/** Commented lines that continue the `merge` key. */
export function mergeOffers({ keys }: Teamwork): string {
  return Object.entries(MEANINGS)
    .flatMap(([key, meaning]) => {
      const why = keys[key as keyof Teamwork['keys']];
      return why ? `  # ${meaning} (${why}).\n  # ${key}: true\n` : [];
    })
    .join('');
}

export function noteOnTeamwork({ companions, keys }: Teamwork): string | undefined {
  const offered = [
    ...(companions.length > 0 ? [`layout.companions (${companions.join(', ')})`] : []),
    ...Object.keys(keys).map((key) => `merge.${key}`),
  ];
  return offered.length > 0
    ? `Maintainers could merge more with ${offered.join(', ')}. Each is off until you set it; docs/reference/merging.md explains them.`
    : undefined;
}
