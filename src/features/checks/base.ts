import { type BranchClass, classifyHead } from '../../facts/branches.ts';
import { primaryBranches, secondaryBranches } from './branches.ts';
import type { Check, Outcome, Proposal } from './check.ts';
import { baseOf, channelFinding, type Distance, isChannelBase, wrongBaseFinding } from './rules/base.ts';

function mayHaveWrongBase(proposal: Proposal): boolean {
  const { config, defaultBranch, commits } = proposal;
  const { primary, secondary } = config.branches;
  const hasRivals = primary.length + secondary.length > 1;
  // A single commit can bring no others along.
  if (config.checks.wrongBase === 'off' || commits.length < 2 || !hasRivals) return false;
  return classifyHead(proposal, config, defaultBranch).type.includes('wip');
}

async function measure({ history, head }: Proposal, branches: readonly BranchClass[]): Promise<Distance[]> {
  const counts = await Promise.all(branches.map(({ branch }) => history.commitsBeyond(branch, head.commit)));
  return branches.flatMap((branch, index) => (counts[index] === undefined ? [] : [{ branch, commits: counts[index] }]));
}

/** First the release that the head is closest to, then that release's other branches. */
async function findWrongBase(proposal: Proposal): Promise<Outcome> {
  const declared = baseOf(proposal);
  function isRival({ branch }: BranchClass): boolean {
    return branch !== declared.branch;
  }
  const first = await measure(proposal, [declared, ...(await primaryBranches(proposal)).filter(isRival)]);
  const fewest = Math.min(...first.map(({ commits }) => commits));
  const closest = first.filter(({ commits }) => commits === fewest).map(({ branch }) => branch);
  const second = await measure(proposal, secondaryBranches(proposal, closest).filter(isRival));
  return wrongBaseFinding(proposal, [...first, ...second]);
}

export const baseCheck: Check = {
  key: 'base',
  applies: (proposal) => isChannelBase(proposal) || mayHaveWrongBase(proposal),
  isFree: isChannelBase,
  run: async (proposal) => (isChannelBase(proposal) ? channelFinding(proposal) : findWrongBase(proposal)),
};
