import { DEFAULT_CONFIG_PATH } from '../../config/paths.ts';
import type { Pass } from '../../core/pass.ts';
import { treeAt } from '../../core/session.ts';
import type { GitHubClient } from '../../github/client/client.ts';
import { RemoteHistory } from '../../github/git/history.ts';
import type { Tree } from '../../map/tree.ts';
import type { Proposal } from './check.ts';

const histories = new WeakMap<GitHubClient, RemoteHistory>();

/** For an open pull request, whose base branch is at `baseCommit`. */
export function remoteProposal(pass: Pass, baseCommit: string): Proposal {
  const { session, facts } = pass;
  const { author, base, head, files, paths, commits, testMerge } = facts.pull;
  const history = histories.get(session.client) ?? new RemoteHistory(session.client);
  histories.set(session.client, history);
  async function treeBefore(): Promise<Tree> {
    return treeAt(session, testMerge?.base.commit ?? (await history.mergeBase(baseCommit, head.commit)));
  }
  return {
    config: facts.config,
    configPath: session.options.configPath ?? DEFAULT_CONFIG_PATH,
    defaultBranch: facts.defaultBranch,
    author,
    base,
    head,
    files,
    paths,
    commits,
    packages: facts.touched.changes,
    tree: treeAt(session, testMerge?.commit ?? head.commit),
    baseTree: treeAt(session, baseCommit),
    treeBefore,
    history,
    pass,
  };
}
