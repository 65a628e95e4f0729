import type { BranchPull, History } from '../../../facts/own-branch.ts';
import { isSpent, isUntouched, openPullIn, whyNotOurs } from '../../../facts/own-branch.ts';
import { compareVersions } from '../../../nix/language/versions.ts';
import { readProposalMarker } from '../proposals/marker.ts';
import type { Verdict } from '../proposals/types.ts';

/** The version in a title such as `hello: 1.0 -> 1.1`. */
export function versionInTitle(title: string): string | undefined {
  return /(?:->|→)\s*v?(\d[^\s,;]*)/.exec(title)?.[1];
}

/** People may rewrite the description, marker and all. */
export function versionOf({ body, title }: BranchPull): string | undefined {
  return readProposalMarker(body).update?.to ?? versionInTitle(title);
}

export function reaches(version: string | null | undefined, wanted: string): boolean {
  return Boolean(version) && compareVersions(version as string, wanted) >= 0;
}

function wasWithdrawn({ body }: BranchPull): boolean {
  return readProposalMarker(body).update?.withdrawn === true;
}

export function whyHandsOff(history: History, pull: BranchPull, botLogin: string): string | undefined {
  return whyNotOurs(history, pull, botLogin) ?? (wasWithdrawn(pull) ? 'someone has reopened it' : undefined);
}

function judgeOpen(history: History, pull: BranchPull, to: string | undefined, botLogin: string): Verdict | undefined {
  const proposed = versionOf(pull);
  const standing: Verdict = { status: 'open', pull: pull.number, to: proposed };
  const handsOff = whyHandsOff(history, pull, botLogin);
  const isBehind = to !== undefined && !reaches(proposed, to);
  if (handsOff) return isBehind ? { ...standing, reason: `it stays although ${to} is out, as ${handsOff}` } : standing;
  return to === undefined || isBehind || pull.hasConflicts ? undefined : standing;
}

/**
 * What earlier pull requests say against proposing this version; undefined if nothing does. `to` is unknown until
 * an update script has run.
 */
export function judgeHistory(history: History, to: string | undefined, botLogin: string): Verdict | undefined {
  const open = openPullIn(history);
  const verdict = open && judgeOpen(history, open, to, botLogin);
  if (verdict) return verdict;
  const isOpenAlready = open && versionOf(open) === to;
  const ended = history.pulls.find(
    (pull) => pull.state !== 'open' && pull.author === botLogin && versionOf(pull) === to && !wasWithdrawn(pull),
  );
  if (to !== undefined && ended && !isOpenAlready) {
    if (ended.state === 'closed') return { status: 'declined', pull: ended.number, reason: 'it was closed unmerged' };
    return { status: 'skipped', pull: ended.number, reason: `it was merged into ${ended.base} already` };
  }
  if (open || !history.tip || isUntouched(history.tip) || isSpent(history)) return undefined;
  return { status: 'skipped', reason: "its update branch has someone else's commits; delete the branch to go on" };
}
