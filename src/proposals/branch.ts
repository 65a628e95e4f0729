import type { Tip } from './types.ts';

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
