import { type BranchClass, classifyBranch, secondaryBranchesFor } from '../../facts/branches.ts';
import type { Proposal } from './check.ts';

type Repository = Pick<Proposal, 'config' | 'defaultBranch' | 'history'>;

/** The one being prepared, the current one, and the one that is running out. */
const RELEASES_IN_USE = 3;

export function classify({ config, defaultBranch }: Repository, name: string): BranchClass {
  return classifyBranch(name, config, defaultBranch);
}

/** The unstable primary branch, then the latest releases, newest first. */
export async function primaryBranches(repository: Repository): Promise<BranchClass[]> {
  const [unstable = repository.defaultBranch, stable] = repository.config.branches.primary;
  const names = stable ? await repository.history.branchesStartingWith(`${stable}-`) : [];
  const releases = names
    .map((name) => classify(repository, name))
    .filter(({ branch, stable: isStable, version }) => isStable && branch === `${stable}-${version}`)
    .sort((one, other) => other.version.localeCompare(one.version));
  return [classify(repository, unstable), ...releases.slice(0, RELEASES_IN_USE)];
}

/** Not all of them need exist. */
export function secondaryBranches(repository: Repository, of: readonly BranchClass[]): BranchClass[] {
  const names = new Set(of.flatMap((branch) => secondaryBranchesFor(branch, repository.config)));
  return [...names].map((name) => classify(repository, name));
}
