// The branches on which upkeep proposes changes, and when it may still write to them.

/** A pull request from a branch that upkeep keeps. */
export interface BranchPull {
  number: number;
  state: 'open' | 'closed' | 'merged';
  /** As REST spells it, with `[bot]`. */
  author: string | undefined;
  title: string;
  body: string;
  base: string;
  head: string;
  /** Undefined while GitHub is working it out. */
  hasConflicts: boolean | undefined;
  /** In the merge queue, or armed to merge by itself. */
  isMerging: boolean;
  wasRetargeted: boolean;
  labels: string[];
  statuses: { name: string; description: string; creator: string | undefined }[];
}

export interface Tip {
  commit: string;
  tree: string;
  message: string;
}

/** What has become of one such branch. */
export interface History {
  /** Absent when the branch does not exist. */
  tip: Tip | undefined;
  /** Newest first. */
  pulls: BranchPull[];
}

/** Anyone's open pull request. */
export interface OpenChange {
  number: number;
  title: string;
  head: string;
  /** Absent for a fork's. */
  branch: string | undefined;
  paths: string[];
  hasMorePaths: boolean;
}

export const BRANCH_PREFIX = 'upkeep/update/';

/** What git refuses in a name, or reads as a folder, is percent-encoded. */
export function branchOf(name: string): string {
  const encoded = name.replace(/[^\w.+-]|^\.|\.(?=\.|lock$|$)/gu, (character) =>
    Buffer.from(character).toString('hex').replace(/../g, '%$&'),
  );
  return BRANCH_PREFIX + encoded;
}

export function packageOfBranch(branch: string): string {
  const encoded = branch.slice(BRANCH_PREFIX.length);
  try {
    return decodeURIComponent(encoded);
  } catch {
    return encoded;
  }
}

/**
 * The last commit of an update names its own tree. Any commit on top lacks the line, and any amendment or rebase
 * changes the tree, even when it is made under upkeep's name. So the branch alone tells whether it may be replaced,
 * at whatever moment a run died.
 */
export function sealed(message: string, tree: string): string {
  return `${message}\n\nUpkeep-Tree: ${tree}`;
}

export function isUntouched({ message, tree }: Tip): boolean {
  return message.trimEnd().endsWith(sealed('', tree));
}

export function openPullIn({ pulls }: History): BranchPull | undefined {
  return pulls.find(({ state }) => state === 'open');
}

/** Whether the branch holds nothing but what a merge has taken. */
export function isSpent({ tip, pulls }: History): boolean {
  return pulls.every(({ state }) => state !== 'open') && pulls[0]?.state === 'merged' && pulls[0].head === tip?.commit;
}

/** Why upkeep may neither replace nor close this open pull request. */
export function whyNotOurs({ tip }: History, pull: BranchPull, botLogin: string): string | undefined {
  if (pull.author !== botLogin) return 'someone else opened it';
  if (!tip || !isUntouched(tip)) return 'someone else has committed to it';
  // Auto-merge would survive upkeep's push, and land a version that nobody agreed to.
  return pull.isMerging ? 'it is being merged' : undefined;
}
