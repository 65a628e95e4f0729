import { createPatch } from 'diff';
import { loadConfig } from '../../config/load.ts';
import { GitHubClient } from '../../github/client/client.ts';
import { RemoteHistory } from '../../github/git/history.ts';
import { RemoteTree } from '../../github/git/remote-tree.ts';
import { diffTrees, WHOLE } from '../../github/git/tree-diff.ts';
import { askEach, orUnknown } from '../../map/tree.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import { openCommit } from '../open-remote.ts';
import type { SourceOptions } from '../open-repository.ts';
import { connection } from '../remote.ts';
import { UsageError } from '../usage-error.ts';
import type { Difference } from './open-revisions.ts';

/** A change to more is tree-wide, and slow to line up. */
const MOST_LINES_CHANGED = 5000;

/** The trees are compared, since GitHub's own comparison starts at the merge base and ends at 300 files. */
export async function remoteDifference(from: string, to: string, options: SourceOptions): Promise<Difference> {
  const client = new GitHubClient(connection(options));
  const history = new RemoteHistory(client);
  async function treeOf(revision: string): Promise<RemoteTree> {
    const commit = await history.commitNamed(revision);
    if (commit) return new RemoteTree(client, commit);
    throw new UsageError(`${options.repository} has no commit "${revision}".`);
  }
  const [before, after] = await allOrFirstFailure([treeOf(from), treeOf(to)]);
  const [config, edits] = await allOrFirstFailure([
    loadConfig(before, options.config),
    diffTrees(before, after, [], WHOLE),
  ]);
  async function patchesOf(paths: readonly string[]): Promise<Map<string, string>> {
    const [was, is] = await allOrFirstFailure(
      [before, after].map((tree) => askEach(tree, paths, (path) => orUnknown(() => tree.read(path) ?? ''))),
    );
    return new Map(
      paths.flatMap((path, index) => {
        const [old, text] = [was?.[index], is?.[index]];
        if (typeof old !== 'string' || typeof text !== 'string') return [];
        const patch = createPatch(path, old, text, '', '', { maxEditLength: MOST_LINES_CHANGED });
        return patch === undefined ? [] : [[path, patch]];
      }),
    );
  }
  return { base: openCommit(client, before, config, options), paths: edits.map(({ path }) => path), patchesOf };
}
