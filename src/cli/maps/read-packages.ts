import { isDoubtful, wantsPings } from '../../map/accounts.ts';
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

/** Owners whose ids are not known are among them. */
export function loginsOf({ maintainers, logins = [], likelyLogins = [] }: PackageFacts): string[] {
  return [...maintainers.map(({ login }) => login), ...logins, ...likelyLogins];
}

/** Less those who have opted out, and with those who are only told. */
export function pingedLogins(facts: PackageFacts): string[] {
  return [...new Set([...loginsOf(facts), ...(facts.audience?.also ?? [])])].filter((login) =>
    wantsPings(facts, login),
  );
}

export function describeMaintainers(facts: PackageFacts): string {
  const { reason } = facts;
  const logins = loginsOf(facts).join(', ');
  if (facts.onlyInherited) return '(nobody: maintainers inherited from another repository do not count)';
  if (!isDoubtful(facts)) return logins || '(nobody)';
  return `${logins} (incomplete${reason ? `: ${reason}` : ''})`.trimStart();
}
