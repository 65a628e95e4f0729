import { posix } from 'node:path';
import type { Config } from '../config/schema.ts';
import type { RemoteTree } from '../github/remote-tree.ts';
import { entryFilesOf, packageFolderOf } from '../ownership/layout.ts';
import { type OwnersFile, ownersOf, readOwners } from '../ownership/owners-file.ts';
import type { Ownership } from '../ownership/ownership.ts';
import { foldersIn } from '../ownership/package-folders.ts';
import { UnreadableFile, type Wanted } from '../ownership/tree.ts';
import type { Change, PackageFacts } from '../ownership/types.ts';
import type { PackageChange, Pull, Touched } from '../rules/facts.ts';
import { mayBeGenerated } from '../rules/findings/generated.ts';
import { mayHoldCommand } from '../rules/merge/index.ts';
import { allOrFirstFailure } from '../settle.ts';
import { ownershipAt, warnOfSource } from './ownership-at.ts';
import { attempt } from './pass.ts';
import { type Session, treeAt } from './session.ts';

// Questions are put side by side, here and across the pull requests of a sweep, so that their files share requests.

/** Beyond this a change is tree-wide: far more people than may be pinged, and too dear to read on every sweep. */
const MOST_FILES_READ = 100;
/** Often large, and no package's metadata depends on them. A merge is judged with them read all the same. */
const BULKY = /\.(patch|diff|lock)$|-lock\.(json|yaml)$|(^|\/)deps\.json$/;

/** No rule asks for them, and they lead far into toolchains. */
const WITHOUT_PLATFORMS = { platforms: false };

const ownersFiles = new WeakMap<RemoteTree, { config: Config; file: OwnersFile }>();

interface Sorted {
  pull: Pull;
  folderOf: Map<string, string | undefined>;
  folders: string[];
  inFolders: string[];
}

async function sortPaths(pull: Pull, ownership: Ownership): Promise<Sorted> {
  const folderOf = await ownership.foldersOf(pull.paths);
  const folders = foldersIn(folderOf);
  return { pull, folderOf, folders, inFolders: pull.paths.filter((path) => folderOf.get(path) !== undefined) };
}

async function ownersAt(session: Session, commit: string): Promise<OwnersFile> {
  const { config } = session;
  const tree = treeAt(session, commit);
  const known = ownersFiles.get(tree);
  if (known?.config === config) return known.file;
  const file = await readOwners(tree, config.owners, (fault) => warnOfSource(session, fault));
  ownersFiles.set(tree, { config, file });
  return file;
}

/** What is not text cannot be Nix either, and reads as a file that defines nothing. */
function textOf(tree: RemoteTree, path: string): string | undefined {
  try {
    return tree.read(path);
  } catch (error) {
    if (error instanceof UnreadableFile) return '';
    throw error;
  }
}

/** Each touched folder's files as they would land. A folder with a file that could not be found is left out. */
async function readChanges(session: Session, sorted: Sorted, isExact: boolean): Promise<Change[]> {
  const { pull, folderOf, folders, inFolders: paths } = sorted;
  const kept = new Set(pull.files.filter(({ change }) => change !== 'deleted').map(({ path }) => path));
  const read = paths.filter((path) => kept.has(path) && (isExact || !BULKY.test(path)));
  // The head alone lacks what the base has gained since it branched off, which would look like a removal.
  const tree = treeAt(session, pull.testMerge?.commit ?? pull.head.commit);
  // A merge also asks the head which of these are links, and the base which it still has.
  const directories = paths.map((path): Wanted => ({ kind: 'directory', path: posix.dirname(path) }));
  const sides = [pull.head.commit, pull.base.commit ?? pull.head.commit].map((commit) => treeAt(session, commit));
  const mayMerge = [...pull.comments, ...pull.reviews].some(({ body }) => mayHoldCommand(body, session.config.command));
  if (!isExact && mayMerge) for (const side of sides) side.expect(directories);
  await allOrFirstFailure([
    tree.fetch(read.map((path) => ({ kind: 'file', path }))),
    ...sides.map((side) => side.fetch(isExact ? directories : [])),
  ]);
  return folders.flatMap((folder) => {
    const files = new Map<string, string | null>();
    for (const path of paths.filter((each) => folderOf.get(each) === folder)) {
      const text = read.includes(path) ? textOf(tree, path) : kept.has(path) ? '' : null;
      if (text === undefined) return [];
      files.set(path, text);
    }
    return [{ folder, files }];
  });
}

async function observeChanges(
  ownership: Ownership,
  folders: string[],
  reading: Promise<Change[]>,
  packages: Promise<Map<string, PackageFacts>>,
): Promise<PackageChange[]> {
  const [changes, facts, details, after] = await allOrFirstFailure([
    reading,
    packages,
    ownership.details(folders, WITHOUT_PLATFORMS),
    reading.then((read) => ownership.afterChange(read, WITHOUT_PLATFORMS)),
  ]);
  return changes.map(({ folder }, index) => {
    const [known, detailed] = [facts.get(folder), details.get(folder)];
    return { folder, before: known && detailed && { ...known, ...detailed }, after: after[index] };
  });
}

/** Most are needed here anyway. With the rest at hand, the check of generated files has no result to remember. */
async function fetchForChecks(session: Session, pull: Pull, commit: string): Promise<void> {
  const { config } = session;
  if (!config.checks.enabled || config.checks.generated.level === 'off') return;
  const wanted = mayBeGenerated({ ...pull, config }).map((path): Wanted => ({ kind: 'file', path }));
  // After a failure here, the check asks again and reports it.
  await attempt({ errors: [] }, () => treeAt(session, commit).fetch(wanted));
}

/** To know that a folder has no package, before or after, takes every file that could define one. */
function expectEntryFiles(session: Session, { files, paths }: Pull, commit: string): void {
  const { layout } = session.config;
  const modified = new Set(files.flatMap(({ path, change }) => (change === 'modified' ? path : [])));
  const entries = paths.flatMap((path) => {
    const folder = modified.has(path) ? undefined : packageFolderOf(layout, path);
    const choices = folder === undefined ? [] : entryFilesOf(layout, folder);
    return choices.includes(path) ? choices : [];
  });
  treeAt(session, commit).expect(entries.map((path) => ({ kind: 'file', path })));
}

/** `isExact` reads all that a merge may depend on. */
export async function observeTouched(session: Session, pull: Pull, isExact: boolean): Promise<Touched> {
  const { branch, commit } = pull.base;
  if (!commit || pull.state !== 'open') {
    return { packages: [], outside: pull.paths, newFolders: [], elsewhere: [], changes: [], owners: [] };
  }
  const ownership = await ownershipAt(session, { branch, commit });
  const sorted = await sortPaths(pull, ownership);
  const { folderOf, folders } = sorted;
  expectEntryFiles(session, pull, commit);
  const beyond = pull.paths.filter((path) => folderOf.get(path) === undefined).slice(0, MOST_FILES_READ);
  const isReadable = pull.pathsComplete && sorted.inFolders.length <= MOST_FILES_READ;
  const reading = ownership.packagesIn(folders);
  const [packages, changes, elsewhere, owners] = await allOrFirstFailure([
    reading,
    isReadable
      ? observeChanges(ownership, folders, readChanges(session, sorted, isExact), reading)
      : Promise.resolve([]),
    ownership.maintainersOfFiles(beyond),
    ownersAt(session, commit),
    fetchForChecks(session, pull, commit),
  ]);
  const distinct = new Map([...elsewhere.values()].flat().map((facts) => [`${facts.folder} ${facts.name}`, facts]));
  return {
    packages: [...packages.values()],
    outside: pull.paths.filter((path) => !packages.has(folderOf.get(path) ?? '')),
    newFolders: folders.filter((folder) => !packages.has(folder)),
    elsewhere: [...distinct.values()],
    changes,
    owners: [...new Set(pull.paths.flatMap((path) => ownersOf(owners, path)))],
  };
}
