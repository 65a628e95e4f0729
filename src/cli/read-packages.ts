import type { Ownership } from '../ownership/ownership.ts';
import type { PackageFacts } from '../ownership/types.ts';
import { clearProgress, showProgress } from './progress.ts';

const STEP = 3000;

/** Every package, sorted by name. On a terminal they are read in steps, so that progress shows. */
export async function readPackages(ownership: Ownership): Promise<PackageFacts[]> {
  const names = await ownership.names();
  const step = process.stderr.isTTY ? STEP : names.length;
  const packages: PackageFacts[] = [];
  try {
    for (let done = 0; done < names.length; done += step) {
      if (names.length > step) showProgress('Reading packages', done, names.length);
      for (const facts of (await ownership.packages(names.slice(done, done + step))).values()) packages.push(facts);
    }
  } finally {
    clearProgress();
  }
  return packages.sort((one, other) => (one.name < other.name ? -1 : 1));
}

/** Owners whose ids are not known are among them. */
export function loginsOf({ maintainers, logins = [] }: PackageFacts): string[] {
  return [...maintainers.map(({ login }) => login), ...logins];
}

export function describeMaintainers(facts: PackageFacts): string {
  const { complete, reason } = facts;
  const logins = loginsOf(facts).join(', ');
  if (complete) return logins || '(nobody)';
  return `${logins} (incomplete${reason ? `: ${reason}` : ''})`.trimStart();
}
