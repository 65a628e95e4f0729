import type { Config } from '../config/schema.ts';
import type { Pull } from './facts.ts';

export type BranchType = 'development' | 'primary' | 'secondary' | 'channel' | 'wip';

export interface BranchClass {
  branch: string;
  /** The name without its version and suffix. */
  prefix: string;
  /** `NN.NN`, or `unstable`. */
  version: string;
  stable: boolean;
  type: BranchType[];
  /** Among equally good bases the lowest wins; infinite for all but development branches. */
  order: number;
}

type BranchConfig = Pick<Config, 'branches'>;

const VERSION = /-(\d\d\.\d\d|unstable)(?:-|$)/;

function typesOf(name: string, prefix: string, { branches }: BranchConfig, defaultBranch: string): BranchType[] {
  const isPrimary = branches.primary.length > 0 ? branches.primary.includes(prefix) : name === defaultBranch;
  if (isPrimary) return ['development', 'primary'];
  if (branches.secondary.includes(prefix)) return ['development', 'secondary'];
  return branches.channels.includes(prefix) ? ['channel'] : ['wip'];
}

/** Reads a name as `prefix[-version[-suffix]]`. Where no primary branch is configured, the default branch is it. */
export function classifyBranch(name: string, config: BranchConfig, defaultBranch: string): BranchClass {
  const found = VERSION.exec(name);
  const prefix = found ? name.slice(0, found.index) : name;
  const version = found?.[1] ?? 'unstable';
  const type = typesOf(name, prefix, config, defaultBranch);
  const { ranks } = config.branches;
  const rank = Object.hasOwn(ranks, prefix) ? ranks[prefix] : undefined;
  const order = type.includes('development') ? (rank ?? (type.includes('primary') ? 0 : 1)) : Infinity;
  return { branch: name, prefix, version, stable: version !== 'unstable', type, order };
}

/** A fork's branch is work in progress whatever it is called. */
export function classifyHead({ head }: Pick<Pull, 'head'>, config: BranchConfig, defaultBranch: string): BranchClass {
  const named = classifyBranch(head.branch, config, defaultBranch);
  return head.isFork ? { ...named, type: ['wip'], order: Infinity } : named;
}

/** A pull request between two development branches of one repository. */
export function isBranchMerge(pull: Pick<Pull, 'base' | 'head'>, config: BranchConfig, defaultBranch: string): boolean {
  const ends = [classifyHead(pull, config, defaultBranch), classifyBranch(pull.base.branch, config, defaultBranch)];
  return ends.every(({ type }) => type.includes('development'));
}

/** The branch with this prefix in the same release as `branch`: `staging` or `staging-26.05`. */
export function siblingBranch(prefix: string, { stable, version }: BranchClass): string {
  return stable ? `${prefix}-${version}` : prefix;
}

/** The primary branch of the same release, which is where a change aimed at a channel belongs. */
export function primaryBranchFor(branch: BranchClass, { branches }: BranchConfig, defaultBranch: string): string {
  const [unstable = defaultBranch, stable] = branches.primary;
  return branch.stable && stable ? siblingBranch(stable, branch) : unstable;
}

/** The names that the secondary branches of the same release would have; not all of them need exist. */
export function secondaryBranchesFor(branch: BranchClass, { branches }: BranchConfig): string[] {
  return branches.secondary.map((prefix) => siblingBranch(prefix, branch));
}
