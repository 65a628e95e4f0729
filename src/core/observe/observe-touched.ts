import type { Config } from '../../config/schema.ts';
import type { Pull, Touched } from '../../facts/facts.ts';
import type { RemoteTree } from '../../github/git/remote-tree.ts';
import { readPatches } from '../../github/pulls/patches.ts';
import { entryFilesOf, packageFolderOf } from '../../map/layout.ts';
import type { Ownership } from '../../map/ownership.ts';
import { foldersIn } from '../../map/package-folders.ts';
import { type OwnersFile, ownersOf, readOwners } from '../../map/readers/codeowners/owners-file.ts';
import type { Wanted } from '../../map/tree.ts';
import { distinctBy } from '../../support/distinct.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { ownershipAt, warnOfMap } from '../map/ownership-at.ts';
import { attempt } from '../pass.ts';
import { type Session, treeAt } from '../session.ts';
import type { Look } from './needs.ts';
import { observeChanges, type SortedPaths } from './observe-changes.ts';

// Questions are put side by side, here and across the pull requests of a sweep, so that their files share requests.

/** Beyond this a change is tree-wide: far more people than may be pinged, and too dear to read on every sweep. */
const MOST_FILES_READ = 100;
const ownersFiles = new WeakMap<RemoteTree, { config: Config; file: OwnersFile }>();

type Companions = NonNullable<Touched['companions']>;

function isOnlyAdded({ files }: Pull, path: string): boolean {
  return files.every((file) => (file.path === path ? file.change === 'added' : file.previousPath !== path));
}

async function companionsAmong(pull: Pull, ownership: Ownership, paths: string[]): Promise<Companions> {
  const found = await ownership.companionsAmong(paths);
  return [...found].flatMap(([path, owner]) =>
    owner || isOnlyAdded(pull, path) ? { path, folder: owner?.folder } : [],
  );
}

/** A companion is read as one of its package's files, since the package may take its `meta` from there. */
function sortPaths(pull: Pull, places: SortedPaths['folderOf'], companions: Companions): SortedPaths {
  const folderOf = new Map(places);
  for (const { path, folder } of companions) folderOf.set(path, folder);
  const folders = foldersIn(folderOf);
  return { pull, folderOf, folders, inFolders: pull.paths.filter((path) => folderOf.get(path) !== undefined) };
}

async function ownersAt(session: Session, commit: string): Promise<OwnersFile> {
  const { config } = session;
  const tree = treeAt(session, commit);
  const known = ownersFiles.get(tree);
  if (known?.config === config) return known.file;
  const file = await readOwners(tree, config.owners, (fault) => warnOfMap(session, fault));
  ownersFiles.set(tree, { config, file });
  return file;
}

/** After a failure here, whoever needs them asks again and reports it. */
async function fetchBaseFiles({ session, needs }: Look, pull: Pull, commit: string): Promise<void> {
  const wanted = needs.baseFiles(pull, session.config).map((path): Wanted => ({ kind: 'file', path }));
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

export async function observeTouched(look: Look, pull: Pull): Promise<Touched> {
  const { session } = look;
  const { branch, commit } = pull.base;
  if (!commit || pull.state !== 'open') {
    return { packages: [], outside: pull.paths, newFolders: [], elsewhere: [], changes: [], owners: [] };
  }
  const ownership = await ownershipAt(session, { branch, commit });
  const places = await ownership.foldersOf(pull.paths);
  expectEntryFiles(session, pull, commit);
  const beyond = pull.paths.filter((path) => places.get(path) === undefined).slice(0, MOST_FILES_READ);
  const possible = await companionsAmong(pull, ownership, beyond);
  const sorted = sortPaths(pull, places, possible);
  const { folderOf, folders } = sorted;
  const isReadable = pull.pathsComplete && sorted.inFolders.length <= MOST_FILES_READ;
  const reading = ownership.packagesIn(folders);
  const [packages, changed, elsewhere, owners] = await allOrFirstFailure([
    reading,
    isReadable ? observeChanges(look, ownership, sorted, reading) : Promise.resolve({ changes: [] }),
    ownership.maintainersOfFiles(beyond, () => readPatches(session.client, pull.number)),
    ownersAt(session, commit),
    fetchBaseFiles(look, pull, commit),
  ]);
  // Several lists in one file share its name.
  const distinct = distinctBy([...elsewhere.values()].flat(), ({ folder, name, maintainers, audience }) =>
    JSON.stringify([folder, name, maintainers.map(({ id }) => id), audience?.also]),
  );
  const companions = packages.size > 0 ? possible : [];
  const accompanying = new Set(companions.map(({ path }) => path));
  return {
    packages: [...packages.values()],
    outside: pull.paths.filter((path) => !packages.has(folderOf.get(path) ?? '') && !accompanying.has(path)),
    companions,
    newFolders: folders.filter((folder) => !packages.has(folder)),
    elsewhere: distinct.filter(({ folder, name }) => packages.get(folder)?.name !== name),
    ...changed,
    owners: [...new Set(pull.paths.flatMap((path) => ownersOf(owners, path)))],
  };
}
