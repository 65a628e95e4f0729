import { RemoteTree } from '../github/remote-tree.ts';
import { memo } from '../memo.ts';
import { Ownership } from '../ownership/ownership.ts';
import type { Session } from './session.ts';

const opened: WeakMap<Session, Map<string, Ownership>> = new WeakMap();

/** Who maintains what at the tip of one of the repository's own branches. Never pass a pull request's head. */
export async function ownershipAt(
  session: Session,
  { commit }: { branch: string; commit: string },
): Promise<Ownership> {
  const byCommit = opened.get(session) ?? new Map<string, Ownership>();
  opened.set(session, byCommit);
  const tree = memo(session.trees, commit, () => new RemoteTree(session.client, commit));
  return memo(byCommit, commit, () => new Ownership(tree, session.config.layout));
}
