import { DEFAULT_CONFIG_PATH } from '../../config/paths.ts';
import type { PackageChange } from '../../facts/facts.ts';
import type { Proposal } from '../../features/checks/check.ts';
import { GitTree } from '../../map/git-tree.ts';
import { Ownership } from '../../map/ownership.ts';
import { foldersIn } from '../../map/package-folders.ts';
import type { Tree } from '../../map/tree.ts';
import { resolveCommit } from '../../support/git/revisions.ts';
import { tryGit } from '../../support/git/run-git.ts';
import type { LocalOptions, OpenRepository } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';
import { LocalHistory } from './local-history.ts';

/** As many as GitHub lists. */
const MOST_COMMITS = 250;

async function gitOrNothing(folder: string, args: readonly string[]): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(folder, args);
  return ok ? stdout.toString().trim() : undefined;
}

async function defaultBranchOf(
  folder: string,
  history: LocalHistory,
  { config }: OpenRepository,
): Promise<string | undefined> {
  const named: string[] = [];
  for (const remote of ['upstream', 'origin']) {
    const target = await gitOrNothing(folder, ['symbolic-ref', '-q', `refs/remotes/${remote}/HEAD`]);
    if (target) named.push(target.slice(`refs/remotes/${remote}/`.length));
  }
  return [...config.branches.primary.slice(0, 1), ...named, 'main', 'master'].find((name) => history.tipOf(name));
}

async function packageChanges(here: OpenRepository, before: Tree, paths: readonly string[]): Promise<PackageChange[]> {
  const { layout, borrowed } = here;
  const base = new Ownership(before, layout, { borrowed });
  const folders = foldersIn(await base.foldersOf(paths));
  async function statesIn(ownership: Ownership): Promise<PackageChange['after'][]> {
    const [facts, details] = [await ownership.packagesIn(folders), await ownership.details(folders)];
    return folders.map((folder) => {
      const [known, detailed] = [facts.get(folder), details.get(folder)];
      return known && detailed && { ...known, ...detailed };
    });
  }
  const [old, now] = [await statesIn(base), await statesIn(here.ownership)];
  return folders.map((folder, index) => ({ folder, before: old[index], after: now[index] }));
}

/** The checked-out branch and its uncommitted edits, as a pull request from a fork. Undefined before the first commit. */
export async function localProposal(
  here: OpenRepository,
  options: LocalOptions & { base?: string },
): Promise<Proposal | undefined> {
  const { repo } = options;
  const head = await resolveCommit(repo, 'HEAD');
  if (!head) return undefined;
  const history = await LocalHistory.open(repo);
  const defaultBranch = await defaultBranchOf(repo, history, here);
  const written = options.base ?? defaultBranch;
  if (written === undefined) throw new UsageError('Name the branch that this would be merged into with --base.');
  const branch = history.tipOf(written) ? written : written.replace(/^(upstream|origin)\//, '');
  const commit = (branch === written && history.tipOf(branch)) || (await resolveCommit(repo, written));
  if (!commit) throw new UsageError(`--base ${written}: ${repo} has no such branch. Fetch it first.`);
  const forkPoint = await gitOrNothing(repo, ['merge-base', commit, head]);
  if (!forkPoint) throw new UsageError(`HEAD shares no history with ${written}. In a shallow clone, fetch more of it.`);
  const before = await GitTree.open(repo, forkPoint);
  const files = await history.changesSince(forkPoint);
  const paths = files.flatMap(({ path, previousPath }) => (previousPath ? [path, previousPath] : [path]));
  const name = (await gitOrNothing(repo, ['symbolic-ref', '-q', '--short', 'HEAD'])) ?? 'HEAD';
  return {
    config: here.config,
    configPath: options.config ?? DEFAULT_CONFIG_PATH,
    defaultBranch: defaultBranch ?? branch,
    author: null,
    base: { branch, commit },
    head: { branch: name, commit: head, repository: undefined, isFork: true },
    files,
    paths,
    commits: await history.commitsBetween(commit, head, MOST_COMMITS),
    packages: await packageChanges(here, before, paths),
    tree: here.tree,
    baseTree: before,
    treeBefore: async () => before,
    history,
    pass: undefined,
  };
}
