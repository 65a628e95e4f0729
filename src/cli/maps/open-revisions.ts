import { GitTree } from '../../map/git-tree.ts';
import type { PatchesOf } from '../../map/reader.ts';
import { changedPaths, isRepositoryRoot, patchOf, resolveCommit } from '../../support/git/revisions.ts';
import { folderTree, type LocalOptions, type OpenRepository, openRepository } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';

export interface Revisions {
  from: string;
  to: string;
  /** The repository at `from`, which alone gives the configuration and the maintainers. */
  base: OpenRepository;
}

export interface Difference extends Pick<Revisions, 'base'> {
  /** Both ends of a rename are listed. */
  paths: string[];
  patchesOf: PatchesOf;
}

async function commitOf(folder: string, revision: string): Promise<string> {
  const commit = await resolveCommit(folder, revision);
  if (commit) return commit;
  throw new UsageError(`${folder} has no commit "${revision}". In a shallow clone, fetch it first.`);
}

export async function openRevisions(fromName: string, toName: string, options: LocalOptions): Promise<Revisions> {
  const { repo } = options;
  folderTree('--repo', repo);
  if (!(await isRepositoryRoot(repo))) throw new UsageError(`--repo ${repo}: not the top folder of a git repository`);
  const from = await commitOf(repo, fromName);
  const to = await commitOf(repo, toName);
  return { from, to, base: await openRepository(options, await GitTree.open(repo, from)) };
}

export async function localDifference(fromName: string, toName: string, options: LocalOptions): Promise<Difference> {
  const { from, to, base } = await openRevisions(fromName, toName, options);
  async function patchesOf(collections: readonly string[]): Promise<Map<string, string>> {
    const patches = new Map<string, string>();
    for (const path of collections) patches.set(path, await patchOf(options.repo, from, to, path));
    return patches;
  }
  return { base, paths: await changedPaths(options.repo, from, to), patchesOf };
}
