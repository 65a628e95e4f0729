import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Checkout, readCheckout } from '../../features/setup/checkout.ts';
import type { Tree } from '../../map/tree.ts';
import { folderTree } from '../open-repository.ts';
import { UsageError } from '../usage-error.ts';

/** For the commands that deal with `.github`, which means nothing in a subfolder. */
export async function openRoot(repo: string): Promise<{ tree: Tree; checkout: Checkout }> {
  const tree = folderTree('--repo', repo);
  const checkout = await readCheckout(repo);
  if (!checkout.root) return { tree, checkout };
  throw new UsageError(
    `GitHub reads .github only at the repository's root, which is ${resolve(realpathSync(repo), checkout.root)}. Run this there, or name it with --repo.`,
  );
}
