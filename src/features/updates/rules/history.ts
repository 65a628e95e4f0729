import type { BranchPull, History } from '../../../facts/own-branch.ts';
import { isSpent, isUntouched, openPullIn, whyNotOurs } from '../../../facts/own-branch.ts';
import { readProposalMarker } from '../proposals/marker.ts';
import type { Verdict } from '../proposals/types.ts';
import { DAY_MS } from '../sources/read-tags.ts';
import { compareReleases, snapshotIn } from '../sources/version-order.ts';

export interface HistoryTerms {
  botLogin: string;
  now: number;
  snapshotDays: number;
  /** A person has asked for this package by name. */
  isNamed: boolean;
  /** And for this very version. */
  isChosen: boolean;
}

/** The version in a title such as `hello: 1.0 -> 1.1`. */
export function versionInTitle(title: string): string | undefined {
  return /(?:->|→)\s*v?(\d[^\s,;]*)/.exec(title)?.[1];
}

/** People may rewrite the description, marker and all. */
export function versionOf({ body, title }: BranchPull): string | undefined {
  return readProposalMarker(body).update?.to ?? versionInTitle(title);
}

export function reaches(version: string | null | undefined, wanted: string): boolean {
  return Boolean(version) && compareReleases(version as string, wanted) >= 0;
}

/** Whether the package's version has caught up with what the pull request proposes. */
export function isOvertakenBy(version: string, pull: BranchPull): boolean {
  const proposed = versionOf(pull);
  return proposed !== undefined && version !== readProposalMarker(pull.body).update?.from && reaches(version, proposed);
}

function wasWithdrawn({ body }: BranchPull): boolean {
  return readProposalMarker(body).update?.withdrawn === true;
}

export function whyHandsOff(history: History, pull: BranchPull, botLogin: string): string | undefined {
  return whyNotOurs(history, pull, botLogin) ?? (wasWithdrawn(pull) ? 'someone has reopened it' : undefined);
}

function judgeOpen(
  history: History,
  pull: BranchPull,
  to: string | undefined,
  { botLogin, isChosen }: HistoryTerms,
): Verdict | undefined {
  const proposed = versionOf(pull);
  const standing: Verdict = { status: 'open', pull: pull.number, to: proposed };
  const handsOff = whyHandsOff(history, pull, botLogin);
  const isBehind = to !== undefined && (isChosen ? proposed !== to : !reaches(proposed, to));
  if (handsOff) return isBehind ? { ...standing, reason: `it stays although ${to} is out, as ${handsOff}` } : standing;
  return to === undefined || isBehind || pull.hasConflicts ? undefined : standing;
}

/** When a snapshot was proposed; without the marker, the day of its commit. NaN for any other pull request. */
function snapshotTimeOf(pull: BranchPull): number {
  return Date.parse(readProposalMarker(pull.body).update?.snapshotAt ?? snapshotIn(versionOf(pull) ?? '')?.day ?? '');
}

/** A branch may get a commit every day, and nobody wants a pull request for each. */
function judgePace({ pulls }: History, { botLogin, now, snapshotDays }: HistoryTerms): Verdict | undefined {
  const last = pulls.find((pull) => pull.author === botLogin && !wasWithdrawn(pull) && snapshotTimeOf(pull));
  if (!last) return undefined;
  const pull = last.number;
  if (last.state === 'closed')
    return {
      status: 'declined',
      pull,
      reason: 'closing it stopped its snapshots; ask for the package by name to go on',
    };
  const due = snapshotTimeOf(last) + snapshotDays * DAY_MS;
  if (now >= due) return undefined;
  if (last.state === 'open') return last.hasConflicts ? undefined : { status: 'open', pull, to: versionOf(last) };
  const day = new Date(due).toISOString().slice(0, 10);
  return {
    status: 'skipped',
    reason: `its next snapshot is due on ${day}; ask for the package by name to get one sooner`,
  };
}

/**
 * What earlier pull requests say against proposing this version; undefined if nothing does. `to` is unknown until
 * an update script has run.
 */
export function judgeHistory(history: History, to: string | undefined, terms: HistoryTerms): Verdict | undefined {
  const { botLogin, isNamed, isChosen } = terms;
  const open = openPullIn(history);
  const isSnapshot = Boolean(to && snapshotIn(to));
  const verdict =
    (open && judgeOpen(history, open, to, terms)) ?? (isSnapshot && !isNamed ? judgePace(history, terms) : undefined);
  if (verdict) return verdict;
  const isOpenAlready = open && versionOf(open) === to;
  const ended = history.pulls.find(
    (pull) => pull.state !== 'open' && pull.author === botLogin && versionOf(pull) === to && !wasWithdrawn(pull),
  );
  const isWantedAgain = ended?.state === 'closed' && (isChosen || (isSnapshot && isNamed));
  if (to !== undefined && ended && !isOpenAlready && !isWantedAgain) {
    if (ended.state === 'closed') return { status: 'declined', pull: ended.number, reason: 'it was closed unmerged' };
    return { status: 'skipped', pull: ended.number, reason: `it was merged into ${ended.base} already` };
  }
  if (open || !history.tip || isUntouched(history.tip) || isSpent(history)) return undefined;
  return { status: 'skipped', reason: "its update branch has someone else's commits; delete the branch to go on" };
}
