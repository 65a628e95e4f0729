import type { Config } from '../../config/schema.ts';
import { RemoteTree } from '../../github/git/remote-tree.ts';
import type { Accounts } from '../../map/accounts.ts';
import type { Ownership } from '../../map/ownership.ts';
import type { Tree } from '../../map/tree.ts';
import { memo } from '../../support/memo.ts';
import type { Session } from '../session.ts';
import { artifactProvider } from './artifact-provider.ts';
import { borrowedTree } from './borrowed-tree.ts';
import { nixProvider } from './nix-provider.ts';
import { ownerAccounts } from './owner-accounts.ts';
import { ProvidedOwnership } from './provided-ownership.ts';

export interface BranchTip {
  branch: string;
  commit: string;
}

/** What all commits share under one configuration. An ownership hangs on its tree, and goes when that does. */
interface Shared {
  borrowed: Tree | undefined;
  ownerships: WeakMap<Tree, Ownership>;
}

const shared: WeakMap<Config, Shared> = new WeakMap();
const warnings: WeakMap<Session, Set<string>> = new WeakMap();

async function loginsOf(ownership: Ownership): Promise<Map<number, string>> {
  const records = [...(await ownership.roster()).maintainers.values()];
  return new Map(records.flatMap(({ githubId, github }) => (githubId && github ? [[githubId, github]] : [])));
}

/** It becomes a notice on the next pull request that is reported. */
export function warnOfMap(session: Session, message: string): void {
  warnings.set(session, (warnings.get(session) ?? new Set<string>()).add(message));
}

function open(session: Session, tip: BranchTip, tree: Tree, borrowed: Tree | undefined): Ownership {
  const { client, config, options, repository } = session;
  function warn(message: string): void {
    warnOfMap(session, message);
  }
  const accounts: Accounts = (names) => ownerAccounts(session, names, warn);
  const defaultBranch = repository.defaultBranch.name;
  const ownership: Ownership = new ProvidedOwnership(tree, config.layout, { borrowed, accounts, warn }, [
    ...artifactProvider(config.sources.artifact, {
      client,
      ...tip,
      defaultBranch,
      warn,
      logins: () => loginsOf(ownership),
    }),
    ...nixProvider(config.sources.nix, { root: options.checkout, commit: tip.commit, warn }),
  ]);
  return ownership;
}

/** Who maintains what at the tip of one of the repository's own branches. Never pass a pull request's head. */
export async function ownershipAt(session: Session, tip: BranchTip): Promise<Ownership> {
  const { client, config } = session;
  const { borrow } = config.layout;
  const state = shared.get(config) ?? { borrowed: borrow && borrowedTree(client, borrow), ownerships: new WeakMap() };
  shared.set(config, state);
  const tree = memo(session.trees, tip.commit, () => new RemoteTree(client, tip.commit));
  const ownership = state.ownerships.get(tree) ?? open(session, tip, tree, state.borrowed);
  state.ownerships.set(tree, ownership);
  return ownership;
}

/** Why a configured source went unused, since the last call. */
export function takeMapWarnings(session: Session): string[] {
  const taken = [...(warnings.get(session) ?? [])];
  warnings.delete(session);
  return taken;
}
