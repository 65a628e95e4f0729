import type { GitHubClient } from '../../github/client/client.ts';
import { RemoteTree } from '../../github/git/remote-tree.ts';
import type { Tree } from '../../map/tree.ts';
import type { Borrow } from '../../map/types.ts';

/** The repository whose lists are borrowed. Nothing is fetched until a package needs it. */
export function borrowedTree(client: GitHubClient, { repository, ref }: Borrow): Tree {
  const [owner = '', name = ''] = repository.split('/');
  return new RemoteTree(client, ref ?? 'HEAD', { owner, name });
}
