import type { Config } from '../config/schema.ts';
import { borrowedTree } from '../core/map/borrowed-tree.ts';
import { openSession, treeAt } from '../core/session.ts';
import type { GitHubClient } from '../github/client/client.ts';
import { isNix } from '../map/layout.ts';
import { Ownership } from '../map/ownership.ts';
import type { Tree } from '../map/tree.ts';
import { borrowedFolder, type OpenRepository, type SourceOptions } from './open-repository.ts';
import { warn } from './progress.ts';
import { connection } from './remote.ts';
import { UsageError } from './usage-error.ts';

/** One commit of a repository on GitHub, with the answers that a checkout of it would give. */
export function openCommit(client: GitHubClient, tree: Tree, config: Config, options: SourceOptions): OpenRepository {
  const { layout, owners, reviews } = config;
  const borrowed =
    options.borrowed === undefined
      ? layout.borrow && borrowedTree(client, layout.borrow)
      : borrowedFolder(layout, options.borrowed);
  const ownership = new Ownership(tree, layout, { borrowed });
  return { tree, config, layout, owners, optOut: reviews.optOut, borrowed, ownership };
}

export async function openDefaultBranch(options: SourceOptions): Promise<OpenRepository> {
  const session = await openSession(connection(options));
  const { client, config, repository } = session;
  if (options.scope === 'all' && isNix(config.layout))
    throw new UsageError(
      '--scope all reads every file of the package set, so it needs a checkout. Name one with --repo.',
    );
  for (const [name, { use }] of Object.entries(config.sources))
    if (use !== 'never') warn(`This answer is made from the files on GitHub alone, without sources.${name}.`);
  return openCommit(client, treeAt(session, repository.defaultBranch.commit), config, options);
}
