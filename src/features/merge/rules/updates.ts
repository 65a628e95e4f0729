import picomatch from 'picomatch';
import type { Facts, PackageChange } from '../../../facts/facts.ts';
import { BRANCH_PREFIX } from '../../../facts/own-branch.ts';
import { isOrphan } from '../../../facts/people.ts';
import { hasVersions } from '../../../map/layout.ts';
import type { PackageFacts } from '../../../map/types.ts';

// Pull requests that bots open.

export function changeOf({ touched }: Facts, { folder }: PackageFacts): PackageChange | undefined {
  return touched.changes.find((change) => change.folder === folder);
}

function isOwnUpdate({ pull, botLogin }: Facts): boolean {
  return pull.author?.login === botLogin && !pull.head.isFork && pull.head.branch.startsWith(BRANCH_PREFIX);
}

export function hasTrustedAuthor(facts: Facts): boolean {
  const { pull, config } = facts;
  if (config.merge.trustOwnUpdates && isOwnUpdate(facts)) return true;
  return config.merge.trustedAuthors.some(
    ({ login, id, branch }) =>
      (id === undefined ? login.toLowerCase() === pull.author?.login.toLowerCase() : id === pull.author?.id) &&
      (branch === undefined || (!pull.head.isFork && picomatch.isMatch(pull.head.branch, branch, { bash: true }))),
  );
}

/** Titles are anyone's to write, so another bot's update is known by the versions it changes. */
function isTrustedUpdate(facts: Facts): boolean {
  if (!hasTrustedAuthor(facts)) return false;
  if (isOwnUpdate(facts)) return true;
  // With no versions to go by, the base at least tells an update from a backport.
  if (!hasVersions(facts.config.layout)) return facts.pull.base.branch === facts.defaultBranch;
  return facts.touched.packages.every((before) => {
    const version = changeOf(facts, before)?.after?.version;
    return Boolean(before.version && version) && version !== before.version;
  });
}

/** A maintainer's approval stands for the merge command. */
export function mergesOnApproval(facts: Facts): boolean {
  const { approvedUpdates } = facts.config.merge;
  if (approvedUpdates === 'off' || !isTrustedUpdate(facts)) return false;
  return approvedUpdates === 'trusted' || isOwnUpdate(facts);
}

/** The touched packages that any maintainer may merge. */
export function openOrphans(facts: Facts): PackageFacts[] {
  if (!facts.config.merge.orphanUpdates || !isTrustedUpdate(facts)) return [];
  return facts.touched.packages.filter(isOrphan);
}
