import { posix, relative } from 'node:path';
import { FolderTree } from '../../map/folder-tree.ts';
import { Ownership } from '../../map/ownership.ts';
import { foldersIn } from '../../map/package-folders.ts';
import type { Layout, Person } from '../../map/types.ts';
import { type EvaluationOptions, evaluateMeta, type PackageMeta } from '../../nix/real/package-meta.ts';

export type Reason = { attrPath: string[] } | { file: string };

/** The contents of `maintainers.json`, `teams.json` and `packages.json`. */
export interface Listed {
  maintainers: Record<number, Reason[]>;
  teams: Record<number, Reason[]>;
  packages: string[];
}

export interface Change {
  /** The files of the revision before the change. */
  root: string;
  layout: Layout;
  paths: readonly string[];
  /** The attributes that changed or went. */
  attributes: readonly string[][];
}

export function addReason(to: Record<number, Reason[]>, ids: Iterable<number>, reason: Reason): void {
  for (const id of new Set(ids)) to[id] = [...(to[id] ?? []), reason];
}

/** A team that GitHub knows is listed as a whole; any other stands for its members. */
function usersOf({ maintainers, named, teams }: PackageMeta): Person[] {
  const synced = new Set(teams.flatMap(({ id, members }) => (id === null ? [] : members.map((member) => member.id))));
  return [
    ...(named ?? maintainers.filter(({ id }) => !synced.has(id))),
    ...teams.flatMap(({ id, members }) => (id === null ? members : [])),
  ];
}

/** A rebuild alone lists nobody: one of the package's own files must be touched. */
export async function whoIsListed(change: Change, options: EvaluationOptions): Promise<Listed> {
  const { root, layout, paths } = change;
  const folders = foldersIn(await new Ownership(new FolderTree(root), layout).foldersOf(paths));
  const inFolders = new Set(folders.map((folder) => posix.basename(folder)));
  const candidates = [...change.attributes, ...[...inFolders].map((name) => [name])];
  const attributes = [...new Map(candidates.map((path) => [path.join('.'), path]))].sort(([a], [b]) =>
    a < b ? -1 : 1,
  );
  const attrPaths = attributes.map(([, path]) => path);
  const answers = await evaluateMeta(root, attrPaths, options);
  const touched = new Set(paths);
  const listed: Listed = { maintainers: {}, teams: {}, packages: [] };
  for (const [index, [name, attrPath]] of attributes.entries()) {
    const meta = answers[index];
    if (!meta || 'failure' in meta) continue;
    if (!inFolders.has(name) && !meta.files.some((file) => touched.has(relative(root, file)))) continue;
    const users = usersOf(meta).map(({ id }) => id);
    const teams = meta.teams.flatMap(({ id }) => id ?? []);
    addReason(listed.maintainers, users, { attrPath });
    addReason(listed.teams, teams, { attrPath });
    listed.packages.push(name);
  }
  return listed;
}
