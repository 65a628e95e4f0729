import { isDoubtful, maintainerNames } from '../../map/accounts.ts';
import type { Ownership, Scope } from '../../map/ownership.ts';
import type { PackageFacts } from '../../map/types.ts';
import { clearProgress, showProgress } from '../progress.ts';

/** Every package, sorted by name, with progress on a terminal. */
export async function readPackages(ownership: Ownership, scope?: Scope): Promise<PackageFacts[]> {
  try {
    return await ownership.everyPackage(scope, (done, total) => showProgress('Reading packages', done, total));
  } finally {
    clearProgress();
  }
}

export function describeMaintainers(facts: PackageFacts): string {
  const { reason } = facts;
  const logins = maintainerNames(facts).join(', ');
  if (facts.onlyInherited) return '(nobody: maintainers inherited from another repository do not count)';
  if (!isDoubtful(facts)) return logins || '(nobody)';
  return `${logins} (incomplete${reason ? `: ${reason}` : ''})`.trimStart();
}
