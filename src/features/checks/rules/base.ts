import { type BranchClass, classifyBranch, primaryBranchFor } from '../../../facts/branches.ts';
import { code } from '../../../facts/markdown.ts';
import { rebaseRecipe, wrongBaseText } from '../wording/base.ts';
import type { ProposedChange } from './change.ts';
import { type Finding, findingOf, problem } from './finding.ts';

type Aim = Pick<ProposedChange, 'base' | 'config' | 'defaultBranch'>;

/** A possible base, and how many of the head's commits it lacks. */
export interface Distance {
  branch: BranchClass;
  commits: number;
}

export function baseOf({ base, config, defaultBranch }: Aim): BranchClass {
  return classifyBranch(base.branch, config, defaultBranch);
}

export function isChannelBase(change: Aim): boolean {
  const { enabled, channelBase } = change.config.checks;
  return enabled && channelBase !== 'off' && baseOf(change).type.includes('channel');
}

export function channelFinding(change: Aim): Finding | undefined {
  const { base, config, defaultBranch } = change;
  const right = primaryBranchFor(baseOf(change), config, defaultBranch);
  const text =
    `${code(base.branch)} is a channel branch: it only follows what has been built and tested, so nothing is merged ` +
    `into it. Please change the base to ${code(right)}, with **Edit** beside the title.`;
  return findingOf('A channel branch cannot be the base', problem(config.checks.channelBase, base.branch, text));
}

/** The fewest commits win. A tie goes to the declared base, then to rank, then to the earlier in the list. */
export function wrongBaseFinding({ base, config }: Aim, distances: readonly Distance[]): Finding | undefined {
  const declared = distances.find(({ branch }) => branch.branch === base.branch);
  const [best] = distances
    .filter(({ commits }) => declared && commits < declared.commits)
    .sort((one, other) => one.commits - other.commits || one.branch.order - other.branch.order);
  if (!declared || !best) return undefined;
  const real = best.branch.branch;
  const text = wrongBaseText(base.branch, real, declared.commits - best.commits);
  const problems = problem(config.checks.wrongBase, `${real} into ${base.branch}`, text);
  const finding = findingOf('This looks like the wrong base branch', problems, rebaseRecipe(base.branch, real));
  return finding && { ...finding, mayPass: true };
}
