import { BRANCH_PREFIX, packageOfBranch } from '../../../facts/own-branch.ts';
import { HOUR } from '../../../github/client/budget.ts';
import { GitHubError } from '../../../github/client/errors.ts';
import { listBranches, listPullsSince } from '../../../github/git/update-branches.ts';
import { isInShard, WHOLE } from '../../../support/shard.ts';
import { roomFor } from '../rules/caps.ts';
import { ownOpenPull, type Run } from './run.ts';

/** The packages that had a pull request of upkeep's when they were read. A branch that could not be read may have one. */
function knownOpen(run: Run): string[] {
  return [...run.histories].flatMap(([name, known]) =>
    known instanceof GitHubError || ownOpenPull(run, name) ? name : [],
  );
}

/** How many pull requests this run may open. */
export async function roomOf(run: Run, hour: number): Promise<number> {
  const { client, options } = run.session;
  const { botLogin, config } = run.setting;
  const recent = (await listPullsSince(client, hour * HOUR))
    .filter(({ author, branch }) => author === botLogin && branch.startsWith(BRANCH_PREFIX))
    .map(({ branch, isOpen }) => ({ isOpen, name: packageOfBranch(branch) }));
  // Another shard may have opened some since the branches were read.
  const open = new Set([...knownOpen(run), ...recent.flatMap(({ name, isOpen }) => (isOpen ? name : []))]);
  const shard = options.shard ?? WHOLE;
  const tally = {
    open: open.size,
    recent: recent.map(({ name, isOpen }) => ({ isOpen, isInShard: isInShard(name, shard) })),
  };
  return roomFor(tally, config.proposals, shard, hour);
}

/**
 * Whether `maxOpen` leaves a place for this package, whatever other runs have done since this one began.
 * A run writes its branch, asks this, and only then opens the pull request, so of two that want the last place at
 * least one sees the other's branch. A branch that a crash left without a pull request holds its place for an hour.
 */
export async function hasPlaceFor(run: Run, name: string): Promise<boolean> {
  const claims = (await listBranches(run.session.client, BRANCH_PREFIX)).flatMap(({ branch, commit, committedAt }) => {
    const history = run.histories.get(packageOfBranch(branch));
    const isAccountedFor = !(history instanceof GitHubError) && history?.pulls.some(({ head }) => head === commit);
    return isAccountedFor || committedAt < run.startedAt - HOUR ? [] : packageOfBranch(branch);
  });
  run.isFull = new Set([name, ...knownOpen(run), ...claims]).size > run.setting.config.proposals.maxOpen;
  return !run.isFull;
}
